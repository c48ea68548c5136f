"""Do campaigns share a shape, and do their L10 differ?"""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import get_args

from bearinglife import ENGINE_VERSION
from bearinglife.analyses.comparison.schemas import (
    MAX_COMPARED_CAMPAIGNS,
    ComparedCampaign,
    ComparisonRequest,
    ComparisonResult,
    LifeRatio,
)
from bearinglife.analyses.compute import (
    EQUAL_SCALES,
    EQUAL_SHAPES,
    partition_usable,
    read_lives,
    require_two,
    simulated_test,
)
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import MissingInputError, TooLargeError
from bearinglife.fits.compute import fit
from bearinglife.fits.compute.context import FitContext
from bearinglife.fits.compute.curves import keyed, ranked_points
from bearinglife.fits.schemas import CurvePoint, Estimate
from bearinglife.lifemodels import LifeUnit, convert_life
from bearinglife.schemas.common import ResultWarning
from bearinglife.stats import Sample, Simulation
from bearinglife.stats._comparison.equality import Comparison, compare_samples, require_comparable
from bearinglife.stats._pooling.pool import merged
from bearinglife.stats._samples.designs import heavily_tied
from bearinglife.wording import counted, listed, significant

_LARGEST_DIFFERENCE = "Largest standardised difference of two log L10, each on its own shape"


@dataclass(frozen=True)
class _Member:
    """`sample` holds the lives times `factor`, which brings them to the comparison's unit."""

    context: FitContext
    factor: float
    sample: Sample

    @property
    def key(self) -> str:
        return self.context.data.key

    @property
    def exact(self) -> bool:
        return self.context.stops_at_failures and not heavily_tied(self.sample)


def prepare_comparison(
    campaigns: Sequence[Campaign], request: ComparisonRequest
) -> Simulation[ComparisonResult]:
    """`campaigns` are those that the filter selected; any that cannot take part are listed."""

    def comparable(campaign: Campaign) -> tuple[Campaign, FitContext]:
        context = read_lives(campaign, request.failure_mode, request.seed)
        require_comparable(context.sample)
        return campaign, context

    def converted(campaign: Campaign) -> _Member:
        context, factor = contexts[campaign.key], _factor(campaign, unit)
        return _Member(context, factor, merged([context.sample], [1 / factor]))

    usable, excluded = partition_usable(campaigns, comparable)
    require_two("A comparison", len(usable), excluded)
    contexts = {campaign.key: context for campaign, context in usable}
    unit = request.life_unit or _widest_unit([campaign for campaign, _ in usable])
    members, in_other_units = partition_usable((campaign for campaign, _ in usable), converted)
    excluded = [*in_other_units, *excluded]
    require_two("A comparison", len(members), excluded)
    if len(members) > MAX_COMPARED_CAMPAIGNS:
        raise TooLargeError(
            f"filter: a comparison takes at most {MAX_COMPARED_CAMPAIGNS} campaigns, and "
            f"{len(members):,} match. Narrow the filter, or pool them."
        )

    def result(found: Comparison) -> ComparisonResult:
        shared = not found.equal_shapes.significant
        ratios = _ratios(found, [member.key for member in members])
        pairs = zip(members, found.common_shape_l10, strict=True)
        return ComparisonResult(
            conclusion=_conclusion(found, ratios, len(members), request.significance),
            life_unit=unit,
            significance=request.significance,
            exact=shared and all(member.exact for member in members),
            runs=found.runs,
            seed=request.seed,
            campaigns=[_compared(member, common_l10) for member, common_l10 in pairs],
            shape_ratio=simulated_test("Largest over smallest shape", found.shape_ratio),
            equal_shapes=simulated_test(EQUAL_SHAPES, found.equal_shapes),
            basis="common_shape" if shared else "own_shapes",
            common_shape=found.common_shape,
            common_shape_bounds=keyed(found.common_shape_bounds),
            equal_l10=simulated_test(
                EQUAL_SCALES if shared else _LARGEST_DIFFERENCE, found.equal_l10
            ),
            ratios=ratios,
            excluded=excluded,
            warnings=_warnings(members, ratios, shared=shared),
            engine_version=ENGINE_VERSION,
        )

    samples = [member.sample for member in members]
    return compare_samples(
        samples, significance=request.significance, runs=request.runs, seed=request.seed
    ).then(result)


def _factor(campaign: Campaign, unit: LifeUnit) -> float:
    return convert_life(1.0, campaign.life_unit, unit, campaign.conditions.speed_rpm)


def _widest_unit(campaigns: Sequence[Campaign]) -> LifeUnit:
    """The unit to which most campaigns convert; among equals, the one that most are given in."""
    given = Counter(campaign.life_unit for campaign in campaigns)
    reach: Counter[LifeUnit] = Counter()
    for unit in given:
        for campaign in campaigns:
            with suppress(MissingInputError):
                _factor(campaign, unit)
                reach[unit] += 1
    units: tuple[LifeUnit, ...] = get_args(LifeUnit)
    return max(units, key=lambda unit: (reach[unit], given[unit]))


def _compared(member: _Member, common_shape_l10: dict[float, float]) -> ComparedCampaign:
    own = fit(member.context.data, member.context.request)

    def scaled(life: float | None) -> float | None:
        return life and life * member.factor

    return ComparedCampaign(
        campaign=member.key,
        design=own.design,
        tested=own.tested,
        failures=own.failures,
        estimate=Estimate(
            shape=own.estimate.shape, scale=scaled(own.estimate.scale), l10=scaled(own.estimate.l10)
        ),
        shape=own.shape,
        l10={level: life * member.factor for level, life in own.l10.items()},
        common_shape_l10=keyed(common_shape_l10),
        points=ranked_points(member.sample),
        curve=[
            CurvePoint(
                percent=at.percent,
                life=scaled(at.life),
                lower=scaled(at.lower),
                upper=scaled(at.upper),
            )
            for at in own.curve
        ],
    )


def _ratios(found: Comparison, keys: Sequence[str]) -> list[LifeRatio]:
    own = {}
    for pair in found.own_shape_ratios:
        low, high = pair.interval
        own[pair.longer, pair.shorter] = low, high
        own[pair.shorter, pair.longer] = 1 / high, 1 / low
    return [
        LifeRatio(
            campaign=keys[pair.longer],
            reference=keys[pair.shorter],
            estimate=pair.estimate,
            bounds=keyed(pair.bounds),
            simultaneous_interval=pair.interval,
            p_value=pair.p_value,
            significant=pair.significant,
            own_shapes_interval=own[pair.longer, pair.shorter],
        )
        for pair in found.ratios
    ]


def _conclusion(found: Comparison, ratios: Sequence[LifeRatio], count: int, level: float) -> str:
    if found.equal_shapes.significant:
        shapes = (
            f"The shapes of the {count} campaigns differ (p = {found.equal_shapes.p_value:.2g})."
        )
    else:
        shape = significant(found.common_shape_bounds[50], 3)
        shapes = f"The {count} campaigns are consistent with one shape, about {shape}."
    p_value = f"p = {found.equal_l10.p_value:.2g}"
    clear = [ratio for ratio in ratios if ratio.significant]
    if not clear:
        if found.equal_l10.significant:
            return f"{shapes} Their L10 differ ({p_value}), but no single pair stands out."
        return (
            f"{shapes} These data show no difference in L10 at the {level:g} % level ({p_value}), "
            "which does not prove that there is none."
        )
    best = min(clear, key=lambda ratio: ratio.p_value)
    low, high = (significant(end, 3) for end in best.simultaneous_interval)
    pair = f"{best.campaign} has {low} to {high} times the L10 of {best.reference}"
    if not found.equal_l10.significant:
        return f"{shapes} The overall test of L10 is not significant ({p_value}), though {pair}."
    among = f" in {len(clear):,} of {counted(len(ratios), 'pair')}" if len(ratios) > 1 else ""
    return f"{shapes} Their L10 differ ({p_value}){among}: {pair}."


def _warnings(
    members: Sequence[_Member], ratios: Sequence[LifeRatio], *, shared: bool
) -> list[ResultWarning]:
    found = []
    if not shared:
        message = (
            "The shapes differ, so each L10 rests on its own campaign's shape, the intervals are "
            "approximate, and the order of the campaigns may be another at L1 or L50."
        )
        found.append(("shapes_differ", message))
    if fragile := [
        f"{ratio.campaign} over {ratio.reference}"
        for ratio in ratios
        if ratio.simultaneous_interval[0] > 1 >= ratio.own_shapes_interval[0]
    ]:
        message = (
            f"The lead of {listed(fragile)} is significant only if the shape is really common, "
            "which small tests cannot prove. On their own shapes the L10 are not separated."
        )
        found.append(("rests_on_common_shape", message))
    if inexact := [member.key for member in members if not member.exact]:
        message = (
            f"The tests and bounds are approximate, since {listed(inexact)} did not stop at "
            "failures, or had many failures at one life."
        )
        found.append(("approximate_bounds", message))
    for code, message in (
        ("small_sample", "Too few units or failures for a firm L10 in {}. Rely on the bounds."),
        ("mixed_failure_modes", "Failures of several modes are fitted as one in {}."),
    ):
        keys = [m.key for m in members if any(each.code == code for each in m.context.notices)]
        if keys:
            found.append((code, message.format(listed(keys))))
    return [ResultWarning(code=code, message=message) for code, message in found]

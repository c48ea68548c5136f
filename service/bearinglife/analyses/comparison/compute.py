"""Do campaigns share a shape, and do their L10 differ?"""

from collections.abc import Mapping, Sequence

from bearinglife import ENGINE_VERSION
from bearinglife.analyses.comparison import words
from bearinglife.analyses.comparison.load import Loading, after_load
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
    ConvertedLives,
    entry_fields,
    in_unit,
    partition_usable,
    read_lives,
    require_two,
    simulated_test,
    widest_unit,
)
from bearinglife.analyses.conditions import differences
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import NoFitError, Phrase, TooLargeError
from bearinglife.fits.compute import fit
from bearinglife.fits.compute.curves import keyed, ranked_points
from bearinglife.fits.schemas import CurvePoint, Estimate
from bearinglife.lifemodels import LifeUnit
from bearinglife.schemas.common import ResultWarning
from bearinglife.stats import Comparison, PairRatio, Simulation, compare_samples, fit_weibull

_LARGEST_DIFFERENCE = "Largest standardised difference of two log L10, each on its own shape"


def prepare_comparison(
    campaigns: Sequence[Campaign], request: ComparisonRequest
) -> Simulation[ComparisonResult]:
    """`campaigns` are those that the filter selected; any that cannot take part are listed."""

    contexts = {}

    def comparable(campaign: Campaign) -> Campaign:
        context = contexts[campaign.key] = read_lives(campaign, request.failure_mode, request.seed)
        if context.failures < 2:
            raise NoFitError("It takes at least 2 failures to tell a test's shape.")
        # This refuses failures that have no scatter.
        fit_weibull(context.sample)
        return campaign

    usable, excluded = partition_usable(campaigns, comparable)
    require_two("A comparison", len(usable), excluded)
    unit = request.life_unit or widest_unit(usable)
    members, in_other_units = partition_usable(
        usable, lambda campaign: in_unit(campaign, contexts[campaign.key], unit)
    )
    excluded = [*in_other_units, *excluded]
    require_two("A comparison", len(members), excluded)
    if len(members) > MAX_COMPARED_CAMPAIGNS:
        raise TooLargeError(
            Phrase(
                "{filter}: a comparison takes at most {} campaigns, and {:,} match. "
                "Narrow the filter, or pool them.",
                MAX_COMPARED_CAMPAIGNS,
                len(members),
            )
        )

    def result(found: Comparison) -> ComparisonResult:
        shared = not found.equal_shapes.significant
        loadings = {each.key: Loading(each.campaign, request.load_exponent) for each in members}
        ratios, common_ratios = (
            _ratios(pairs, found.ratios, loadings, unit)
            for pairs in (found.ratios, found.common_shape_ratios)
        )
        differing = differences([member.campaign for member in members])
        conditions = words.conditions(differing, loadings)
        notices = words.warnings(found, members, ratios, common_ratios, differing)
        return ComparisonResult(
            conclusion=f"{conditions} {words.conclusion(found, ratios, request.significance)}",
            conditions=conditions,
            differences=differing,
            life_unit=unit,
            significance=request.significance,
            exact=shared and all(member.exact for member in members),
            runs=found.runs,
            seed=request.seed,
            campaigns=list(map(_compared, members, found.common_shape_l10)),
            shape_ratio=simulated_test("Largest over smallest shape", found.shape_ratio),
            equal_shapes=simulated_test(EQUAL_SHAPES, found.equal_shapes),
            basis="common_shape" if shared else "own_shapes",
            common_shape=found.common_shape,
            common_shape_bounds=keyed(found.common_shape_bounds),
            equal_l10=simulated_test(
                EQUAL_SCALES if shared else _LARGEST_DIFFERENCE, found.equal_l10
            ),
            own_shapes_equal_l10=simulated_test(_LARGEST_DIFFERENCE, found.own_shapes_equal_l10),
            ratios=ratios,
            common_shape_ratios=common_ratios,
            excluded=excluded,
            warnings=[ResultWarning(**vars(notice)) for notice in notices],
            engine_version=ENGINE_VERSION,
        )

    samples = [member.sample for member in members]
    return compare_samples(
        samples, significance=request.significance, runs=request.runs, seed=request.seed
    ).then(result)


def _compared(member: ConvertedLives, common_shape_l10: dict[float, float]) -> ComparedCampaign:
    own = fit(member.context.data, member.context.request)

    def scaled(life: float | None) -> float | None:
        return life and life * member.factor

    return ComparedCampaign(
        **entry_fields(member.context),
        design=own.design,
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


def _ratios(
    pairs: Sequence[PairRatio],
    on_own_shapes: Sequence[PairRatio],
    loadings: Mapping[str, Loading],
    unit: LifeUnit,
) -> list[LifeRatio]:
    """`loadings` has the campaigns in the order of the samples."""
    keys, loads, own = list(loadings), list(loadings.values()), {}
    for pair in on_own_shapes:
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
            after_load=after_load(pair, loads[pair.longer], loads[pair.shorter], unit),
        )
        for pair in pairs
    ]

"""Fits the power law of life against load to the campaigns that have a load and exact lives."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TypeVar

import numpy as np

from bearinglife import ENGINE_VERSION
from bearinglife.analyses.compute import (
    TIME_UNITS,
    ConvertedLives,
    campaign_notices,
    entry_fields,
    in_unit,
    own_fit,
    partition_usable,
    read_survivors_too,
    require_two,
    simulated_test,
    widest_unit,
)
from bearinglife.analyses.conditions import LOAD_FIELDS, differences
from bearinglife.analyses.load_life import words
from bearinglife.analyses.load_life.schemas import (
    MAX_LOADS_ASKED,
    LifeAtLoad,
    LinePoint,
    LoadedCampaign,
    LoadLifeEstimate,
    LoadLifeRequest,
    LoadLifeResult,
)
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import Notice, Phrase
from bearinglife.fits.compute.context import FitContext
from bearinglife.fits.compute.curves import keyed
from bearinglife.lifemodels import LifeUnit
from bearinglife.models.compute.quantities import quantity_of
from bearinglife.models.compute.worksheet import Worksheet
from bearinglife.schemas.common import ResultWarning
from bearinglife.stats import LoadLifeBounds, LoadLifeFit, Simulation, fit_load_life
from bearinglife.wording import listed

Item = TypeVar("Item")

_PURPOSE = "A fit of life against load"
_POWER_LAW = "Likelihood ratio, −2 ln λ, of the power law against a scale for each load"
_EQUAL_SHAPES = "Likelihood ratio, −2 ln λ, of one shape against a shape for each load"
_CURVE_POINTS = 13
_PLOTTED_LIVES = 2000


@dataclass(frozen=True)
class _Loaded:
    """`assumed` holds the warnings of working out the campaign's `load`."""

    campaign: Campaign
    context: FitContext
    load: float
    assumed: list[Notice]


def prepare_load_life(
    campaigns: Sequence[Campaign], request: LoadLifeRequest
) -> Simulation[LoadLifeResult]:
    """`campaigns` are those that the filter selected; any that cannot take part are listed."""

    def admit(campaign: Campaign) -> _Loaded:
        context, sheet = read_survivors_too(campaign, request.failure_mode), Worksheet()
        load = quantity_of(campaign, request.against, sheet)
        return _Loaded(campaign, context, load, [Notice(*each) for each in sheet.warnings])

    loaded, excluded = partition_usable(campaigns, admit)
    require_two(_PURPOSE, len(loaded), excluded)
    by_key = {each.campaign.key: each for each in sorted(loaded, key=lambda each: each.load)}
    usable = [each.campaign for each in by_key.values()]
    unit = request.life_unit or _default_unit(usable)
    members, in_other_units = partition_usable(
        usable, lambda campaign: in_unit(campaign, by_key[campaign.key].context, unit)
    )
    excluded = [*in_other_units, *excluded]
    require_two(_PURPOSE, len(members), excluded)

    loads = [by_key[member.key].load for member in members]
    fit = fit_load_life(
        [member.sample for member in members],
        loads,
        stopped_at_time=[not member.context.stops_at_failures for member in members],
    )
    with_failures = [
        load for load, each in zip(loads, members, strict=True) if each.sample.failures
    ]
    lowest, highest = with_failures[0], with_failures[-1]
    asked = request.at or _thinned(sorted(set(loads)), MAX_LOADS_ASKED)
    on_curve = np.geomspace(min(*loads, *asked), max(*loads, *asked), _CURVE_POINTS).tolist()

    def result(found: LoadLifeBounds) -> LoadLifeResult:
        lives = [
            LifeAtLoad(
                at=load,
                estimate=fit.life(load),
                l10=keyed(found.l10[load]),
                extrapolated=not lowest * (1 - 1e-9) <= load <= highest * (1 + 1e-9),
            )
            for load in asked
        ]
        differing = differences([member.campaign for member in members], but_for=LOAD_FIELDS)
        notices = [
            *words.doubts(found, request.against),
            *words.extrapolation(lives, lowest, highest, request.against),
            *words.other_differences(differing, request.against),
            *_assumptions([by_key[member.key] for member in members]),
            *campaign_notices([member.context for member in members]),
        ]
        share = max(2, _PLOTTED_LIVES // len(members))
        return LoadLifeResult(
            conclusion=words.conclusion(
                found, lives if request.at else _thinned(lives, 2), request.against, unit, differing
            ),
            against=request.against,
            life_unit=unit,
            tested=sum(member.context.tested for member in members),
            failures=sum(member.context.failures for member in members),
            estimate=LoadLifeEstimate(exponent=fit.exponent, shape=fit.shape),
            exponent=keyed(found.exponent),
            shape=keyed(found.shape),
            lives=lives,
            bounds="pivotal" if found.method == "pivotal" else "conditional",
            exact=found.exact,
            power_law=found.power_law and simulated_test(_POWER_LAW, found.power_law),
            equal_shapes=found.equal_shapes and simulated_test(_EQUAL_SHAPES, found.equal_shapes),
            differences=differing,
            campaigns=[_entry(*pair, fit, share) for pair in zip(members, loads, strict=True)],
            curve=[_on_line(load, fit, found) for load in on_curve],
            runs=found.runs,
            seed=request.seed,
            excluded=excluded,
            warnings=[ResultWarning(**vars(notice)) for notice in notices],
            engine_version=ENGINE_VERSION,
        )

    return fit.bounds([*asked, *on_curve], runs=request.runs, seed=request.seed).then(result)


def _default_unit(campaigns: Sequence[Campaign]) -> LifeUnit:
    """Fatigue goes by revolutions, so hours at several speeds would distort the exponent."""
    unit, speeds = widest_unit(campaigns), {each.conditions.speed_rpm for each in campaigns}
    return "mrev" if unit in TIME_UNITS and len(speeds) > 1 and None not in speeds else unit


def _thinned(items: list[Item], most: int) -> list[Item]:
    """Evenly chosen, with the first and the last."""
    places = np.linspace(0, len(items) - 1, min(len(items), most))
    return [items[round(place)] for place in places]


def _entry(member: ConvertedLives, load: float, fit: LoadLifeFit, plotted: int) -> LoadedCampaign:
    sample, own = member.sample.started, own_fit(member.sample)
    return LoadedCampaign(
        **entry_fields(member.context),
        at=load,
        fitted_l10=fit.life(load),
        own_l10=own.l10 if own else None,
        own_shape=own.shape if own else None,
        failure_lives=_thinned(sample.lives[sample.failed].tolist(), plotted),
        suspension_lives=_thinned(sample.lives[~sample.failed].tolist(), plotted),
    )


def _on_line(load: float, fit: LoadLifeFit, found: LoadLifeBounds) -> LinePoint:
    bounds = found.l10[load]
    return LinePoint(
        at=load, l10=bounds[50], l50=fit.life(load, 50), lower=bounds[5], upper=bounds[95]
    )


def _assumptions(loaded: Sequence[_Loaded]) -> list[Notice]:
    """Each kind once, in the words of its first campaign."""
    keys: dict[str, list[str]] = {}
    first: dict[str, str] = {}
    for each in loaded:
        for notice in each.assumed:
            keys.setdefault(notice.code, []).append(each.campaign.key)
            first.setdefault(notice.code, notice.message)
    notices = []
    for code, (key, *others) in keys.items():
        likewise = f" Likewise in {listed(others)}." if others else ""
        notices.append(Notice(code, Phrase("{}: {}{}", key, first[code], likewise)))
    return notices

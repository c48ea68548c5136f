"""Puts campaigns on one scale of life, and fits them as one sample."""

import math
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from bearinglife import ENGINE_VERSION
from bearinglife.analyses.compute import (
    EQUAL_SCALES,
    EQUAL_SHAPES,
    campaign_notices,
    entry_fields,
    own_fit,
    partition_usable,
    read_lives,
    read_survivors_too,
    require_two,
    simulated_test,
)
from bearinglife.analyses.pooling.schemas import (
    MAX_POOLED_BY_MOMENTS,
    PooledCampaign,
    PoolingRequest,
    PoolingResult,
)
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import NoFitError, Notice, Phrase, Problem, TooLargeError
from bearinglife.fits.compute.context import FitContext, curve_percents, level_key
from bearinglife.fits.compute.curves import keyed, ranked_points
from bearinglife.fits.compute.moments import describe_moments
from bearinglife.schemas.common import Exclusion, ResultWarning, refusal
from bearinglife.stats import (
    Homogeneity,
    MomentsFit,
    RelativeLives,
    Sample,
    Simulation,
    check_homogeneity,
    fit_moments,
    pool_by_moments,
    pool_relative_lives,
    pool_samples,
    poolable_group_size,
    pooled_bounds,
)
from bearinglife.wording import counted, listed, significant

_PERCENTILES = (1.0, 5.0, 50.0)


@dataclass(frozen=True)
class _Pool:
    """What a method makes of the campaigns. `fields` are those of the result that it decides."""

    campaigns: list[PooledCampaign]
    sample: Sample
    fields: dict[str, Any]
    notices: Sequence[Notice] = ()


@dataclass(frozen=True)
class _Plan:
    """`samples` are the campaigns' lives as they enter the test of equal shapes."""

    contexts: list[FitContext]
    samples: list[Sample]
    excluded: list[Exclusion]
    pool: Simulation[_Pool]


def prepare_pooling(
    campaigns: Sequence[Campaign], request: PoolingRequest, predicted_l10: Mapping[str, float]
) -> Simulation[PoolingResult]:
    """`predicted_l10` holds the model's L10 by campaign key, each in its campaign's unit."""
    if request.chosen_method == "predicted_life":
        plan = _by_predicted_life(campaigns, request, predicted_l10)
    elif request.chosen_method == "moments":
        plan = _by_moments(campaigns, request)
    else:
        plan = _by_relative_lives(campaigns, request)
    # Relative lives spend the requested runs on their bounds; the others simulate only this.
    runs = None if request.chosen_method == "relative_lives" else request.runs
    tests = check_homogeneity(plan.samples, runs=runs, seed=request.seed)
    return plan.pool.beside(tests).then(lambda both: _result(request, plan, *both))


def _result(
    request: PoolingRequest, plan: _Plan, pool: _Pool, tests: Homogeneity | None
) -> PoolingResult:
    fields: dict[str, Any] = {"runs": tests.runs if tests else 0, "exact": False, **pool.fields}
    notices = [*pool.notices, *campaign_notices(plan.contexts)]
    doubts = []
    if tests is None:
        message = "Fewer than 2 campaigns have a shape of their own, so agreement was not tested."
        notices.append(Notice("agreement_not_tested", message))
    else:
        fields["equal_shapes"] = simulated_test(EQUAL_SHAPES, tests.equal_shapes)
        if tests.equal_shapes.significant:
            message = (
                f"The campaigns' shapes differ (p = {tests.equal_shapes.p_value:.2g}), so the pool "
                "mixes distributions and describes none of them."
            )
            doubts.append(Notice("shapes_differ", message))
        if request.model:
            fields["equal_l10"] = simulated_test(EQUAL_SCALES, tests.equal_l10)
            if tests.equal_l10.significant:
                message = (
                    f"{request.model} does not bring the campaigns together "
                    f"(p = {tests.equal_l10.p_value:.2g}), so the pool's shape is too low and its "
                    "bounds do not hold."
                )
                doubts.append(Notice("lives_differ", message))
    fields["exact"] = fields["exact"] and not doubts
    fields["conclusion"] = " ".join([fields["conclusion"], *(each.message for each in doubts)])
    return PoolingResult(
        method=request.chosen_method,
        model=request.model,
        tested=pool.sample.tested,
        failures=pool.sample.failures,
        seed=request.seed,
        campaigns=pool.campaigns,
        points=ranked_points(pool.sample),
        excluded=plan.excluded,
        warnings=[ResultWarning(**vars(notice)) for notice in (*doubts, *notices)],
        engine_version=ENGINE_VERSION,
        **fields,
    )


def _entry(context: FitContext, reference_life: float, **fields: Any) -> PooledCampaign:
    own = own_fit(context.sample)
    values = {
        "life_unit": context.data.life_unit,
        "reference_life": reference_life,
        "shape": own.shape if own else None,
    }
    return PooledCampaign.model_validate(entry_fields(context) | values | fields)


def _by_predicted_life(
    campaigns: Sequence[Campaign], request: PoolingRequest, predicted_l10: Mapping[str, float]
) -> _Plan:
    def admit(campaign: Campaign) -> FitContext:
        context = read_survivors_too(campaign, request.failure_mode)
        if campaign.key not in predicted_l10:
            raise NoFitError(
                f"{request.model} gives no L10 for it; its scores say what is missing."
            )
        return context

    contexts, excluded = partition_usable(campaigns, admit)
    require_two("A pool", len(contexts), excluded)
    references = [predicted_l10[context.data.key] for context in contexts]
    samples = [
        pool_samples([c.sample], [life]) for c, life in zip(contexts, references, strict=True)
    ]

    def pool(_: None) -> _Pool:
        sample = pool_samples(samples)
        percents = curve_percents(sample.tested)
        timed = not all(context.stops_at_failures for context in contexts)
        found = pooled_bounds(
            samples, percentiles=sorted({*percents, *_PERCENTILES}), stopped_at_time=timed
        )
        low, middle, high = (significant(found.life[10][level], 3) for level in (5, 50, 95))
        fields = {
            "conclusion": f"Pooled over {counted(len(contexts), 'campaign')}, the tested L10 is "
            f"{middle} times that of {request.model} (90 % interval {low} to {high}).",
            "life_axis": f"Life / L10 of {request.model}",
            "exact": found.exact,
            "estimate": {"shape": found.fit.shape, "scale": found.fit.scale, "l10": found.fit.l10},
            "shape": keyed(found.shape),
            "l10": keyed(found.life[10]),
            "percentiles": {
                level_key(p): {"estimate": found.fit.life(p), "bounds": keyed(found.life[p])}
                for p in _PERCENTILES
            },
            "curve": [
                {"percent": p, "life": found.fit.life(p), "lower": life[5], "upper": life[95]}
                for p, life in found.life.items()
            ],
        }
        return _Pool(list(map(_entry, contexts, references)), sample, fields)

    return _Plan(contexts, samples, excluded, Simulation.finished(None).then(pool))


def _by_relative_lives(campaigns: Sequence[Campaign], request: PoolingRequest) -> _Plan:
    def admit(campaign: Campaign) -> tuple[FitContext, int]:
        context = read_lives(campaign, request.failure_mode)
        return context, poolable_group_size(context.sample)

    sized, excluded = partition_usable(campaigns, admit)
    require_two("A pool", len(sized), excluded)
    size = Counter(size for _, size in sized).most_common(1)[0][0]
    contexts = [context for context, own in sized if own == size]
    excluded = [
        Exclusion(
            campaign=context.data.key,
            reason=f"Its groups have {counted(own, 'unit')}, and those of the pool {size}.",
        )
        for context, own in sized
        if own != size
    ] + excluded
    require_two("A pool", len(contexts), excluded)
    samples = [context.sample for context in contexts]

    def pool(found: RelativeLives) -> _Pool:
        fit, ratios = found.fit, found.l01_over_l10_bounds
        low, middle, high = (significant(ratios[level], 2) for level in (5, 50, 95))
        straight = (math.log(0.999) / math.log(0.9)) ** (1 / found.shape_bounds[50])
        fields = {
            "conclusion": f"Pooled over {counted(len(contexts), 'campaign')}, L0.1/L10 is {middle} "
            f"(90 % interval {low} to {high}); a two-parameter Weibull distribution of the same "
            f"shape has {significant(straight, 2)}.",
            "life_axis": f"Life / its campaign's L{found.group_percent:.4g}",
            "runs": found.runs,
            "estimate": {"shape": fit.shape, "scale": fit.scale, "l10": fit.l10},
            "shape": keyed(found.shape_bounds),
            "l01_over_l10": {"estimate": found.l01_over_l10, "bounds": keyed(ratios)},
            "curve": [
                {"percent": p, "life": fit.life(p), "lower": None, "upper": None}
                for p in curve_percents(fit.sample.tested)
            ],
            "details": {
                "group_size": size,
                "group_percent": found.group_percent,
                "lines": found.lines,
                "crossing_percent": fit.crossing_percent,
                "weibull2_l01_over_l10": straight,
                "unmatched_runs": found.unmatched,
            },
        }
        entries = list(map(_entry, contexts, found.group_lives))
        return _Pool(entries, fit.sample, fields, _tail_notices(found))

    simulation = pool_relative_lives(samples, runs=request.runs, seed=request.seed)
    return _Plan(contexts, samples, excluded, simulation.then(pool))


def _tail_notices(found: RelativeLives) -> list[Notice]:
    notices = []
    if open_levels := [q for q, ratio in found.l01_over_l10_bounds.items() if ratio in (0, 1)]:
        message = (
            f"The pool does not bound L0.1/L10 at level {listed(list(map(level_key, open_levels)))}"
            ": 0 and 1 stand for no bound. Add campaigns."
        )
        notices.append(Notice("tail_not_bounded", message))
    if found.fit.sample.tested < 1000:
        message = (
            f"With {found.fit.sample.tested:,} units in the pool, L0.1 lies below the first "
            "failure. It rests on the model of the tail, which the bounds do not cover."
        )
        notices.append(Notice("beyond_the_data", message))
    return notices


def _by_moments(campaigns: Sequence[Campaign], request: PoolingRequest) -> _Plan:
    if sum(campaign.summary is None for campaign in campaigns) > MAX_POOLED_BY_MOMENTS:
        raise TooLargeError(
            Phrase("{filter}: {method=moments} takes at most {} campaigns.", MAX_POOLED_BY_MOMENTS)
        )
    keys = {campaign.key for campaign in campaigns}
    problems = [
        Problem(f"{listed(unknown)} is not among the selected campaigns", field)
        for field in ("thresholds", "nominal_lives")
        if (unknown := sorted(getattr(request, field).keys() - keys))
    ]
    if problems:
        raise refusal(problems)

    def admit(campaign: Campaign) -> tuple[FitContext, MomentsFit]:
        context = read_lives(campaign, request.failure_mode)
        return context, fit_moments(
            context.sample,
            threshold=request.thresholds.get(campaign.key),
            nominal_life=request.nominal_lives.get(campaign.key),
        )

    fitted, excluded = partition_usable(campaigns, admit)
    require_two("A pool", len(fitted), excluded)
    found = pool_by_moments([fit for _, fit in fitted])
    beyond = found.beyond
    entries = [
        _entry(
            context,
            fit.beyond.scale,
            threshold=fit.threshold,
            nominal_life=fit.nominal_life,
            shape=fit.beyond.shape,
        )
        for context, fit in fitted
    ]
    fields = {
        "conclusion": f"Pooled over {counted(len(fitted), 'campaign')} by Wang's method, the lives "
        f"beyond the thresholds have a shape of {significant(beyond.shape, 3)}.",
        "life_axis": "(Life − threshold) / scale",
        "estimate": {"shape": beyond.shape, "scale": beyond.scale, "l10": beyond.l10},
        "curve": [
            {"percent": p, "life": beyond.life(p), "lower": None, "upper": None}
            for p in curve_percents(found.adjusted.tested)
        ],
        "details": describe_moments(found),
    }
    message = (
        "Wang's method replaces each campaign's longest life by a nominal one, so the pool "
        "describes changed data and has no bounds."
    )
    notices = [Notice("observation_changed", message)]
    if unsolved := [context.data.key for context, fit in fitted if fit.fallback]:
        message = (
            f"Wang's method has no solution for {listed(unsolved)}, whose lives enter the pool as "
            "tested, on two parameters."
        )
        notices.append(Notice("two_parameter_fallback", message))
    pool = Simulation.finished(_Pool(entries, found.adjusted, fields, notices))
    contexts = [context for context, _ in fitted]
    return _Plan(contexts, [fit.adjusted for _, fit in fitted], excluded, pool)

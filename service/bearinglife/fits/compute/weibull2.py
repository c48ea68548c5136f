"""The two-parameter Weibull fit: from lives, from lives and a fixed shape, or from a summary."""

import math

from scipy.special import chdtrc

from bearinglife.campaigns.schemas.campaign import Summary
from bearinglife.errors import NoFitError, Notice
from bearinglife.fits.compute.context import FitContext
from bearinglife.fits.compute.weibull2_result import Outcome, query_of, result_of
from bearinglife.fits.schemas import FitResult
from bearinglife.stats import Simulation
from bearinglife.stats._bounds.conditional import conditional_bounds
from bearinglife.stats._bounds.fixed_shape import (
    chi_square_bounds,
    fit_at_shape,
    fixed_shape_pivots,
)
from bearinglife.stats._bounds.goodness import goodness_of_fit
from bearinglife.stats._bounds.likelihood_ratio import likelihood_ratio_bounds
from bearinglife.stats._bounds.pivotal import (
    PivotTable,
    SmallerDesign,
    design_ecl,
    pivot_table,
    scaled_pivot_table,
)
from bearinglife.stats._bounds.pivots import DEFAULT_RUNS, expected_ecl
from bearinglife.stats._bounds.query import LogBounds, Query
from bearinglife.stats._bounds.weibull import choose_bounds
from bearinglife.stats._samples.designs import heavily_tied, tied_and_suspended
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.likelihood import fit_weibull

# Above this, a summary's pivots are scaled from a smaller design unless runs are asked for.
_SUMMARY_FAILURES_SIMULATED = 2000


def prepare(context: FitContext) -> Simulation[FitResult]:
    query = query_of(context)
    if context.data.summary is not None:
        outcome = _from_summary(context, context.data.summary, query)
    elif context.request.shape is not None:
        outcome = Simulation.finished(_at_fixed_shape(context, context.request.shape, query))
    else:
        outcome = _from_lives(context, query)
    result = outcome.then(lambda found: result_of(context, found))
    return result if result.blocks else Simulation.finished(result.run())


def _from_lives(context: FitContext, query: Query) -> Simulation[Outcome]:
    sample, request, exact = context.sample, context.request, context.stops_at_failures
    fit = fit_weibull(sample)
    shape, log_scale = fit.shape, math.log(fit.scale)
    method = choose_bounds(sample, query, request.bounds, request.runs, exact=exact)

    def outcome(bounds: LogBounds, ecl: float | None, table: PivotTable | None) -> Outcome:
        tied = heavily_tied(sample)
        holds = exact and not tied and method != "likelihood_ratio"
        goodness = None if tied else goodness_of_fit(sample, request.seed)
        return Outcome(
            shape, log_scale, method, bounds, holds, ecl, fit.log_likelihood, table, goodness
        )

    if method == "pivotal" and context.weights is not None:
        tables = pivot_table(context.weights, query, request.runs or DEFAULT_RUNS, request.seed)
        return tables.then(
            lambda table: outcome(table.bounds(shape, log_scale), table.expected_ecl, table)
        )
    if method == "conditional":
        bounds = conditional_bounds(sample, shape, query, exact=exact)
    else:
        bounds = likelihood_ratio_bounds(sample, shape, query)
    # Late entry has no like design that stops at failures.
    has_design = sample.failures > 1 and sample.entry_life is None
    ecl = design_ecl(_nearest_design(context), request.seed) if has_design else None
    return Simulation.finished(outcome(bounds, ecl, None))


def _nearest_design(context: FitContext) -> SmallerDesign:
    """The test's own design, or else the one that stops as many units at as many failures."""
    if context.group_size and context.group_size * context.failures == context.tested:
        return SmallerDesign.sudden_death(context.failures, context.group_size)
    if context.observed is None:
        return SmallerDesign.truncated(context.tested, context.failures)
    if context.stops_at_failures:
        return SmallerDesign.of(*tied_and_suspended(context.observed))
    return SmallerDesign.truncated(context.observed.started.tested, context.failures)


def _from_summary(context: FitContext, summary: Summary, query: Query) -> Simulation[Outcome]:
    request = context.request
    if request.shape is not None or request.bounds not in ("auto", "pivotal"):
        wish = "A fixed shape needs" if request.shape else f"Bounds {request.bounds} need"
        raise NoFitError(
            f"{wish} the individual lives, and this campaign has only a summary. "
            "Use the default options.",
            code="needs_observations",
        )
    scaled = summary.failures > _SUMMARY_FAILURES_SIMULATED and request.runs is None
    if scaled or context.weights is None:
        table = scaled_pivot_table(_nearest_design(context), query, request.seed)
        tables = Simulation.finished(table)
    else:
        tables = pivot_table(context.weights, query, request.runs or DEFAULT_RUNS, request.seed)

    def outcome(table: PivotTable) -> Outcome:
        corrected = summary.estimate == "median_unbiased"
        shape, log_scale = table.raw_fit(summary.l10, summary.shape, median_unbiased=corrected)
        bounds = table.bounds(shape, log_scale)
        return Outcome(
            shape, log_scale, "pivotal", bounds, not scaled, table.expected_ecl, table=table
        )

    return tables.then(outcome)


def _at_fixed_shape(context: FitContext, shape: float, query: Query) -> Outcome:
    sample, exact = context.sample, context.stops_at_failures
    by_likelihood = sample.last_good is not None or context.request.bounds == "likelihood_ratio"
    message = f"The shape is fixed at {shape:g}. The bounds hold only if that is the true shape."
    notices = [Notice("fixed_shape", message)]
    if sample.failures == 0:
        if by_likelihood:
            raise NoFitError(
                "Likelihood-ratio bounds need a failure. Use bounds auto.",
                code="bounds_do_not_apply",
            )
        message = "No unit failed, so there are only lower bounds: no estimate and no ECL."
        notices.append(Notice("no_failures", message))
        bounds = chi_square_bounds(sample, shape, query, exact=False)
        return Outcome(shape, None, "chi_square", bounds, False, None, notices=notices)

    log_scale, log_likelihood = fit_at_shape(sample, shape)
    notices += _contradiction_notices(sample, shape, log_likelihood)
    if by_likelihood:
        method, exact = "likelihood_ratio", False
        bounds = likelihood_ratio_bounds(sample, shape, query, shape_known=True)
    else:
        method, bounds = "chi_square", chi_square_bounds(sample, shape, query, exact=exact)
    ecl = expected_ecl(fixed_shape_pivots(sample.failures))
    holds = exact and not heavily_tied(sample)
    return Outcome(shape, log_scale, method, bounds, holds, ecl, log_likelihood, notices=notices)


def _contradiction_notices(sample: Sample, shape: float, log_likelihood: float) -> list[Notice]:
    try:
        free = fit_weibull(sample)
    except NoFitError:
        return []
    # The likelihood-ratio test rejects too readily with few failures, hence the strict level.
    if chdtrc(1, max(0.0, 2 * (free.log_likelihood - log_likelihood))) >= 0.01:
        return []
    message = f"The data speak against a shape of {shape:g}: fitted freely, it is {free.shape:.3g}."
    return [Notice("shape_contradicted", message)]

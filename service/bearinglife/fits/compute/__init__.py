"""Fits one campaign by the method that the request names."""

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.errors import Problem
from bearinglife.fits.compute.context import FitContext, build_context
from bearinglife.fits.compute.marks import MOST_ROWS_READ, marks_of
from bearinglife.fits.methods import METHODS
from bearinglife.fits.schemas import FitRequest, FitResult
from bearinglife.schemas.common import excess_of_runs, refusal
from bearinglife.stats import DEFAULT_RUNS, Simulation

__all__ = ["check_fit_request", "fit", "prepare_fit", "prepare_fit_in"]


def fit(data: LifeData, request: FitRequest) -> FitResult:
    """Fit in this process."""
    return prepare_fit(data, request).run()


def prepare_fit(data: LifeData, request: FitRequest) -> Simulation[FitResult]:
    """The fit, with any long simulation still to be run."""
    return prepare_fit_in(build_context(data, request))


def prepare_fit_in(context: FitContext) -> Simulation[FitResult]:
    """As `prepare_fit`, for a caller that needs the context too."""
    data, request = context.data, context.request
    check_fit_request(request, context.failures)
    method = METHODS[request.method]
    if context.observed is not None and not method.late_entry:
        context.observed.refuse_late_entry(f"Method {method.name}")
    simulation: Simulation[FitResult] = method.load()(context)
    if len(data.observations) <= MOST_ROWS_READ:
        return simulation
    return simulation.then(
        lambda result: result.model_copy(update={"marks": marks_of(data, request, result)})
    )


def check_fit_request(request: FitRequest, failures: int) -> None:
    """Refuse options that conflict or ask for too much work. Runs no statistics."""
    problems = _foreign_options(request) or _conflicts(request)
    runs = request.runs or (DEFAULT_RUNS if request.bounds == "pivotal" else 0)
    if excess := excess_of_runs(runs, failures):
        problems.append(excess)
    if problems:
        raise refusal(problems)


def _foreign_options(request: FitRequest) -> list[Problem]:
    method, declared = request.method, METHODS[request.method]
    problems = []
    for field in dict.fromkeys(name for other in METHODS.values() for name in other.options):
        if getattr(request, field) is not None and field not in declared.options:
            owners = " or ".join(name for name, other in METHODS.items() if field in other.options)
            problems.append(Problem(f"applies to method {owners}, not to {method}", field))
    if request.estimator is not None and request.estimator not in declared.estimators:
        choices = " or ".join(declared.estimators) or "no estimator"
        problems.append(Problem(f"method {method} takes {choices}", "estimator"))
    if request.bounds not in ("auto", *declared.bounds):
        choices = " or ".join(("auto", *declared.bounds))
        problems.append(Problem(f"method {method} takes {choices}", "bounds"))
    return problems


def _conflicts(request: FitRequest) -> list[Problem]:
    problems = []
    if request.shape is not None and request.bounds in ("pivotal", "conditional"):
        problems.append(Problem("a fixed shape takes auto or likelihood_ratio", "bounds"))
    if request.runs is not None and request.shape is not None:
        problems.append(Problem("the bounds of a fixed shape are not simulated", "runs"))
    elif request.runs is not None and request.bounds in ("conditional", "likelihood_ratio"):
        problems.append(Problem(f"{request.bounds} bounds are not simulated", "runs"))
    if request.method == "competing_modes" and request.failure_mode is not None:
        problems.append(Problem("method competing_modes fits every mode", "failure_mode"))
    if (request.group_size or 1) > 1 and request.design in ("complete", "failure_truncated"):
        problems.append(Problem(f"belongs to sudden death, not to {request.design}", "group_size"))
    return problems

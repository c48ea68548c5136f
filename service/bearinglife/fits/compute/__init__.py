"""Fits one campaign by the method that the request names."""

import importlib
from dataclasses import dataclass

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.errors import Problem
from bearinglife.fits.compute.context import build_context
from bearinglife.fits.schemas import FitRequest, FitResult, Method
from bearinglife.schemas.common import excess_of_runs, refusal
from bearinglife.stats import Simulation
from bearinglife.stats._bounds.pivots import DEFAULT_RUNS

__all__ = ["METHODS", "check_fit_request", "fit", "prepare_fit"]


@dataclass(frozen=True)
class MethodOptions:
    """What a method takes beside the options that all methods share."""

    fields: tuple[str, ...] = ()
    estimators: tuple[str, ...] = ()
    bounds: tuple[str, ...] = ()


_ALL_BOUNDS = ("pivotal", "conditional", "likelihood_ratio")

# Each method is the module of its name in this package, with `prepare(context)`.
METHODS: dict[Method, MethodOptions] = {
    "weibull2": MethodOptions(("shape",), ("ml",), _ALL_BOUNDS),
    "weibull3": MethodOptions(("threshold",), bounds=_ALL_BOUNDS),
    "moments": MethodOptions(("threshold", "nominal_life")),
    "rank_regression": MethodOptions(estimators=("method1", "method2"), bounds=("pivotal",)),
    "rosemann": MethodOptions(estimators=("method1", "method2", "ml")),
    "houpert": MethodOptions(estimators=("two_lines", "nonlinear")),
}


def fit(data: LifeData, request: FitRequest) -> FitResult:
    """Fit in this process."""
    return prepare_fit(data, request).run()


def prepare_fit(data: LifeData, request: FitRequest) -> Simulation[FitResult]:
    """The fit, with any long simulation still to be run."""
    context = build_context(data, request)
    check_fit_request(request, context.failures)
    method = importlib.import_module(f"{__name__}.{request.method}")
    simulation: Simulation[FitResult] = method.prepare(context)
    return simulation


def check_fit_request(request: FitRequest, failures: int) -> None:
    """Refuse options that conflict or ask for too much work. Runs no statistics."""
    problems = _foreign_options(request) or _conflicts(request)
    runs = request.runs or (DEFAULT_RUNS if request.bounds == "pivotal" else 0)
    if excess := excess_of_runs(runs, failures):
        problems.append(excess)
    if problems:
        raise refusal(problems)


def _foreign_options(request: FitRequest) -> list[Problem]:
    method, options = request.method, METHODS[request.method]
    problems = []
    for field in ("shape", "threshold", "nominal_life"):
        if getattr(request, field) is not None and field not in options.fields:
            owners = " or ".join(name for name, other in METHODS.items() if field in other.fields)
            problems.append(Problem(f"applies to method {owners}, not to {method}", field))
    if request.estimator is not None and request.estimator not in options.estimators:
        choices = " or ".join(options.estimators) or "no estimator"
        problems.append(Problem(f"method {method} takes {choices}", "estimator"))
    if request.bounds not in ("auto", *options.bounds):
        choices = " or ".join(("auto", *options.bounds))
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
    if (request.group_size or 1) > 1 and request.design in ("complete", "failure_truncated"):
        problems.append(Problem(f"belongs to sudden death, not to {request.design}", "group_size"))
    return problems

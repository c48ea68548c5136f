"""The fit methods. One entry here adds a method to the API, the command and the form."""

import pkgutil
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class FitMethod:
    """`prepare` names a function from a FitContext to a Simulation of the FitResult.

    It is a name, so that a command that lists the methods need not import SciPy. `options`,
    `estimators` and `bounds` are what the method takes beside the options that all share.
    Unless `late_entry` is set, data with an entry life are refused.
    """

    name: str
    title: str
    prepare: str
    options: tuple[str, ...] = ()
    estimators: tuple[str, ...] = ()
    bounds: tuple[str, ...] = ()
    late_entry: bool = False

    def load(self) -> Callable[..., Any]:
        try:
            prepare: Callable[..., Any] = pkgutil.resolve_name(self.prepare)
        except (ImportError, AttributeError) as error:
            raise TypeError(f"The fit method {self.name} lacks {self.prepare}.") from error
        return prepare


_ALL_BOUNDS = ("pivotal", "conditional", "likelihood_ratio")
_DECLARED = (
    FitMethod(
        "weibull2",
        "Two-parameter Weibull",
        "bearinglife.fits.compute.weibull2:prepare",
        options=("shape",),
        estimators=("ml",),
        bounds=_ALL_BOUNDS,
        late_entry=True,
    ),
    FitMethod(
        "weibull3",
        "Three-parameter Weibull",
        "bearinglife.fits.compute.weibull3:prepare",
        options=("threshold",),
        bounds=_ALL_BOUNDS,
    ),
    FitMethod(
        "moments",
        "Higher moments (Wang)",
        "bearinglife.fits.compute.moments:prepare",
        options=("threshold", "nominal_life"),
    ),
    FitMethod(
        "rank_regression",
        "Rank regression",
        "bearinglife.fits.compute.rank_regression:prepare",
        estimators=("method1", "method2"),
        bounds=("pivotal",),
    ),
    FitMethod(
        "rosemann",
        "Four parameters (Rosemann)",
        "bearinglife.fits.compute.rosemann:prepare",
        estimators=("method1", "method2", "ml"),
    ),
    FitMethod(
        "houpert",
        "Four parameters (Houpert)",
        "bearinglife.fits.compute.houpert:prepare",
        estimators=("two_lines", "nonlinear"),
    ),
    FitMethod(
        "lognormal",
        "Lognormal",
        "bearinglife.fits.compute.lognormal:prepare",
        estimators=("ml",),
        bounds=("conditional", "likelihood_ratio"),
        late_entry=True,
    ),
    FitMethod(
        "competing_modes",
        "Competing failure modes",
        "bearinglife.fits.compute.competing_modes:prepare",
        estimators=("ml",),
        bounds=("conditional",),
        late_entry=True,
    ),
)
METHODS = {method.name: method for method in _DECLARED}

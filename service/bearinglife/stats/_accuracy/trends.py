"""Whether a model's error changes with a condition of the tests."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats._accuracy.curves import LifeCurves, distances_of
from bearinglife.stats._accuracy.posterior import Peak, Posterior, find_peak, posterior_at
from bearinglife.stats._accuracy.series import Series, if_related, number_units
from bearinglife.stats._numerics.arrays import Floats, Ints

LEVELS = (5, 50, 95)
FORECAST_LEVELS = (5, 10, 50, 90, 95)

_FEWEST_TO_FIT, _FEWEST_TO_SEARCH = 3, 5
# A condition whose score is below this many standard errors is not worth a full fit.
_SCREEN = 1.5


@dataclass(frozen=True)
class Trend:
    """ln(tested / calculated L10) = ln factor + slope·(x − centre).

    Attributes
    ----------
    slope, factor, scatter : dict of float
        Bounds by level. For x = ln(C/P), `slope` is the error of the load-life exponent.
    centre : float
        The mean of x.
    campaigns : int
        The tests that have an x.
    """

    slope: dict[float, float]
    factor: dict[float, float]
    scatter: dict[float, float]
    centre: float
    campaigns: int


def fit_trend(
    curves: LifeCurves,
    calculated_l10: ArrayLike,
    condition: ArrayLike,
    *,
    series: Series | None = None,
    levels: Sequence[float] = LEVELS,
) -> Trend:
    """Fit a model's factor together with a trend in one condition, whether or not there is one.

    Parameters
    ----------
    curves : LifeCurves
    calculated_l10 : array_like
        The model's life for each test.
    condition : array_like
        x for each test, usually a logarithm; NaN where it is not known.
    series : sequence, optional
        For each test, a name that related tests share, or None.
    levels : sequence of float, optional
        Of the bounds, in percent, from 1 to 99.

    Returns
    -------
    Trend

    Raises
    ------
    NoFitError
        Unless at least three tests with failures have an x, and it varies among them.

    Examples
    --------
    Lives that follow (C/P)^4, against a model with the exponent 3:

    >>> import numpy as np
    >>> ratios = np.linspace(2, 8, 12)
    >>> curves = LifeCurves.of(
    ...     [LifeEvidence.of_summary(tested=30, failures=30, l10=ratio**4, shape=2)
    ...      for ratio in ratios]
    ... )
    >>> round(fit_trend(curves, ratios**3, np.log(ratios)).slope[50], 1)
    1.0
    """
    distances = distances_of(curves, calculated_l10, "calculated_l10")
    values = checked_condition(curves, condition, "condition")
    require_levels(levels)
    units = number_units(series, len(curves))
    return _trend(*trend_posterior(curves, distances, values, units), levels)


def require_levels(levels: Sequence[float]) -> None:
    if not all(1 <= level <= 99 for level in levels):
        raise InputError("levels must lie from 1 to 99.")


def checked_condition(curves: LifeCurves, condition: ArrayLike, name: str) -> Floats:
    values = np.asarray(condition, dtype=float)
    if values.shape != curves.l10.shape or np.isinf(values).any():
        raise InputError(f"{name} needs a number, or NaN, for each of {len(curves)} tests.")
    return values


def can_show_trend(curves: LifeCurves, values: Floats, fewest: int = _FEWEST_TO_SEARCH) -> bool:
    known = values[~np.isnan(values) & (curves.failures > 0)]
    return known.size >= fewest and bool(np.ptp(known) > 1e-6)


def trend_posterior(
    curves: LifeCurves, distances: Floats, values: Floats, units: Ints
) -> tuple[Posterior, float]:
    """On the tests that have a value; and the mean of those values."""
    if not can_show_trend(curves, values, _FEWEST_TO_FIT):
        raise NoFitError(
            f"A trend takes at least {_FEWEST_TO_FIT} tests with failures, at different values.",
            code="too_few_campaigns",
        )
    known = ~np.isnan(values)
    centre = float(values[known].mean())
    peak = find_peak(curves.subset(known), distances[known], values[known] - centre)
    return posterior_at(peak, if_related(units[known])), centre


def find_trends(
    peak: Peak, conditions: Mapping[str, Floats], units: Ints, false_share: float
) -> dict[str, Trend]:
    """The trends that the data show, each by chance in at most `false_share` of cases.

    The strongest comes first, and is taken out before the next is tried. So a condition that only
    goes along with another is not reported as well.
    """
    scores = {name: _score(peak, values) for name, values in conditions.items()}
    distances, found = peak.distances, {}
    for name in sorted(scores, key=lambda name: -scores[name]):
        if scores[name] < _SCREEN:
            break
        posterior, centre = trend_posterior(peak.curves, distances, conditions[name], units)
        lower, upper = posterior.bounds(1, (50 * false_share, 100 - 50 * false_share))
        if lower > 0 or upper < 0:
            found[name] = _trend(posterior, centre)
            distances = distances + found[name].slope[50] * np.nan_to_num(conditions[name] - centre)
    return found


def by_level(levels: Sequence[float], values: Floats) -> dict[float, float]:
    return dict(zip(levels, values.tolist(), strict=True))


def ratios_by_level(levels: Sequence[float], logs: Floats) -> dict[float, float]:
    # Two series can give bounds so wide that their exponential would overflow.
    return by_level(levels, np.exp(np.clip(logs, -200, 200)))


def _score(peak: Peak, values: Floats) -> float:
    """The slope in standard errors, roughly, from the fit without a trend."""
    known = ~np.isnan(values)
    weights = peak.weights[known] + 1e-12
    centred = values[known] - np.average(values[known], weights=weights)
    return float(abs(peak.slopes[known] @ centred) / np.sqrt(weights @ centred**2))


def _trend(posterior: Posterior, centre: float, levels: Sequence[float] = LEVELS) -> Trend:
    return Trend(
        slope=by_level(levels, posterior.bounds(1, levels)),
        factor=ratios_by_level(levels, posterior.bounds(0, levels)),
        scatter=by_level(levels, posterior.scatter(levels)),
        centre=centre,
        campaigns=len(posterior.peak.curves),
    )

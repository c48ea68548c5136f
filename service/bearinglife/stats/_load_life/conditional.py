"""Lawless's conditional bounds for the power law, which serve any design.

Let the true log cumulative hazard be shape·z + slope·x + offset, where z is the fitted one. With
r failures and S = Σ count·exp(shape·z + slope·x) over all units, (ln shape, slope) has a density

    ∝ shape^(r − 2) · exp(Σ_failures (shape·z + slope·x)) · S^−r

and, given those two, S·e^offset is a gamma variate of order r. That is exact for tests stopped at
failures. A test stopped at a time was cut off, on average, half way to its next failure. So its
suspensions count as a fraction of a failure: half of their leverage in the fit, as in Firth's
correction. The power of the shape rises by twice their sum, which restores the 2 where few fail.
"""

import numpy as np
from scipy.special import logsumexp

from bearinglife.stats._curves.schedule import Effort
from bearinglife.stats._load_life.series import Series
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._weibull.exposure import batches

EFFORT = Effort(usual_runs=100_000, seconds_per_life=3e-7)
# The grid, in standard deviations: steps of a tenth in the middle, and wider ones out to 33.
_STEPS = np.linspace(-4.2, 4.2, 85)
_DEVIATIONS = np.sinh(_STEPS)


class ConditionalDraws:
    """`z` is the fitted log cumulative hazard of each row of the series."""

    def __init__(self, series: Series, z: Floats) -> None:
        x, failures = series.x[series.row_levels], series.failures
        shares = series.counts * np.exp(z) / failures
        (z_variance, covariance), (_, x_variance) = np.cov(z, x, aweights=shares, bias=True)
        self._tilt = covariance / x_variance
        self._shape_deviation = (failures * (1 + z_variance - self._tilt * covariance)) ** -0.5
        self._slope_deviation = (failures * x_variance) ** -0.5

        cut_off = shares * (series.timed.repeat(series.sizes) & (series.failed == 0))
        fractions = cut_off * (1 + (x - shares @ x) ** 2 / x_variance) / 2
        failed = series.failed + fractions
        self._order = float(failed.sum())
        power = failures - 2 + 2 * fractions.sum()

        shapes, slopes = self._point(_DEVIATIONS[:, None], _DEVIATIONS)
        self._log_sums = _log_sums(series, z, shapes, slopes)
        log_masses = power * np.log(shapes) + shapes * (failed @ z) + slopes * (failed @ x)
        log_masses -= self._order * self._log_sums
        masses = np.exp(log_masses - log_masses.max()) * np.outer(*[np.cosh(_STEPS)] * 2)
        self._masses = (masses / masses.sum()).ravel()

    def draw(self, generator: np.random.Generator, runs: int) -> Floats:
        """Rows (shape, slope, offset) that give a possible true z from the fitted one."""
        from scipy.ndimage import map_coordinates

        cells = np.arange(self._masses.size).repeat(generator.multinomial(runs, self._masses))
        places = np.divmod(cells, _STEPS.size) + generator.uniform(-0.5, 0.5, (2, runs))
        shapes, slopes = self._point(*np.sinh(_STEPS[0] + places * (_STEPS[1] - _STEPS[0])))
        log_sums = map_coordinates(self._log_sums, places, order=1, mode="nearest")
        offsets = np.log(generator.standard_gamma(self._order, runs)) - log_sums
        return np.column_stack((shapes, slopes, offsets))

    def _point(self, in_shape: Floats, in_slope: Floats) -> tuple[Floats, Floats]:
        """The shape and slope at these deviations from the ridge of the likelihood."""
        shapes = np.exp(self._shape_deviation * in_shape)
        return shapes, self._slope_deviation * in_slope - self._tilt * (shapes - 1)


def _log_sums(series: Series, z: Floats, shapes: Floats, slopes: Floats) -> Floats:
    """ln S on the grid. The units of each load are summed once for each shape."""
    starts = np.searchsorted(series.row_levels, np.arange(series.x.size))
    tops = np.maximum.reduceat(z, starts)
    below = z - tops[series.row_levels]
    found = np.empty(slopes.shape)
    for batch in batches(len(shapes), max(z.size, slopes.shape[1] * tops.size)):
        sums = np.add.reduceat(series.counts * np.exp(shapes[batch] * below), starts, axis=1)
        by_load = np.log(sums) + shapes[batch] * tops
        terms = by_load.T[..., None] + series.x[:, None, None] * slopes[batch]
        found[batch] = logsumexp(terms, axis=0)
    return found

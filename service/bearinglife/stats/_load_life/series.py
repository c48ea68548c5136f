"""Tests at several loads, checked and laid out in rows."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats._load_life.likelihood import LoadRows, Planes
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._samples.sample import Sample

FEWEST_FAILURES = 3
# Logarithms that are closer than this differ only by rounding error.
SAME_LOG = 1e-9


class Series:
    """The tests in order of load, without units that never ran.

    For each test: `samples`, whether it is `timed` (it did not stop at failures), and the number
    of its load, `levels`. For each load: `x`, its logarithm in standard units of the failures.
    For each row: `log_lives`, `counts`, `failed` units and `row_levels`.
    """

    def __init__(
        self, samples: Sequence[Sample], loads: ArrayLike, stopped_at_time: bool | Sequence[bool]
    ) -> None:
        log_loads = _log_loads(loads, len(samples))
        declared = [stopped_at_time] if isinstance(stopped_at_time, bool) else stopped_at_time
        if len(declared) not in (1, len(samples)):
            raise InputError("stopped_at_time must be one value, or one for each sample.")
        for sample in samples:
            sample.refuse_late_entry("A fit of life against load")
            if sample.last_good is not None:
                raise NoFitError(
                    "A fit of life against load takes exact lives, not inspection data.",
                    code="not_applicable",
                )
        order = [i for i in np.argsort(log_loads, kind="stable") if samples[i].lives.any()]
        self.samples = [samples[i].started for i in order]
        self.timed = np.broadcast_to(declared, len(samples))[order].astype(bool)
        self.timed |= ~np.array([each.stops_at_failures for each in self.samples], dtype=bool)
        is_new = np.diff(log_loads[order], prepend=-np.inf) > SAME_LOG
        self.levels, log_levels = np.cumsum(is_new) - 1, log_loads[order][is_new]
        self.level_failures = np.bincount(self.levels, [each.failures for each in self.samples])
        self.failures = int(self.level_failures.sum())
        _require_failures(self.failures, int(np.count_nonzero(self.level_failures)))

        shares = self.level_failures / self.failures
        self._centre = float(shares @ log_levels)
        self.spread = float(np.sqrt(shares @ (log_levels - self._centre) ** 2))
        self.x = (log_levels - self._centre) / self.spread
        self.sizes = np.array([each.lives.size for each in self.samples])
        self.row_levels = self.levels.repeat(self.sizes)
        self.log_lives = np.log(np.concatenate([each.lives for each in self.samples]))
        self.counts = np.concatenate([each.counts for each in self.samples]).astype(np.float64)
        self.failed = self.counts * np.concatenate([each.failed for each in self.samples])

    def x_of(self, load: float) -> float:
        return float(np.log(load) - self._centre) / self.spread

    @property
    def rows(self) -> LoadRows:
        return LoadRows(self.counts, self.failed, self.x[self.row_levels])

    def fit(self) -> Planes:
        """The search starts from the least-squares line through the failures."""
        x, shares = self.x[self.row_levels], self.failed / self.failures
        mean, tilt = shares @ self.log_lives, shares @ (x * self.log_lives)
        residuals = self.log_lives - mean - tilt * x
        if (highest := residuals.max()) < SAME_LOG:
            raise NoFitError(
                "All failures lie on one line of life against load and no unit outlives it, so "
                "no finite maximum-likelihood fit exists: the data say nothing about scatter.",
                code="no_finite_fit",
            )
        found = self.rows.maximise((residuals / highest)[:, None], last_step=1e-7)
        shape = found.shape / highest
        return Planes(shape, found.slope - shape * tilt, found.offset - shape * mean)


def _log_loads(loads: ArrayLike, count: int) -> Floats:
    try:
        values = np.asarray(loads, dtype=np.float64)
    except (TypeError, ValueError):
        raise InputError("loads must be a list of numbers.") from None
    if values.shape != (count,):
        raise InputError(f"loads must hold one number for each of the {count} samples.")
    if not (np.isfinite(values) & (values > 0)).all():
        raise InputError("loads must be finite numbers above 0.")
    return np.asarray(np.log(values))


def _require_failures(failures: int, loads: int) -> None:
    if loads < 2:
        raise NoFitError(
            "It takes failures at 2 or more different loads to tell how life falls with load, "
            f"and these tests have them at {loads}.",
            code="too_few_loads",
        )
    if failures < FEWEST_FAILURES:
        raise NoFitError(
            f"An exponent and a shape take at least {FEWEST_FAILURES} failures, and these tests "
            f"have {failures}.",
            code="too_few_failures",
        )

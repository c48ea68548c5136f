"""The Weibull log-likelihood of exact, suspended and inspected lives, with its derivatives.

The parameters are the shape β and the offset α of the log cumulative hazard β·ln(t/t_max) + α.
Without late entry the log-likelihood is concave in them, so every search here has a single top.
"""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np

from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._numerics.roots import solve_increasing
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import log_cumulative_hazard
from bearinglife.stats._weibull.exposure import batches, exposure, watched_spans

TOLERANCE = 1e-7
_LOG_LIMIT = 30.0


@dataclass(frozen=True)
class Surface:
    """The log-likelihood at some points, its two slopes and its three second derivatives."""

    value: Floats
    by_shape: Floats
    by_offset: Floats
    shape_shape: Floats
    shape_offset: Floats
    offset_offset: Floats


class ProfiledLikelihood(ABC):
    """A likelihood in which shape·ln(t/t_max) + offset has a standard distribution.

    The search for the shape starts at `first_shape`, and looks no further down than
    e^−`log_shape_limit` times that.
    """

    log_longest: float
    has_late_entry: bool
    first_shape: float
    log_shape_limit = _LOG_LIMIT

    @staticmethod
    @abstractmethod
    def standard_lives(percents: Floats) -> Floats:
        """The percentiles of the standard distribution."""

    @abstractmethod
    def at(self, shapes: Floats, offsets: Floats) -> Surface: ...

    @abstractmethod
    def first_offsets(self, shapes: Floats) -> Floats:
        """Where the search for the best offsets starts."""

    def offset_reach(self, shapes: Floats) -> float:
        """The longest first step of that search."""
        return 2.0

    def best_offsets(self, shapes: Floats) -> Floats:
        """The offset that maximises the likelihood at each shape."""

        def downhill(offsets: Floats, which: Ints) -> tuple[Floats, Floats]:
            surface = self.at(shapes[which], offsets)
            return -surface.by_offset, -surface.offset_offset

        starts, reach = self.first_offsets(shapes), self.offset_reach(shapes)
        return solve_increasing(downhill, starts, tolerance=TOLERANCE, reach=reach)

    def best_shape(self) -> float:
        """The maximum-likelihood shape; 0 or infinity where there is none."""

        def downhill(logs: Floats, _: Ints) -> tuple[Floats, Floats]:
            shapes = self.first_shape * np.exp(np.maximum(logs, -self.log_shape_limit))
            surface = self.at(shapes, self.best_offsets(shapes))
            return -surface.by_shape, shapes * profile_curvature(surface)

        root = solve_increasing(downhill, np.zeros(1), tolerance=TOLERANCE, limit=_LOG_LIMIT)
        return float(self.first_shape * np.exp(root[0]))


class Likelihood(ProfiledLikelihood):
    """A failure in (a, b] counts as survival to a, times 1 − exp(−(H(b) − H(a))).

    A unit that entered late has its term divided by its survival to that age.
    """

    def __init__(self, sample: Sample) -> None:
        sample = sample.started
        self.log_longest = math.log(sample.lives[-1])
        self._failures, self.has_late_entry = sample.failures, sample.entry_life is not None
        lives, counts = sample.lives, sample.counts.astype(np.float64)
        last_good = np.full(lives.size, np.nan) if sample.last_good is None else sample.last_good
        inspected = ~np.isnan(last_good)
        timed = sample.failed & ~inspected
        self._log_lives, self._counts = np.log(lives) - self.log_longest, counts
        self._timed = counts[timed].sum()
        self._timed_sum = (counts * self._log_lives)[timed].sum()

        survived = np.fmin(lives, last_good)
        entries = sample.entry_life
        ran = survived > (0 if entries is None else entries)
        self._survived = np.log(survived[ran]) - self.log_longest
        self._survivors = counts[ran]
        self._spans = watched_spans(survived[ran], None if entries is None else entries[ran])

        every = np.concatenate((self._log_lives, self._survived))
        self.first_shape = 1 / (1e-12 + float(np.ptp(every)))

        self._found, self._found_counts = self._log_lives[inspected], counts[inspected]
        starts = last_good[inspected]
        self._from_zero = starts == 0
        starts = np.where(self._from_zero, lives[inspected] / 2, starts)
        self._widths = np.log1p((lives[inspected] - starts) / starts)

    def at(self, shapes: Floats, offsets: Floats) -> Surface:
        parts = np.zeros((6, shapes.size))
        parts[0] = self._timed * (np.log(shapes) + offsets - self.log_longest)
        parts[0] += (shapes - 1) * self._timed_sum
        parts[1] = self._timed / shapes + self._timed_sum
        parts[2] = self._timed
        parts[3] = -self._timed / shapes**2
        if self._survived.size:
            log_sum, mean, variance = exposure(self._survived, self._survivors, shapes, self._spans)
            one = np.ones_like(mean)
            hazard = np.exp(np.minimum(offsets + log_sum, 200))
            parts -= hazard * np.array([one, mean, one, variance + mean**2, mean, one])
        if self._found.size:
            for batch in batches(shapes.size, self._found.size):
                parts[:, batch] += self._intervals(shapes[batch, None], offsets[batch, None])
        return Surface(*parts)

    def _intervals(self, shapes: Floats, offsets: Floats) -> Floats:
        """The terms ln(1 − e^−D), through s = ln D = ln(H(b) − H(a))."""
        share = np.where(self._from_zero, 1.0, -np.expm1(-shapes * self._widths))
        extra = self._widths * (1 - share) / share
        s = shapes * self._found + offsets + np.log(share)
        s_slope, s_bend = self._found + extra, -extra * (extra + self._widths)
        gap = np.exp(np.clip(s, -40, 6.5))
        value = np.where(s < -40, s, np.log(-np.expm1(-gap)))
        slope = gap / np.expm1(gap)
        bend = slope * (1 - slope - gap)
        by_shape_twice = bend * s_slope**2 + slope * s_bend
        terms = (value, slope * s_slope, slope, by_shape_twice, bend * s_slope, bend)
        return np.array([(term * self._found_counts).sum(axis=1) for term in terms])

    @staticmethod
    def standard_lives(percents: Floats) -> Floats:
        return log_cumulative_hazard(percents)

    def first_offsets(self, shapes: Floats) -> Floats:
        lives, counts, spans = self._log_lives, self._counts, None
        if self._survived.size:
            lives, counts, spans = self._survived, self._survivors, self._spans
        return math.log(self._failures) - exposure(lives, counts, shapes, spans)[0]

    def best_offsets(self, shapes: Floats) -> Floats:
        # Without inspections, the first offsets are the best.
        return super().best_offsets(shapes) if self._found.size else self.first_offsets(shapes)


def profile_curvature(surface: Surface) -> Floats:
    """The information on the shape when the offset is unknown."""
    return (
        surface.shape_offset**2 / np.minimum(surface.offset_offset, -1e-100) - surface.shape_shape
    )

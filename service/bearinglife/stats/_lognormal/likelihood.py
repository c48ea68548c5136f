"""The lognormal log-likelihood of exact, suspended, inspected and late lives, with derivatives.

Its parameters mirror the Weibull's: the normal score of a life is z = β·ln(t/t_max) + α, so the
shape β is 1/σ. Without late entry the log-likelihood is concave in them.
"""

import math

import numpy as np
from scipy.special import erfcx, log_ndtr, ndtri

from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.exposure import batches
from bearinglife.stats._weibull.intervals import ProfiledLikelihood, Surface
from bearinglife.stats._weibull.likelihood import relative_log_lives

_LOG_ROOT_TWO_PI = math.log(2 * math.pi) / 2
# With late entry, α grows without limit as β falls, and soon drowns the data in rounding error.
_LATE_LOG_SHAPE_LIMIT = 5.0


class LognormalLikelihood(ProfiledLikelihood):
    def __init__(self, sample: Sample) -> None:
        sample = sample.started
        self.log_longest = math.log(sample.lives[-1])
        self.has_late_entry = sample.entry_life is not None
        log_lives, counts = relative_log_lives(sample), sample.counts.astype(np.float64)
        last_good = np.full(counts.size, np.nan) if sample.last_good is None else sample.last_good
        inspected = ~np.isnan(last_good)

        timed = sample.failed & ~inspected
        self._timed = float(counts[timed].sum())
        self._mean = float((counts * log_lives)[timed].sum()) / max(self._timed, 1)
        self._squares = float((counts * (log_lives - self._mean) ** 2)[timed].sum())

        # A late entry divides by the survival to that age: a suspension with a negative count.
        self._survived, self._survivors = log_lives[~sample.failed], counts[~sample.failed]
        if sample.entry_life is not None:
            late = sample.entry_life > 0
            entries = np.log(sample.entry_life[late]) - self.log_longest
            self._survived = np.concatenate((self._survived, entries))
            self._survivors = np.concatenate((self._survivors, -counts[late]))
            self.log_shape_limit = _LATE_LOG_SHAPE_LIMIT

        self._found, self._found_counts = log_lives[inspected], counts[inspected]
        self._from_zero = last_good[inspected] == 0
        starts = np.where(self._from_zero, sample.lives[inspected], last_good[inspected])
        self._found_after = np.log(starts) - self.log_longest

        every = np.concatenate((log_lives, self._survived, self._found_after))
        self.first_shape = 1 / (1e-12 + float(np.ptp(every)))
        self._middle = float(np.average(log_lives[sample.failed], weights=counts[sample.failed]))
        self._middle_score = float(ndtri(sample.failures / sample.tested / 2))

    @staticmethod
    def standard_lives(percents: Floats) -> Floats:
        return np.asarray(ndtri(percents / 100))

    def first_offsets(self, shapes: Floats) -> Floats:
        return self._middle_score - shapes * self._middle

    def offset_reach(self, shapes: Floats) -> float:
        # The normal scores of the data span this much, and the best offset may lie as far off.
        return 2 + float(shapes.max()) / self.first_shape

    def values(self, shapes: Floats, offsets: Floats) -> Floats:
        """The log-likelihood alone, of data without inspections."""
        values = self._timed_values(shapes, offsets)
        for batch in batches(shapes.size, self._survived.size):
            scores = np.multiply.outer(shapes[batch], self._survived) + offsets[batch, None]
            values[batch] += log_ndtr(-scores) @ self._survivors
        return values

    def _timed_values(self, shapes: Floats, offsets: Floats) -> Floats:
        each = np.log(shapes) - (shapes * self._mean + offsets) ** 2 / 2
        each -= _LOG_ROOT_TWO_PI + self._mean + self.log_longest
        return np.asarray(self._timed * each - shapes**2 * self._squares / 2)

    def at(self, shapes: Floats, offsets: Floats) -> Surface:
        timed, mean = self._timed, self._mean
        mean_score = shapes * mean + offsets
        parts = np.empty((6, shapes.size))
        parts[0] = self._timed_values(shapes, offsets)
        parts[1] = timed * (1 / shapes - mean * mean_score) - shapes * self._squares
        parts[2] = -timed * mean_score
        parts[3] = -timed * (1 / shapes**2 + mean**2) - self._squares
        parts[4] = -timed * mean
        parts[5] = -timed
        for batch in batches(shapes.size, self._survived.size + self._found.size):
            shape, offset = shapes[batch, None], offsets[batch, None]
            parts[:, batch] += self._survivals(shape, offset)
            if self._found.size:
                parts[:, batch] += self._intervals(shape, offset)
        return Surface(*parts)

    def _survivals(self, shapes: Floats, offsets: Floats) -> Floats:
        y = self._survived
        z = shapes * y + offsets
        slope = -math.sqrt(2 / math.pi) / erfcx(np.maximum(z, -30) / math.sqrt(2))
        bend = np.clip(-slope * (slope + z), -1, 0)
        terms = (log_ndtr(-z), slope * y, slope, bend * y**2, bend * y, bend)
        return np.array([term @ self._survivors for term in terms])

    def _intervals(self, shapes: Floats, offsets: Floats) -> Floats:
        """The terms ln(Φ(b) − Φ(a)), worked in the tail that keeps their precision."""
        y_a, y_b = self._found_after, self._found
        a, b = shapes * y_a + offsets, shapes * y_b + offsets
        start = np.where(self._from_zero, -np.inf, a)
        larger = log_ndtr(np.where(start > 0, -start, b))
        smaller = log_ndtr(np.where(start > 0, -b, start))
        value = larger + np.log(-np.expm1(np.minimum(smaller - larger, -1e-300)))
        by_a, by_b = (
            sign * np.exp(np.minimum(-(z**2) / 2 - _LOG_ROOT_TWO_PI - value, 100))
            for sign, z in ((-1, start), (1, b))
        )
        by_shape, by_offset = by_a * y_a + by_b * y_b, by_a + by_b
        bend_a, bend_b = -a * by_a, -b * by_b
        terms = (
            value,
            by_shape,
            by_offset,
            bend_a * y_a**2 + bend_b * y_b**2 - by_shape**2,
            bend_a * y_a + bend_b * y_b - by_shape * by_offset,
            bend_a + bend_b - by_offset**2,
        )
        return np.array([term @ self._found_counts for term in terms])

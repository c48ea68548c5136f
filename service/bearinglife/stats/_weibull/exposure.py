"""S(β) = Σ count·e^(βy), the sum on which every Weibull likelihood rests."""

import numpy as np

from bearinglife.stats._numerics.arrays import Floats

# Many shapes times a million rows would not fit in memory at once.
_VALUES_AT_ONCE = 2**17


def batches(points: int, rows: int) -> list[slice]:
    size = max(1, _VALUES_AT_ONCE // max(rows, 1))
    return [slice(start, start + size) for start in range(0, points, size)]


def exposure(log_lives: Floats, counts: Floats, shapes: Floats) -> tuple[Floats, Floats, Floats]:
    """For each shape: ln S, and the mean and variance of y when weighted by the terms of S."""
    top = log_lives.max()
    below = log_lives - top
    sums = np.empty((3, shapes.size))
    for batch in batches(shapes.size, below.size):
        terms = np.multiply.outer(shapes[batch], below)
        np.exp(terms, out=terms)
        for power, factor in enumerate((counts, below, below)):
            terms *= factor
            sums[power, batch] = terms.sum(axis=1)
    mean = sums[1] / sums[0]
    return np.log(sums[0]) + shapes * top, mean + top, np.maximum(sums[2] / sums[0] - mean**2, 0)

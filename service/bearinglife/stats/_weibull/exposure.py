"""S(β) = Σ count·e^(βy), the sum on which every Weibull likelihood rests.

A unit that was first watched at the log age y0 adds only count·(e^(βy) − e^(βy0)).
"""

import numpy as np

from bearinglife.stats._numerics.arrays import Floats

# Many shapes times a million rows would not fit in memory at once.
_VALUES_AT_ONCE = 2**17
# The span of a unit that was watched from new. Infinity would give 0·∞ in the derivatives.
_FROM_NEW = 1e100


def batches(points: int, rows: int) -> list[slice]:
    size = max(1, _VALUES_AT_ONCE // max(rows, 1))
    return [slice(start, start + size) for start in range(0, points, size)]


def watched_spans(lives: Floats, entry_life: Floats | None) -> Floats | None:
    """y − y0 = ln(life/entry_life) of each row, as `exposure` takes it."""
    if entry_life is None:
        return None
    late = entry_life > 0
    spans = np.full(lives.size, _FROM_NEW)
    spans[late] = np.log1p((lives[late] - entry_life[late]) / entry_life[late])
    return spans


def exposure(
    log_lives: Floats, counts: Floats, shapes: Floats, spans: Floats | None = None
) -> tuple[Floats, Floats, Floats]:
    """For each shape: ln S, and its first and second derivatives by the shape.

    Without `spans` these are the mean and variance of y when weighted by the terms of S. With
    them, the second derivative can be negative.
    """
    top = log_lives.max()
    below = log_lives - top
    sums = np.empty((3, shapes.size))
    for batch in batches(shapes.size, below.size):
        terms = np.multiply.outer(shapes[batch], below)
        np.exp(terms, out=terms)
        if spans is None:
            for power, factor in enumerate((counts, below, below)):
                terms *= factor
                sums[power, batch] = terms.sum(axis=1)
        else:
            watched = -np.expm1(-np.multiply.outer(shapes[batch], spans))
            # What the missing start of each life adds to the first derivative of its term.
            missing = terms * spans * (1 - watched)
            terms *= watched
            sums[0, batch] = terms @ counts
            sums[1, batch] = (terms * below + missing) @ counts
            sums[2, batch] = (terms * below**2 + missing * (2 * below - spans)) @ counts
    mean = sums[1] / sums[0]
    variance = sums[2] / sums[0] - mean**2
    if spans is None:
        variance = np.maximum(variance, 0)
    return np.log(sums[0]) + shapes * top, mean + top, variance

"""Newton's method for many increasing functions at once, kept safe by a bracket."""

from collections.abc import Callable

import numpy as np

from bearinglife.errors import NoFitError, Phrase
from bearinglife.stats._numerics.arrays import Floats, Ints

_MAX_STEPS = 200


def solve_increasing(
    evaluate: Callable[[Floats, Ints], tuple[Floats, Floats]],
    start: Floats,
    *,
    tolerance: float,
    reach: float = 2.0,
    limit: float = np.inf,
) -> Floats:
    """The root of each function; ±inf where it lies beyond ±`limit`.

    `evaluate(points, which)` gives the values and slopes of the functions numbered `which`.
    The first step is at most `reach` long. A step that leaves the bracket, or fails to shrink,
    is replaced by bisection. SciPy's vectorised solvers either take no slopes or keep no bracket.

    Far up an exponential, Newton's step is tiny although the root is not near. So a tiny step
    counts only after a short one; otherwise a probe must find the sign changed just beyond it.
    """
    roots = np.array(start, dtype=np.float64)
    which = np.arange(roots.size)
    point = roots.copy()
    low, high = np.full(roots.size, -np.inf), np.full(roots.size, np.inf)
    last_step, probed = np.full(roots.size, np.inf), np.zeros(roots.size, dtype=bool)
    for number in range(_MAX_STEPS):
        value, slope = evaluate(point, which)
        if np.isnan(value).any():
            break
        below = value < 0
        low, high = np.where(below, point, low), np.where(below, high, point)
        longest = reach * (1 + number)
        with np.errstate(all="ignore"):
            length = np.where(value == 0, 0.0, np.fmin(np.abs(value / slope), longest))
        width = high - low
        tiny = length <= tolerance
        settled = (value == 0) | (width <= 3 * tolerance)
        settled |= tiny & ~probed & (last_step**2 <= 10 * tolerance)
        stalled = ~settled & np.where(tiny, probed, (length >= width) | (length > 0.7 * last_step))
        probed = tiny & ~settled & ~stalled
        newton_step = np.minimum(length + tolerance * probed, width)
        last_step = np.where(stalled, np.minimum(width / 2, longest), newton_step)
        point = point + np.where(below, last_step, -last_step)
        beyond = (low > limit) | (high < -limit)
        roots[which] = np.where(beyond, np.copysign(np.inf, point), point)
        going = ~(settled | beyond)
        if not going.any():
            return roots
        which, point, last_step = which[going], point[going], last_step[going]
        low, high, probed = low[going], high[going], probed[going]
    raise NoFitError(
        Phrase(
            "The calculation did not converge on these data. Check the lives, or use "
            "{method=weibull2} with a fixed shape (option {shape})."
        ),
        code="not_converged",
    )

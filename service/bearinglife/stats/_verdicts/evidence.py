"""The confidence that L10 exceeds a given life, from the data as they stand.

With S(β) = Σ count·(t/R)^β over all units and r failures, it is P(r, k·S(β)) at a known shape:
the regularised lower incomplete gamma function, with k = −ln 0.9. Otherwise it is the mean of that
over Lawless's conditional density of ln β, which is proportional to β^(r−1)·Π (t/R)^β·S(β)^−r,
the product being over the failures.
"""

import math

import numpy as np
from scipy.special import gammainc

from bearinglife.errors import NoFitError, Phrase, require_positive
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._verdicts.schedule import HAZARD_AT_L10

_LOG_SHAPES = (-14.0, 14.0)
# Units that were not watched from new leave room for any number of early failures, so that the
# density need not fall as the shape goes to 0. No bearing has so low a shape.
_LEAST_SHAPE_WITH_LATE_ENTRY = 0.5
_ROUGH_NODES, _NODES = 57, 160
_NEGLIGIBLE_LOG_DENSITY = 18.0
_VALUES_AT_ONCE = 2**20
# Lives closer together than this share differ only by rounding error.
_SAME_LIFE = 1e-12
# A failure before the first inspection may have come at once: this share of the way there.
_AT_ONCE = 1e-6


def confidence_in_life(sample: Sample, l10: float, *, shape: float | None = None) -> float:
    """The confidence that the true L10 is above `l10`, if the test is looked at only once.

    Parameters
    ----------
    sample : Sample
        With exact failure times. Without `shape`, it needs two failures at different lives, or
        two that a unit has outlived.
    l10 : float
        In the unit of the sample.
    shape : float, optional
        A known Weibull shape. The next failure is then taken to be imminent, as is usual for a
        lower bound, unless the test stopped at a failure.

    Returns
    -------
    float
        In percent. It is exact for a test that stopped at a failure.

    Examples
    --------
    >>> lives = [410, 520, 640, 700, 830, 900, 900]
    >>> sample = Sample.of(lives, failed=[1, 1, 1, 1, 1, 1, 0], counts=[1, 1, 1, 1, 1, 1, 24])
    >>> round(confidence_in_life(sample, 500))
    89
    """
    require_positive(l10=l10, shape=1 if shape is None else shape)
    if sample.last_good is not None:
        raise NoFitError(
            "This confidence needs exact failure times, and these are inspection data.",
            code="bounds_do_not_apply",
        )
    if shape is not None:
        order = sample.failures + (not sample.stops_at_failures)
        return at_known_shape(sample, l10, shape, order)
    if not shows_scatter(sample):
        raise NoFitError(
            Phrase("It takes two failures that show scatter, or a known {shape}."),
            code="no_finite_fit",
        )
    return at_any_shape(sample, l10)


def shows_scatter(sample: Sample) -> bool:
    if sample.failures < 2:
        return False
    return bool(sample.started.lives[-1] > sample.lives[sample.failed][0] * (1 + _SAME_LIFE))


def readings(sample: Sample) -> list[Sample]:
    """The sample itself; for inspection data, with all failures at either end of their spans."""
    if sample.last_good is None:
        return [sample]
    entries = 0 if sample.entry_life is None else sample.entry_life
    at_once = entries + _AT_ONCE * (sample.lives - entries)
    earliest = np.maximum(np.fmin(sample.last_good, sample.lives), at_once)
    return [
        Sample.of(lives, sample.failed, sample.counts, entry_life=sample.entry_life)
        for lives in (earliest, sample.lives)
    ]


def at_known_shape(sample: Sample, l10: float, shape: float, order: int) -> float:
    if order == 0:
        return 100.0
    if sample.started.tested == 0:
        return 0.0
    return 100 * float(_passing(order, _log_sums(sample.started, l10, np.array([shape])))[0])


def at_any_shape(sample: Sample, l10: float) -> float:
    sample = sample.started
    failures, longest = sample.failures, float(sample.lives[-1])
    failed_sum = float(sample.counts[sample.failed] @ np.log(sample.lives[sample.failed] / longest))

    def on(nodes: Floats) -> tuple[Floats, Floats]:
        shapes = np.exp(nodes)
        log_sums = _log_sums(sample, longest, shapes)
        log_density = (failures - 1) * nodes + shapes * failed_sum - failures * log_sums
        return log_density - log_density.max(), log_sums + shapes * math.log(longest / l10)

    low, high = _LOG_SHAPES
    if sample.entry_life is not None:
        low = math.log(_LEAST_SHAPE_WITH_LATE_ENTRY)
    while True:
        nodes = np.linspace(low, high, _ROUGH_NODES)
        inside = np.flatnonzero(on(nodes)[0] > -_NEGLIGIBLE_LOG_DENSITY)
        low, high = nodes[max(inside[0] - 1, 0)], nodes[min(inside[-1] + 1, _ROUGH_NODES - 1)]
        if inside.size > 4:
            break
    # The further L10 lies from the failures, the faster the gamma function changes with the shape.
    steepness = math.hypot(1, math.log(HAZARD_AT_L10 * sample.tested / failures))
    log_density, log_sums = on(np.linspace(low, high, _NODES * math.ceil(steepness / 2)))
    masses = np.exp(log_density)
    return 100 * min(float(masses @ _passing(failures, log_sums) / masses.sum()), 1.0)


def _passing(order: int, log_sums: Floats) -> Floats:
    return np.asarray(gammainc(order, HAZARD_AT_L10 * np.exp(np.minimum(log_sums, 600))))


def _log_sums(sample: Sample, unit: float, shapes: Floats) -> Floats:
    """ln Σ count·(t/unit)^β, less what each unit had run before it was watched."""
    longest = float(sample.lives[-1])
    log_lives = np.log(sample.lives) - math.log(longest)
    sums = []
    for some in np.array_split(shapes, 1 + shapes.size * log_lives.size // _VALUES_AT_ONCE):
        terms = np.exp(some[:, None] * log_lives)
        if sample.entry_life is not None:
            with np.errstate(divide="ignore"):
                terms *= -np.expm1(some[:, None] * np.log(sample.entry_life / sample.lives))
        sums.append(terms @ sample.counts)
    return np.asarray(np.log(np.concatenate(sums)) + shapes * math.log(longest / unit))

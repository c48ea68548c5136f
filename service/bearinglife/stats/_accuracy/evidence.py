"""What one test says about its true L10, at each Weibull shape."""

import math
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from scipy.special import digamma

from bearinglife.errors import InputError, NoFitError, require_positive
from bearinglife.stats._accuracy.grids import log_sum
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.likelihood import fit_weibull

LOG_SHAPES = np.linspace(math.log(0.05), math.log(100), 39)
LOG_K10 = math.log(-math.log(0.9))

_SHAPES = np.exp(LOG_SHAPES)
_VALUES_AT_ONCE = 2**18
_MOST_TYPICAL_ROWS = 500
_ZOOM = np.linspace(-1, 1, 9)
_ZOOMS = 9
_AROUND_PEAK = 1e-3 * np.sinh(np.linspace(-10, 10, 81))


@dataclass(frozen=True, eq=False)
class LifeEvidence:
    """All that accuracy needs of one test. Build it with `of` or `of_summary`.

    It depends on no model and on no other test, so it can be stored. It holds for any censoring
    and stopping rule: also for a running test, and for one with a single failure or none.

    Attributes
    ----------
    failures : int
    values : ndarray
        The likelihood in a compact form, which `LifeCurves` reads.

    Examples
    --------
    >>> unfailed = LifeEvidence.of(Sample.of([900], failed=[False], counts=[20]))
    >>> published = LifeEvidence.of_summary(tested=30, failures=6, l10=540, shape=1.8)
    >>> unfailed.failures, published.failures
    (0, 6)
    """

    # For each of LOG_SHAPES, the log likelihood integrated over ln L10; then, for each, the
    # likeliest ln L10; then, if some failures were found at inspections, the sample's rows.
    failures: int
    values: Floats

    @classmethod
    def of(cls, sample: Sample) -> "LifeEvidence":
        """The evidence of a test whose lives are known.

        Parameters
        ----------
        sample : Sample

        Returns
        -------
        LifeEvidence

        Raises
        ------
        NoFitError
            If no unit has run yet.
        """
        rows = _rows_of(sample)
        if not rows.size:
            raise NoFitError("No unit has run yet.", code="no_data")
        if sample.last_good is not None:
            return cls(sample.failures, np.concatenate((*_inspected_profile(rows), rows.ravel())))
        failures = sample.failures
        log_exposure = _log_exposure(rows, _SHAPES)
        likeliest = (LOG_K10 + log_exposure - math.log(max(failures, 1))) / _SHAPES
        marginal = np.zeros_like(_SHAPES)
        if failures:
            _, _, life, failed, counts = rows.T
            marginal += (failures - 1) * LOG_SHAPES + _SHAPES * (life @ (failed * counts))
            marginal -= failures * log_exposure
        return cls(failures, np.concatenate((marginal - marginal.max(), likeliest)))

    @classmethod
    def of_summary(
        cls, *, tested: int, failures: int, l10: float, shape: float, sudden_death: bool = False
    ) -> "LifeEvidence":
        """The evidence of a published result, by way of a typical sample with that result.

        Parameters
        ----------
        tested, failures : int
            The test is taken to have stopped at its last failure.
        l10, shape : float
            The raw maximum-likelihood fit; `summary_bounds` finds it from median-unbiased
            values. With one failure, `shape` is the one that was assumed.
        sudden_death : bool, optional
            The units ran in `failures` equal groups, each to its first failure.

        Returns
        -------
        LifeEvidence
        """
        require_positive(l10=l10, shape=shape)
        if not 1 <= failures <= tested or failures % 1 or tested % 1:
            raise InputError("failures must be a whole number from 1 to tested.")
        if sudden_death and tested % failures:
            raise InputError("In sudden death, tested must be a multiple of failures.")
        unit, unit_shape, unit_l10 = _typical_sample(int(tested), int(failures), sudden_death)
        log_lives = np.log(unit.lives / unit_l10) * (unit_shape / shape) + math.log(l10)
        if np.abs(log_lives).max() > 700:
            raise NoFitError(f"A shape of {shape:g} spreads the lives beyond any number.")
        return cls.of(Sample.of(np.exp(log_lives), unit.failed, unit.counts))


def inspection_rows(evidence: LifeEvidence) -> Floats:
    return evidence.values[2 * LOG_SHAPES.size :].reshape(-1, 5)


def inspected_log_likelihood(rows: Floats, shapes: Floats, log_l10s: Floats) -> Floats:
    """For each shape, at each ln L10 in its row of `log_l10s`."""
    _, sound, life, failed, counts = rows.T
    seen = failed * counts * (sound == life)
    column = shapes[:, None]
    log_rate = LOG_K10 - column * log_l10s
    total = seen.sum() * (np.log(column) + log_rate) + column * (seen @ life)
    total -= np.exp(np.minimum(log_rate + _log_exposure(rows, shapes)[:, None], 600))
    found = rows[sound < life]
    for part in _parts(found, log_l10s.size):
        log_hazard = log_rate[..., None] + _log_rise(part[:, 1], part[:, 2], shapes)[:, None]
        bounded = np.clip(log_hazard, -30, 30)
        log_share = np.log(-np.expm1(-np.exp(bounded))) + np.minimum(log_hazard - bounded, 0)
        total += log_share @ part[:, 4]
    return np.asarray(total)


def _rows_of(sample: Sample) -> Floats:
    """Columns: ln entry, ln of the last life known sound, ln life, failed, count."""
    entry = np.zeros_like(sample.lives) if sample.entry_life is None else sample.entry_life
    sound = sample.lives if sample.last_good is None else np.fmin(sample.lives, sample.last_good)
    with np.errstate(divide="ignore"):
        logs = np.log([entry, sound, sample.lives])
    return np.asarray(np.column_stack((*logs, sample.failed, sample.counts))[logs[0] < logs[2]])


def _log_rise(log_start: Floats, log_end: Floats, shapes: Floats) -> Floats:
    """ln(end^β − start^β), with a row for each shape."""
    column = shapes[:, None]
    return np.asarray(column * log_end + np.log(-np.expm1(column * (log_start - log_end))))


def _log_exposure(rows: Floats, shapes: Floats) -> Floats:
    """ln Σ count·(sound^β − entry^β), for each shape."""
    total = np.full(shapes.size, -np.inf)
    for part in _parts(rows[rows[:, 0] < rows[:, 1]], shapes.size):
        terms = _log_rise(part[:, 0], part[:, 1], shapes) + np.log(part[:, 4])
        total = np.logaddexp(total, log_sum(terms, 1))
    return total


def _parts(rows: Floats, values_per_row: int) -> list[Floats]:
    size = max(1, _VALUES_AT_ONCE // values_per_row)
    return [rows[start : start + size] for start in range(0, len(rows), size)]


def _inspected_profile(rows: Floats) -> tuple[Floats, Floats]:
    """With inspections there is no closed form: find each peak on a shrinking grid, and sum."""
    entry, sound, life, _, counts = rows.T
    middle = np.average(life, weights=counts)
    if not (entry < sound).any():
        # Every unit failed before it was first seen: the L10 has only an upper limit.
        return np.zeros_like(_SHAPES), np.full_like(_SHAPES, middle)
    peaks = np.full_like(_SHAPES, middle)
    reach = np.ptp(np.concatenate((life, sound[entry < sound]))) + 25 / _SHAPES
    for _ in range(_ZOOMS):
        grid = peaks[:, None] + reach[:, None] * _ZOOM
        best = inspected_log_likelihood(rows, _SHAPES, grid).argmax(axis=1)
        peaks, reach = grid[np.arange(_SHAPES.size), best], reach / 4
    heights = inspected_log_likelihood(rows, _SHAPES, peaks[:, None] + _AROUND_PEAK)
    marginal = log_sum(heights + np.log(np.gradient(_AROUND_PEAK)), 1)
    return marginal - marginal.max(), peaks


@lru_cache(maxsize=1024)
def _typical_sample(tested: int, failures: int, sudden_death: bool) -> tuple[Sample, float, float]:
    """The expected order statistics of exponential lives, with their fitted shape and L10."""
    if failures == 1:
        sample = Sample.of([1, 1], [1, 0], [1, tested - 1]) if tested > 1 else Sample.of([1])
        return sample, 1.0, tested * math.exp(LOG_K10)
    # Very many failures share rows, each at the middle of its ranks.
    edges = np.linspace(0, failures, min(failures, _MOST_TYPICAL_ROWS) + 1).round()
    ranks, counts = (edges[1:] + edges[:-1] + 1) / 2, np.diff(edges)
    at_risk = failures if sudden_death else tested
    lives = digamma(at_risk + 1) - digamma(at_risk + 1 - ranks)
    if sudden_death:
        stopped, unfailed = lives, counts * (tested // failures - 1)
    else:
        stopped, unfailed = lives[-1:], np.array([tested - failures])
    kept = np.concatenate((counts, unfailed)) > 0
    sample = Sample.of(
        np.concatenate((lives, stopped))[kept],
        np.repeat([1, 0], [lives.size, stopped.size])[kept],
        np.concatenate((counts, unfailed))[kept],
    )
    fit = fit_weibull(sample)
    return sample, fit.shape, fit.scale * math.exp(LOG_K10 / fit.shape)

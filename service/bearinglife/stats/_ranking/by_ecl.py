"""Ranking life models by their mean ECL over the same campaigns."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import ClassVar

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from bearinglife.errors import InputError
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import block_generator

_TIE = 1e-9
_CELLS_PER_BLOCK = 200_000


@dataclass(frozen=True)
class EclStanding:
    """One line of a ranking by ECL.

    Attributes
    ----------
    model : str
    rank : int
    mean_ecl : float
        In percent.
    mean_ecl_interval : tuple of float
        Its 90 % interval.
    probability_best : float
        The share of resamples in which it has the highest mean ECL.
    separated_from_next : bool or None
        Whether it clearly beats the next model; None for the last.
    separated_from : tuple of str
        The lower models that it clearly beats.
    median_ratio, rms_log_ratio : float
        The median of calculated over tested L10, and the root mean square of its logarithm.
    FEWEST_DIFFERING : int
        Two models are separated only if their scores differ on this many campaigns.
    """

    # With fewer, two equally good models would have every difference on one side more often than
    # the 10 % that the test allows: 2^(1 − n) is 12.5 % at n = 4.
    FEWEST_DIFFERING: ClassVar[int] = 5

    model: str
    rank: int
    mean_ecl: float
    mean_ecl_interval: tuple[float, float]
    probability_best: float
    separated_from_next: bool | None
    separated_from: tuple[str, ...]
    median_ratio: float
    rms_log_ratio: float


def rank_by_ecl(
    names: Sequence[str], ecl: ArrayLike, life_ratio: ArrayLike, *, seed: int = 0
) -> list[EclStanding]:
    """Say which life model is the safest to rate with: order the models by mean ECL.

    The ECL rewards a life that is safely short. For which model is right, see `rank_by_accuracy`.

    Campaigns are resampled, alike for all models. Two models are separated where the 90 %
    interval of their paired difference excludes 0. The intervals are percentile intervals at the
    level Φ(−√(n/(n−1))·t(0.95, n−1)), which makes up for the narrowness of resampling in small
    samples.

    Parameters
    ----------
    names : sequence of str
        The models.
    ecl : array_like
        In percent, with a row for each campaign and a column for each model; see `ecl_scores`.
    life_ratio : array_like
        Calculated L10 over tested L10,50, laid out alike. It breaks ties.
    seed : int, optional

    Returns
    -------
    list of EclStanding
        The highest mean ECL first.

    Examples
    --------
    >>> ecl = [[10, 80], [0, 55], [35, 90], [5, 40], [20, 100], [0, 65]]
    >>> first, second = rank_by_ecl(["long", "safe"], ecl, [[1.6, 0.8]] * 6)
    >>> first.model, round(first.mean_ecl, 1), first.separated_from
    ('safe', 71.7, ('long',))
    """
    scores, ratios = np.asarray(ecl, dtype=float), np.asarray(life_ratio, dtype=float)
    _check(names, scores, ratios)
    means = scores.mean(axis=0)
    errors = np.sqrt(np.mean(np.log(ratios) ** 2, axis=0))
    order = sorted(range(len(names)), key=lambda m: (-round(means[m], 9), errors[m], names[m]))
    resampled = _resampled_means(scores, seed)
    tail = _interval_tail(len(scores))
    # One campaign says nothing about the next.
    intervals = (
        np.clip(np.quantile(resampled, [tail, 1 - tail], axis=0).T, 0, 100)
        if len(scores) > 1
        else np.tile([0.0, 100.0], (len(names), 1))
    )
    is_best = resampled >= resampled.max(axis=1, keepdims=True) - _TIE
    probability_best = (is_best / is_best.sum(axis=1, keepdims=True)).mean(axis=0)

    ranked = []
    for place, model in enumerate(order, start=1):
        lower = order[place:]
        differing = (np.abs(scores[:, [model]] - scores[:, lower]) > _TIE).sum(axis=0)
        least_lead = np.quantile(resampled[:, [model]] - resampled[:, lower], tail, axis=0)
        beats = (least_lead > _TIE) & (differing >= EclStanding.FEWEST_DIFFERING)
        ranked.append(
            EclStanding(
                model=names[model],
                rank=place,
                mean_ecl=float(means[model]),
                mean_ecl_interval=(float(intervals[model, 0]), float(intervals[model, 1])),
                probability_best=float(probability_best[model]),
                separated_from_next=bool(beats[0]) if lower else None,
                separated_from=tuple(names[m] for m, won in zip(lower, beats, strict=True) if won),
                median_ratio=float(np.median(ratios[:, model])),
                rms_log_ratio=float(errors[model]),
            )
        )
    return ranked


def _check(names: Sequence[str], scores: Floats, ratios: Floats) -> None:
    if scores.ndim != 2 or scores.size == 0 or scores.shape[1] != len(names):
        raise InputError("ecl needs a row for each campaign and a column for each name.")
    if not np.all((scores >= 0) & (scores <= 100)):
        raise InputError("ecl must lie between 0 and 100.")
    if ratios.shape != scores.shape or not np.all(np.isfinite(ratios) & (ratios > 0)):
        raise InputError("life_ratio needs a finite number above 0 for each ecl.")


def _interval_tail(campaigns: int) -> float:
    if campaigns < 2:
        return 0.0
    widened = math.sqrt(campaigns / (campaigns - 1)) * special.stdtrit(campaigns - 1, 0.95)
    return float(special.ndtr(-widened))


def _resampled_means(scores: Floats, seed: int) -> Floats:
    campaigns = len(scores)
    resamples = 10_000 if campaigns <= 200 else 2_000
    per_block = max(1, _CELLS_PER_BLOCK // campaigns)
    blocks = []
    for block, start in enumerate(range(0, resamples, per_block)):
        size = min(per_block, resamples - start)
        picks = block_generator(seed, block).integers(campaigns, size=(size, campaigns))
        picks += np.arange(size)[:, None] * campaigns
        counts = np.bincount(picks.ravel(), minlength=picks.size).reshape(picks.shape)
        blocks.append(counts.astype(float) @ scores / campaigns)
    return np.concatenate(blocks)

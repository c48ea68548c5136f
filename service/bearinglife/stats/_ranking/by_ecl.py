"""Ranking life models by their mean ECL over the same campaigns."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from bearinglife.errors import InputError
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._numerics.simulation import block_generator

# With fewer, two equally good models would have every difference on one side more often than
# the 10 % that the test allows: 2^(1 − n) is 12.5 % at n = 4.
MIN_DIFFERING_CAMPAIGNS = 5
_TIE = 1e-9
_CELLS_PER_BLOCK = 200_000


@dataclass(frozen=True)
class RankedModel:
    """One line of a ranking. `separated_from` names the lower models that it clearly beats."""

    model: str
    rank: int
    mean_ecl: float
    mean_ecl_interval: tuple[float, float]
    probability_best: float
    separated_from_next: bool | None
    separated_from: tuple[str, ...]
    median_ratio: float
    rms_log_ratio: float


def rank_models(
    names: Sequence[str], ecl: ArrayLike, life_ratio: ArrayLike, *, seed: int = 0
) -> list[RankedModel]:
    """Order models by mean ECL, and ties by the root mean square of ln(Lcalc / L10,50).

    `ecl` and `life_ratio` (Lcalc / L10,50) have a row for each campaign and a column for each
    model. Campaigns are resampled, alike for all models. Two models are separated where the
    90 % interval of their paired difference excludes 0. The intervals are percentile intervals
    at the level Φ(−√(n/(n−1))·t(0.95, n−1)), which makes up for the narrowness of resampling in
    small samples.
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
        beats = (least_lead > _TIE) & (differing >= MIN_DIFFERING_CAMPAIGNS)
        ranked.append(
            RankedModel(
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

"""Several tests as one sample."""

from collections.abc import Sequence

import numpy as np

from bearinglife.errors import InputError
from bearinglife.stats._bounds.conditional import conditional_bounds
from bearinglife.stats._bounds.query import Query
from bearinglife.stats._bounds.weibull import STANDARD_LEVELS, WeibullBounds
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import life_from_log
from bearinglife.stats._weibull.likelihood import fit_weibull


def merged(samples: Sequence[Sample], references: Sequence[float]) -> Sample:
    """Every unit of samples with exact lives, each life divided by its sample's reference."""
    if not samples:
        raise InputError("A pool needs at least one sample.")
    for sample in samples:
        sample.refuse_late_entry("Pooling")
    pairs = zip(samples, references, strict=True)
    return Sample.of(
        np.concatenate([sample.lives / reference for sample, reference in pairs]),
        np.concatenate([sample.failed for sample in samples]),
        np.concatenate([sample.counts for sample in samples]),
    )


def pooled_bounds(pool: Sample, percentiles: Sequence[float], *, exact: bool) -> WeibullBounds:
    """Conditional bounds of merged tests. `exact`: each of them stopped at failures.

    The pool's suspensions then look irregular, but they still move with the lives under any
    change of shape and scale, which is all that Lawless's argument needs.
    """
    fit, levels = fit_weibull(pool), STANDARD_LEVELS
    query = Query(levels, tuple((p, level) for p in percentiles for level in levels))
    found = conditional_bounds(pool, fit.shape, query, exact=exact)
    rows = found.log_lives.reshape(len(percentiles), len(levels)).tolist()
    life = {
        percent: dict(zip(levels, map(life_from_log, row), strict=True))
        for percent, row in zip(percentiles, rows, strict=True)
    }
    shape = dict(zip(levels, found.shapes.tolist(), strict=True))
    return WeibullBounds(fit, "conditional", exact, shape, life)

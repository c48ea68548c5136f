"""Several tests as one sample."""

from collections.abc import Sequence

import numpy as np

from bearinglife.errors import InputError, NoFitError, require_positive
from bearinglife.stats._bounds.conditional import conditional_bounds
from bearinglife.stats._bounds.query import Query
from bearinglife.stats._bounds.weibull import STANDARD_LEVELS, WeibullBounds
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._weibull.distribution import life_from_log, require_percent
from bearinglife.stats._weibull.likelihood import fit_weibull


def pool_samples(samples: Sequence[Sample], references: Sequence[float] | None = None) -> Sample:
    """Every unit of several tests as one sample.

    Parameters
    ----------
    samples : sequence of Sample
        Tests with exact lives and no late entry.
    references : sequence of float, optional
        For each test, the life by which to divide its lives. By default they stay as they are.

    Returns
    -------
    Sample

    Examples
    --------
    >>> pool_samples([Sample.of([10, 30]), Sample.of([400])], [10, 200]).lives.tolist()
    [1.0, 2.0, 3.0]
    """
    references = [1.0] * len(samples) if references is None else references
    if not samples or len(references) != len(samples):
        raise InputError("A pool needs at least one sample, and one reference for each.")
    pairs = list(zip(samples, references, strict=True))
    for sample, reference in pairs:
        require_positive(references=reference)
        sample.refuse_late_entry("Pooling")
        if sample.last_good is not None:
            raise NoFitError(
                "Pooling takes exact lives, not inspection data.", code="not_applicable"
            )
    return Sample.of(
        np.concatenate([sample.lives / reference for sample, reference in pairs]),
        np.concatenate([sample.failed for sample in samples]),
        np.concatenate([sample.counts for sample in samples]),
    )


def pooled_bounds(
    samples: Sequence[Sample],
    *,
    percentiles: Sequence[float] = (10,),
    stopped_at_time: bool = False,
) -> WeibullBounds:
    """Fit several tests of one distribution as one sample, with conditional bounds.

    They are exact if each test stopped at failures, although the suspensions of the pool then
    look irregular. Those still move with the lives under any change of shape and scale, which is
    all that Lawless's argument needs.

    Parameters
    ----------
    samples : sequence of Sample
        Tests with exact lives on one scale.
    percentiles : sequence of float
        The lives to bound, in percent failed.
    stopped_at_time : bool
        Declares that some test only happens to look as if it stopped at a failure.

    Returns
    -------
    WeibullBounds

    Examples
    --------
    >>> tests = [Sample.of([1.1, 1.9, 1.9], [1, 1, 0]), Sample.of([0.8, 2.6, 2.6], [1, 1, 0])]
    >>> found = pooled_bounds(tests)
    >>> found.exact, round(found.fit.shape, 1)
    (True, 2.3)
    """
    for percent in percentiles:
        require_percent("percentiles", percent)
    pool, levels = pool_samples(samples), STANDARD_LEVELS
    fit = fit_weibull(pool)
    stopped = not stopped_at_time and all(sample.stops_at_failures for sample in samples)
    query = Query(levels, tuple((p, level) for p in percentiles for level in levels))
    found = conditional_bounds(pool, fit.shape, query, exact=stopped)
    rows = found.log_lives.reshape(len(percentiles), len(levels)).tolist()
    life = {
        percent: dict(zip(levels, map(life_from_log, row), strict=True))
        for percent, row in zip(percentiles, rows, strict=True)
    }
    shape = dict(zip(levels, found.shapes.tolist(), strict=True))
    exact = stopped and not any(sample.heavily_tied for sample in samples)
    return WeibullBounds(fit, "conditional", exact, shape, life)

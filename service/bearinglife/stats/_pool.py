"""Several tests as one sample."""

from collections.abc import Sequence

import numpy as np

from bearinglife.errors import InputError
from bearinglife.stats._sample import Sample


def merged(samples: Sequence[Sample], references: Sequence[float]) -> Sample:
    """Every unit of samples with exact lives, each life divided by its sample's reference."""
    if not samples:
        raise InputError("A pool needs at least one sample.")
    pairs = zip(samples, references, strict=True)
    return Sample.of(
        np.concatenate([sample.lives / reference for sample, reference in pairs]),
        np.concatenate([sample.failed for sample in samples]),
        np.concatenate([sample.counts for sample in samples]),
    )

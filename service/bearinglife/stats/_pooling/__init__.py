"""Several tests as one sample."""

from bearinglife.stats._pooling.pool import pool_samples, pooled_bounds
from bearinglife.stats._pooling.relative_lives import (
    RelativeLives,
    pool_relative_lives,
    poolable_group_size,
)

__all__ = [
    "RelativeLives",
    "pool_relative_lives",
    "pool_samples",
    "poolable_group_size",
    "pooled_bounds",
]

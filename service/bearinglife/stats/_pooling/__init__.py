"""Several tests as one sample."""

from bearinglife.stats._pooling.relative_lives import RelativeLives, pool_relative_lives

__all__ = ["RelativeLives", "pool_relative_lives"]

"""Comparing tests."""

from bearinglife.stats._comparison.equality import (
    Comparison,
    EqualityTest,
    PairRatio,
    compare_samples,
)

__all__ = ["Comparison", "EqualityTest", "PairRatio", "compare_samples"]

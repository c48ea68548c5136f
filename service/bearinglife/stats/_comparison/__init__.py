"""Comparing tests."""

from bearinglife.stats._comparison.equality import (
    Comparison,
    Homogeneity,
    check_homogeneity,
    compare_samples,
)
from bearinglife.stats._comparison.ratios import EqualityTest, PairRatio

__all__ = [
    "Comparison",
    "EqualityTest",
    "Homogeneity",
    "PairRatio",
    "check_homogeneity",
    "compare_samples",
]

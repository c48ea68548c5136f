"""The Experimental Conformity Level."""

from bearinglife.stats._conformity.ecl import (
    Conformity,
    EclCeiling,
    EclScores,
    conformity,
    ecl_ceiling,
    ecl_scores,
)

__all__ = ["Conformity", "EclCeiling", "EclScores", "conformity", "ecl_ceiling", "ecl_scores"]

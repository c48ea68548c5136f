"""Which life model is right, and by how much it is off."""

from bearinglife.stats._accuracy.curves import LifeCurves
from bearinglife.stats._accuracy.evidence import LifeEvidence
from bearinglife.stats._accuracy.forecast import forecast_l10
from bearinglife.stats._accuracy.next_test import CandidateWorth, weigh_candidates
from bearinglife.stats._accuracy.ranking import AccuracyRanking, ModelAccuracy, rank_by_accuracy
from bearinglife.stats._accuracy.shapes import ShapeSpread
from bearinglife.stats._accuracy.trends import Trend, fit_trend

__all__ = [
    "AccuracyRanking",
    "CandidateWorth",
    "LifeCurves",
    "LifeEvidence",
    "ModelAccuracy",
    "ShapeSpread",
    "Trend",
    "fit_trend",
    "forecast_l10",
    "rank_by_accuracy",
    "weigh_candidates",
]

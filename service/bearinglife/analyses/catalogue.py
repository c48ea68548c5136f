"""One class for each kind of job: its request, what it loads, what it computes and saves."""

from typing import Any

from bearinglife.analyses.base import StoredSimulation
from bearinglife.analyses.calculators import PlanAnalysis, ReliabilityAnalysis
from bearinglife.analyses.comparison import ComparisonAnalysis
from bearinglife.analyses.fit import FitAnalysis
from bearinglife.analyses.pooling import PoolingAnalysis
from bearinglife.analyses.ranking import RankingAnalysis
from bearinglife.analyses.recalibration import RecalibrationAnalysis
from bearinglife.analyses.scoring import Scoring
from bearinglife.jobs.runner import JobKind

RANKING = RankingAnalysis()

# A line here gives the kind its route under /analyses and its place in the OpenAPI document.
ANALYSES: dict[str, StoredSimulation[Any, Any]] = {
    "recalibration": RecalibrationAnalysis(),
    "comparison": ComparisonAnalysis(),
    "pooling": PoolingAnalysis(),
    "plan": PlanAnalysis(),
    "reliability": ReliabilityAnalysis(),
}

JOB_KINDS: dict[str, JobKind] = {
    "fit": FitAnalysis(),
    "scoring": Scoring(),
    "ranking": RANKING,
    **ANALYSES,
}

"""One class for each kind of job: its request, what it loads, what it computes and saves."""

from typing import Any

from bearinglife.analyses.base import Analysis
from bearinglife.analyses.comparison.job import ComparisonAnalysis
from bearinglife.analyses.plan.job import PlanAnalysis
from bearinglife.analyses.pooling.job import PoolingAnalysis
from bearinglife.analyses.recalibration.job import RecalibrationAnalysis
from bearinglife.analyses.reliability.job import ReliabilityAnalysis

# A line here gives the kind its route under /analyses and its place in the OpenAPI document.
ANALYSES: dict[str, Analysis[Any, Any]] = {
    "recalibration": RecalibrationAnalysis(),
    "comparison": ComparisonAnalysis(),
    "pooling": PoolingAnalysis(),
    "plan": PlanAnalysis(),
    "reliability": ReliabilityAnalysis(),
}

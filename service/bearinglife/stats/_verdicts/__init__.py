"""Does a test meet its requirement?"""

from bearinglife.stats._verdicts.boundary import StoppingBoundary, StoppingPlan, stopping_boundary
from bearinglife.stats._verdicts.evidence import confidence_in_life
from bearinglife.stats._verdicts.judging import judge_requirement
from bearinglife.stats._verdicts.schedule import RigSchedule
from bearinglife.stats._verdicts.verdict import Verdict, verdict_from_bounds

__all__ = [
    "RigSchedule",
    "StoppingBoundary",
    "StoppingPlan",
    "Verdict",
    "confidence_in_life",
    "judge_requirement",
    "stopping_boundary",
    "verdict_from_bounds",
]

"""Lives at high reliability, as a stored analysis."""

from bearinglife.analyses.base import Analysis
from bearinglife.analyses.reliability.compute import reliability
from bearinglife.analyses.reliability.schemas import ReliabilityRequest, ReliabilityResult
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.stats import Simulation


class ReliabilityAnalysis(Analysis[ReliabilityRequest, ReliabilityResult]):
    """Lives at high reliability, and the life of a system of bearings."""

    request_type = ReliabilityRequest
    result_type = ReliabilityResult

    def prepare(
        self, step: Step, request: ReliabilityRequest, inputs: Inputs
    ) -> Simulation[ReliabilityResult]:
        return Simulation.finished(reliability(request))

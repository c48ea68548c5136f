"""Analyses that read no stored data."""

from bearinglife.analyses.base import StoredSimulation
from bearinglife.analyses.inputs import Inputs
from bearinglife.calculations.plan import prepare_plan
from bearinglife.calculations.reliability import reliability
from bearinglife.jobs.lease import Step
from bearinglife.schemas.plan import PlanRequest, PlanResult
from bearinglife.schemas.reliability import ReliabilityRequest, ReliabilityResult
from bearinglife.stats import Simulation


class PlanAnalysis(StoredSimulation[PlanRequest, PlanResult]):
    """Plan a test: what a design will show, or the smallest designs that reach a target."""

    request_type = PlanRequest
    result_type = PlanResult

    def prepare(self, step: Step, request: PlanRequest, inputs: Inputs) -> Simulation[PlanResult]:
        return prepare_plan(request)


class ReliabilityAnalysis(StoredSimulation[ReliabilityRequest, ReliabilityResult]):
    """Lives at high reliability, and the life of a system of bearings."""

    request_type = ReliabilityRequest
    result_type = ReliabilityResult

    def prepare(
        self, step: Step, request: ReliabilityRequest, inputs: Inputs
    ) -> Simulation[ReliabilityResult]:
        return Simulation.finished(reliability(request))

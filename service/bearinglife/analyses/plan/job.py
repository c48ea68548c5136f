"""Analyses that read no stored data."""

from bearinglife.analyses.base import Analysis
from bearinglife.analyses.plan.compute import prepare_plan
from bearinglife.analyses.plan.schemas import PlanRequest, PlanResult
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.stats import Simulation


class PlanAnalysis(Analysis[PlanRequest, PlanResult]):
    """Plan a test: what a design will show, or the smallest designs that reach a target."""

    request_type = PlanRequest
    result_type = PlanResult

    def prepare(self, step: Step, request: PlanRequest, inputs: Inputs) -> Simulation[PlanResult]:
        return prepare_plan(request)

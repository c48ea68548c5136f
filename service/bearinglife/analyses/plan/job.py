"""Planning a test, as a stored analysis."""

from bearinglife.analyses.base import Analysis, FormSection
from bearinglife.analyses.plan.compute import prepare_plan
from bearinglife.analyses.plan.schemas import PlanRequest, PlanResult
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.stats import Simulation


class PlanAnalysis(Analysis[PlanRequest, PlanResult]):
    """Plan a test: what a design will show, or the smallest designs that reach a target."""

    request_type = PlanRequest
    result_type = PlanResult
    title = "Test plan"
    button = "Plan the test"
    form = (
        FormSection(
            "What will this design show?",
            "tested failures groups group_size",
            note="Give bearings and failures, or groups and their size.",
        ),
        FormSection(
            "Or: which design reaches a target?",
            "min_expected_ecl min_probability max_bound_ratio max_tested",
            note="Leave the design empty, and give one target or more.",
            changes={
                "min_expected_ecl": {"label": "Expected ECL of at least (%)"},
                "min_probability": {
                    "label": "Chance of the target ECL",
                    "help": "At least; from 0 to 1.",
                },
                "max_bound_ratio": {"label": "L10,95 / L10,5 of at most"},
                "max_tested": {"label": "Most bearings"},
            },
        ),
        FormSection("Assumptions", "shape rigs target_ecl label"),
        FormSection("More options", "runs seed", folded=True),
    )

    def prepare(self, step: Step, request: PlanRequest, inputs: Inputs) -> Simulation[PlanResult]:
        return prepare_plan(request)

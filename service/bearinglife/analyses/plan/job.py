"""Planning a test, as a stored analysis."""

from bearinglife.analyses.base import Analysis, FormSection
from bearinglife.analyses.plan.compute import prepare_plan
from bearinglife.analyses.plan.schemas import PlanRequest, PlanResult
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.stats import Simulation


class PlanAnalysis(Analysis[PlanRequest, PlanResult]):
    """Plan a test: demonstrate a life, see what a design will show, or find the smallest."""

    request_type = PlanRequest
    result_type = PlanResult
    title = "Test plan"
    button = "Plan the test"
    form = (
        FormSection("The test", "tested failures shape"),
        FormSection(
            "Demonstrate a required life",
            "required_life percentile confidence test_time",
            note="Give the bearings above or the test time here, and the plan finds the other.",
        ),
        FormSection(
            "Or: what will this design show?",
            "groups group_size rigs target_ecl",
            note="Give bearings and failures above, or groups and their size here.",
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
        FormSection("More options", "label runs seed", folded=True),
    )

    def prepare(self, step: Step, request: PlanRequest, inputs: Inputs) -> Simulation[PlanResult]:
        return prepare_plan(request)

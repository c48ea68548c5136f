"""Choosing the next test from the stored campaigns."""

from typing import get_args

from sqlalchemy import Connection

from bearinglife.analyses.base import CAMPAIGNS, Analysis, FormSection
from bearinglife.analyses.forecast.job import CONDITIONS
from bearinglife.analyses.next_test.compute import next_test, trials_of
from bearinglife.analyses.next_test.schemas import NextTestRequest, NextTestResult
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.models import queries as models
from bearinglife.models.selection import pin_selection
from bearinglife.rankings.record import complete_record
from bearinglife.stats import Simulation

_VARIED = get_args(NextTestRequest.model_fields["vary"].annotation)
_LABELS = {name: Conditions.model_fields[name].title for name in _VARIED}


class NextTestAnalysis(Analysis[NextTestRequest, NextTestResult]):
    """Find the conditions that would best tell the leading models apart, and their rig hours."""

    request_type = NextTestRequest
    result_type = NextTestResult
    title = "Next test"
    button = "Weigh the candidates"
    form = (
        FormSection("", "bearing_type material tested failures sudden_death longest_hours label"),
        FormSection(
            "Candidates",
            "vary values supplied_l10 life_unit",
            changes={"vary": {"choices": _LABELS, "placeholder": _LABELS["load_ratio"]}},
        ),
        *CONDITIONS,
        FormSection("Models", "models"),
        CAMPAIGNS,
    )

    def pin(self, connection: Connection, request: NextTestRequest) -> Inputs:
        return pin_selection(connection, request.filter, request.models)

    def check(self, connection: Connection, request: NextTestRequest, inputs: Inputs) -> None:
        trials_of(request)

    def prepare(
        self, step: Step, request: NextTestRequest, inputs: Inputs
    ) -> Simulation[NextTestResult]:
        campaigns, candidates = complete_record(step, inputs)
        with step.service.engine.connect() as connection:
            definitions = models.load_catalogue(connection).definitions
        return Simulation.finished(next_test(campaigns, candidates, definitions, request))

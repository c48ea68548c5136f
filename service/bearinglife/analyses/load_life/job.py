"""Fitting life against load over stored campaigns."""

from typing import ClassVar

from sqlalchemy import Connection

from bearinglife.analyses.base import CAMPAIGNS, Analysis, FormSection
from bearinglife.analyses.load_life.compute import prepare_load_life
from bearinglife.analyses.load_life.schemas import LoadLifeRequest, LoadLifeResult
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.models.selection import load_campaigns, pin_selection, require_affordable
from bearinglife.stats import Simulation


class LoadLifeAnalysis(Analysis[LoadLifeRequest, LoadLifeResult]):
    """How does life fall with load, and what is L10 at another load?"""

    request_type = LoadLifeRequest
    result_type = LoadLifeResult
    title = "Life against load"
    button = "Fit"
    form = (
        CAMPAIGNS,
        FormSection("Options", "against at label failure_mode"),
        FormSection("More options", "life_unit runs seed", folded=True),
    )
    figures: ClassVar = {"load_life": "bearinglife.plots.load_life:load_life_plot"}

    def check(self, connection: Connection, request: LoadLifeRequest, inputs: Inputs) -> None:
        require_affordable(connection, inputs, request.runs)

    def pin(self, connection: Connection, request: LoadLifeRequest) -> Inputs:
        return pin_selection(connection, request.filter, [])

    def prepare(
        self, step: Step, request: LoadLifeRequest, inputs: Inputs
    ) -> Simulation[LoadLifeResult]:
        with step.service.engine.connect() as connection:
            campaigns = load_campaigns(connection, inputs)
        return prepare_load_life(campaigns, request)

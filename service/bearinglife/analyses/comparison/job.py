"""Comparing stored campaigns."""

from typing import ClassVar

from sqlalchemy import Connection

from bearinglife.analyses.base import CAMPAIGNS, Analysis, FormSection
from bearinglife.analyses.comparison.compute import prepare_comparison
from bearinglife.analyses.comparison.schemas import ComparisonRequest, ComparisonResult
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.models.selection import load_campaigns, pin_selection, require_affordable
from bearinglife.stats import Simulation


class ComparisonAnalysis(Analysis[ComparisonRequest, ComparisonResult]):
    """Do these campaigns share a shape, and do their L10 differ?"""

    request_type = ComparisonRequest
    result_type = ComparisonResult
    title = "Comparison"
    button = "Compare"
    form = (
        CAMPAIGNS,
        FormSection("Options", "label significance failure_mode load_exponent"),
        FormSection("More options", "life_unit runs seed", folded=True),
    )
    figures: ClassVar = {
        "weibull": "bearinglife.plots.weibull:comparison_plot",
        "l10": "bearinglife.plots.comparison:life_bounds_plot",
    }

    def check(self, connection: Connection, request: ComparisonRequest, inputs: Inputs) -> None:
        require_affordable(connection, inputs, request.runs)

    def pin(self, connection: Connection, request: ComparisonRequest) -> Inputs:
        return pin_selection(connection, request.filter, [])

    def prepare(
        self, step: Step, request: ComparisonRequest, inputs: Inputs
    ) -> Simulation[ComparisonResult]:
        with step.service.engine.connect() as connection:
            campaigns = load_campaigns(connection, inputs)
        return prepare_comparison(campaigns, request)

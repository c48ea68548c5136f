"""A forecast from the stored campaigns."""

from collections.abc import Mapping
from typing import ClassVar

from sqlalchemy import Connection

from bearinglife.analyses.base import CAMPAIGNS, Analysis, FormSection
from bearinglife.analyses.forecast.compute import forecast
from bearinglife.analyses.forecast.schemas import ForecastRequest, ForecastResult
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import Problem
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.models import queries as models
from bearinglife.models.compute.predictions import predict
from bearinglife.models.schemas.model import PredictionResult
from bearinglife.models.selection import pin_selection
from bearinglife.rankings.compute.accuracy import Curves
from bearinglife.rankings.record import complete_record
from bearinglife.schemas.common import refusal
from bearinglife.stats import Simulation

_USUAL = ("speed_rpm", "load_ratio", "dynamic_load_rating_n", "radial_load_n", "axial_load_n")
CONDITIONS = (
    FormSection("Load and speed", " ".join(f"conditions.{name}" for name in _USUAL)),
    FormSection(
        "More conditions",
        " ".join(f"conditions.{name}" for name in Conditions.model_fields if name not in _USUAL),
        folded=True,
    ),
)


class ForecastAnalysis(Analysis[ForecastRequest, ForecastResult]):
    """Find the life that a model's record supports, for a bearing that you have not tested."""

    request_type = ForecastRequest
    result_type = ForecastResult
    title = "Forecast"
    button = "Forecast"
    form = (
        FormSection("", "model bearing_type material calculated_l10 life_unit label"),
        *CONDITIONS,
        CAMPAIGNS,
    )
    figures: ClassVar = {"forecast": "bearinglife.plots.forecast:forecast_plot"}

    def pin(self, connection: Connection, request: ForecastRequest) -> Inputs:
        return pin_selection(connection, request.filter, [request.model], "model")

    def check(self, connection: Connection, request: ForecastRequest, inputs: Inputs) -> None:
        if request.calculated_l10 is None:
            _calculate(connection, request)

    def prepare(
        self, step: Step, request: ForecastRequest, inputs: Inputs
    ) -> Simulation[ForecastResult]:
        life, unit, warnings = request.calculated_l10, request.life_unit, []
        if life is None:
            with step.service.engine.connect() as connection:
                calculated = _calculate(connection, request)
            life, unit, warnings = calculated.l10, calculated.life_unit, calculated.warnings
        campaigns, candidates = complete_record(step, inputs)
        bearing = request.as_campaign(request.conditions, {})
        result = forecast(
            campaigns, Curves.of(campaigns), candidates, bearing, request.model, life, unit
        )
        result.label = request.label
        result.warnings += warnings
        return Simulation.finished(result)


def forecast_each(
    step: Step, inputs: Inputs, bearing: Campaign, calculated_l10: Mapping[str, float]
) -> dict[str, ForecastResult]:
    """By model, for its life in the bearing's unit. `inputs` must hold these models."""
    campaigns, candidates = complete_record(step, inputs)
    curves = Curves.of(campaigns)
    return {
        model: forecast(campaigns, curves, candidates, bearing, model, life, bearing.life_unit)
        for model, life in calculated_l10.items()
    }


def _calculate(connection: Connection, request: ForecastRequest) -> PredictionResult:
    catalogue = models.load_catalogue(connection)
    supplier = catalogue.supplier(request.model)
    if supplier and supplier not in request.predicted_l10:
        message = f"is needed, since the lives of {supplier} are supplied and not calculated here"
        raise refusal([Problem(message, "calculated_l10")])
    bearing = request.as_campaign(request.conditions, request.predicted_l10)
    return predict(request.model, bearing, catalogue.definitions)

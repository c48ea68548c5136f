"""Recalibrating a model's load-life exponent on stored campaigns, and saving the new model."""

from typing import ClassVar

from sqlalchemy import Connection

from bearinglife.analyses.base import CAMPAIGNS, Analysis, FormSection
from bearinglife.analyses.recalibration.compute import (
    leave_one_out_exponents,
    prepare_recalibration,
    recalibrated_model,
)
from bearinglife.analyses.recalibration.schemas import RecalibrationRequest, RecalibrationResult
from bearinglife.analyses.schemas import StoredAnalysis
from bearinglife.campaigns import queries as campaigns
from bearinglife.campaigns.actions import queue_scoring
from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.errors import ConflictError
from bearinglife.fits import queries as fits
from bearinglife.fits.schemas import FitResult
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models import queries as models
from bearinglife.models.built_in import make_room, require_room, steps_aside
from bearinglife.models.selection import load_campaigns, pin_selection
from bearinglife.scores.job import default_fits
from bearinglife.stats import Simulation


class RecalibrationAnalysis(Analysis[RecalibrationRequest, RecalibrationResult]):
    """Fit a model's factor and load-life exponent to the campaigns."""

    request_type = RecalibrationRequest
    result_type = RecalibrationResult
    title = "Recalibration"
    button = "Recalibrate"
    form = (
        FormSection("", "model label save_as by_material"),
        CAMPAIGNS,
        FormSection("More options", "alpha runs seed", folded=True),
    )
    figures: ClassVar = {
        "joint": "bearinglife.plots.recalibration:joint_plot",
        "posterior": "bearinglife.plots.recalibration:posterior_plot",
    }

    def check(self, connection: Connection, request: RecalibrationRequest, inputs: Inputs) -> None:
        if request.save_as is None:
            return
        catalogue = models.load_catalogue(connection)
        catalogue.require_base("model", request.model)
        taken = catalogue.definitions.get(request.save_as)
        if taken and (request.save_as == request.model or not steps_aside(taken)):
            raise ConflictError(
                f"save_as: the model {request.save_as} exists. Choose a new key.", code="key_in_use"
            )
        require_room(connection, catalogue, [request.save_as])

    def pin(self, connection: Connection, request: RecalibrationRequest) -> Inputs:
        return pin_selection(connection, request.filter, [request.model], "model")

    def prepare(
        self, step: Step, request: RecalibrationRequest, inputs: Inputs
    ) -> Simulation[RecalibrationResult]:
        fitted = _default_fits(step, inputs.revision_ids)
        with step.service.engine.connect() as connection:
            loaded = load_campaigns(connection, inputs)
            definitions = models.load_catalogue(connection).definitions
        return prepare_recalibration(loaded, fitted, definitions, request)

    def save(self, work: UnitOfWork, step: Step, result: RecalibrationResult) -> StoredAnalysis:
        key = result.saved_model = self.request_of(step).save_as
        stored = super().save(work, step, result)
        if key:
            _save_model(work, key, result, stored.id)
        return stored


def _default_fits(step: Step, revision_ids: list[int]) -> dict[str, FitResult]:
    """By campaign key. Those that are lacking are made and stored first."""
    engine = step.service.engine
    with engine.connect() as connection:
        bounds = fits.default_bounds(connection, revision_ids)
    outcomes = default_fits(step, [row.revision_id for row in bounds if row.fit_id is None])
    with engine.begin() as connection:
        fits.add_fits(connection, outcomes)
        rows = fits.find_fits(connection, revision_ids)
    return {row.key: FitResult.model_validate(row.result) for row in rows if row.result}


def _save_model(work: UnitOfWork, key: str, result: RecalibrationResult, analysis_id: int) -> None:
    connection = work.connection
    make_room(work, [key])
    model_id = models.add_model(
        connection, recalibrated_model(key, result), work.author, analysis_id
    )
    by_key = leave_one_out_exponents(result)
    stored = campaigns.current_revisions(connection, by_key)
    exponents = {stored[campaign].campaign_id: value for campaign, value in by_key.items()}
    models.add_calibrations(connection, model_id, exponents, exponents)
    work.record("model.create", key, f"recalibration {analysis_id}")
    queue_scoring(work, campaigns.select_current(connection, CampaignFilter()))

"""Adding and reading life models."""

from collections.abc import Sequence

from sqlalchemy import select

from bearinglife.campaigns import queries as campaigns
from bearinglife.campaigns import tables as campaign_tables
from bearinglife.campaigns.actions import queue_scoring
from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.db.database import Record, lock
from bearinglife.db.paging import page, page_rows
from bearinglife.errors import BearinglifeError, NotFoundError, Problem
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models import queries as models
from bearinglife.models import tables
from bearinglife.models.built_in import make_room
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.models.compute.predictions import predict
from bearinglife.models.schemas.model import ModelDefinition
from bearinglife.models.schemas.stored import (
    FittedOn,
    ModelPrediction,
    NewPredictions,
    PredictionsStored,
    StoredModel,
    StoredPrediction,
)
from bearinglife.models.selection import with_predictions
from bearinglife.models.supplied import Prediction, changed_predictions, store_predictions
from bearinglife.schemas.common import Page, PageQuery, refusal
from bearinglife.wording import counted


def create_model(work: UnitOfWork, definition: ModelDefinition) -> StoredModel:
    if definition.kind == "formula" and definition.key not in FORMULAS:
        raise refusal(
            [Problem("only built-in models are formulas; use supplied or derived", "kind")]
        )
    if definition.base in FORMULAS and not FORMULAS[definition.base].keeps_key:
        # The base must not step aside before this variant is stored.
        lock(work.connection, "new_models")
    if definition.kind != "formula":
        make_room(work, [definition.key])
    if definition.base:
        models.load_catalogue(work.connection).require_base("base", definition.base)
    model_id = models.add_model(work.connection, definition, work.author)
    _mark(work, model_id, "fitted_on", definition.fitted_on)
    work.record("model.create", definition.key, definition.kind)
    if definition.base:
        queue_scoring(work, campaigns.select_current(work.connection, CampaignFilter()))
    return get_model(work, definition.key)


def mark_fitted_on(work: UnitOfWork, key: str, request: FittedOn) -> StoredModel:
    _mark(work, _find(work, key).id, "campaigns", request.campaigns)
    work.record("model.fitted_on", key, counted(len(request.campaigns), "campaign"))
    return get_model(work, key)


def add_predictions(work: UnitOfWork, key: str, request: NewPredictions) -> PredictionsStored:
    _find(work, key)
    keys = {row.campaign for row in request.predictions}
    stored = campaigns.current_revisions(work.connection, keys, lock=True)
    campaigns.require_known("predictions", keys, stored)
    given = [
        Prediction(row.campaign, key, row.l10, row.life_unit or stored[row.campaign].life_unit)
        for row in request.predictions
    ]
    new = changed_predictions(work, given, stored)
    store_predictions(work, new, stored)
    queue_scoring(work, [stored[prediction.campaign] for prediction in new])
    return PredictionsStored(model=key, stored=len(new), unchanged=len(given) - len(new))


def get_model(work: UnitOfWork, key: str) -> StoredModel:
    return _views(work, [_find(work, key)])[0]


def list_models(work: UnitOfWork, query: PageQuery) -> Page[StoredModel]:
    rows, cursor = page_rows(work.connection, select(tables.models), tables.models.c.key, query)
    return Page(items=_views(work, rows), next=cursor)


def list_predictions(work: UnitOfWork, key: str, query: PageQuery) -> Page[StoredPrediction]:
    """Newest first, replaced ones too."""
    predictions = tables.predictions
    selection = (
        select(predictions, campaign_tables.campaigns.c.key.label("campaign"))
        .join(campaign_tables.campaigns)
        .where(predictions.c.model_id == _find(work, key).id)
    )
    view = StoredPrediction.model_validate
    return page(work.connection, selection, predictions.c.id, query, view, descending=True)


def campaign_predictions(work: UnitOfWork, key: str, query: PageQuery) -> Page[ModelPrediction]:
    """Each model's life for a campaign as defined, with its intermediate values."""
    revision = campaigns.find_revision(work.connection, key)
    [campaign] = with_predictions(work, [revision], observations=False)
    definitions = models.load_catalogue(work.connection).definitions

    def view(row: Record) -> ModelPrediction:
        try:
            prediction = predict(row.key, campaign, definitions)
        except BearinglifeError as error:
            return ModelPrediction(model=row.key, prediction=None, reason=error.message)
        return ModelPrediction(model=row.key, prediction=prediction, reason=None)

    return page(work.connection, select(tables.models.c.key), tables.models.c.key, query, view)


def _find(work: UnitOfWork, key: str) -> Record:
    row = work.connection.execute(select(tables.models).where(tables.models.c.key == key)).first()
    if row is None:
        raise NotFoundError(f"There is no model {key}.")
    return row


def _mark(work: UnitOfWork, model_id: int, field: str, keys: list[str]) -> None:
    stored = campaigns.current_revisions(work.connection, keys)
    campaigns.require_known(field, keys, stored)
    models.add_calibrations(work.connection, model_id, [row.campaign_id for row in stored.values()])


def _views(work: UnitOfWork, rows: Sequence[Record]) -> list[StoredModel]:
    fitted_on = models.fitted_on(work.connection, [row.id for row in rows])
    return [
        StoredModel(
            **row.definition,
            fitted_on=fitted_on[row.id],
            analysis=row.analysis_id,
            created_at=row.created_at,
            author=row.author,
        )
        for row in rows
    ]

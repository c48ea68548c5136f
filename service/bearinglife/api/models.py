"""Life models and their supplied predictions."""

from apiflask import APIBlueprint
from flask import url_for

from bearinglife.api.answers import Headers, page_of
from bearinglife.http.context import current_work
from bearinglife.models import actions as models
from bearinglife.models.schemas.model import ModelDefinition
from bearinglife.models.schemas.stored import (
    FittedOn,
    NewPredictions,
    PredictionsStored,
    StoredModel,
    StoredPrediction,
)
from bearinglife.schemas.common import Page, PageQuery

routes = APIBlueprint("models", __name__)


@routes.post("/models")
@routes.input(ModelDefinition, arg_name="definition")
@routes.output(StoredModel, status_code=201)
def create_model(definition: ModelDefinition) -> tuple[StoredModel, Headers]:
    """Add a supplied or a derived model"""
    stored = models.create_model(current_work(), definition)
    return stored, {"Location": url_for(".get_model", key=stored.key)}


@routes.get("/models")
@routes.input(PageQuery, location="query", arg_name="query")
@routes.output(page_of(StoredModel))
def list_models(query: PageQuery) -> Page[StoredModel]:
    """List models by key"""
    return models.list_models(current_work(), query)


@routes.get("/models/<key:key>")
@routes.output(StoredModel)
def get_model(key: str) -> StoredModel:
    """Read a model"""
    return models.get_model(current_work(), key)


@routes.post("/models/<key:key>/predictions")
@routes.input(NewPredictions, arg_name="predictions")
@routes.output(PredictionsStored, status_code=201)
def add_predictions(key: str, predictions: NewPredictions) -> PredictionsStored:
    """Add predictions of a supplied model; the newest for a campaign counts"""
    return models.add_predictions(current_work(), key, predictions)


@routes.get("/models/<key:key>/predictions")
@routes.input(PageQuery, location="query", arg_name="query")
@routes.output(page_of(StoredPrediction))
def list_predictions(key: str, query: PageQuery) -> Page[StoredPrediction]:
    """List supplied predictions, newest first"""
    return models.list_predictions(current_work(), key, query)


@routes.post("/models/<key:key>/fitted-on")
@routes.input(FittedOn, arg_name="marked")
@routes.output(StoredModel)
def mark_fitted_on(key: str, marked: FittedOn) -> StoredModel:
    """Mark a model as fitted on these campaigns, so that rankings warn"""
    return models.mark_fitted_on(current_work(), key, marked)

"""Life models and their supplied predictions."""

from flask import Blueprint, Response

from bearinglife.http.context import current_work
from bearinglife.lab import overview
from bearinglife.models import actions as models
from bearinglife.models.schemas.model import ModelDefinition
from bearinglife.models.schemas.stored import FittedOn, NewPrediction, NewPredictions
from bearinglife.schemas.common import PageQuery, parse
from bearinglife.web.fields import Field, choice_of, fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.rendering import query_of, see_other

routes = Blueprint("models", __name__, url_prefix="/models")


@routes.route("", methods=["GET", "POST"])
def list_models() -> Response:
    work = current_work()

    def add(form: Form) -> Response:
        stored = models.create_model(work, parse(ModelDefinition, form.read()))
        return see_other(f"/models/{stored.key}")

    key = {"help": "Such as in-house-2026. A changed model gets a new key."}
    variant = fields_of(
        ModelDefinition,
        "base ball_exponent roller_exponent factor",
        ball_exponent={"label": "Exponent p, ball bearings"},
        roller_exponent={"label": "Exponent p, roller bearings"},
        base=choice_of(overview.model_keys(work), placeholder="None"),
    )
    note = "Leave these empty for a model of your own, whose predictions you then upload."
    form = Form(
        Section("", fields_of(ModelDefinition, "key name description", key=key)),
        Section("A variant of another model", variant, note=note),
    )
    found = models.list_models(work, query_of(PageQuery))
    return form.respond(add, "models/list.html", models=found)


@routes.route("/<key:key>", methods=["GET", "POST"])
def show_model(key: str) -> Response:
    work = current_work()

    def add(form: Form) -> Response:
        values = form.read()
        if "mark" in form.values:
            marked = parse(FittedOn, {"campaigns": values.get("campaigns", [])})
            models.mark_fitted_on(work, key, marked)
        else:
            rows = [
                {"campaign": campaign, "l10": life, "life_unit": values.get("life_unit")}
                for campaign, life in values.get("predictions", {}).items()
            ]
            models.add_predictions(work, key, parse(NewPredictions, {"predictions": rows}))
        return see_other(f"/models/{key}")

    typed = Field("predictions", "Campaigns and their L10", "pairs", required=True)
    unit = fields_of(
        NewPrediction, "life_unit", life_unit={"placeholder": "Each campaign's own", "help": ""}
    )
    marked = fields_of(FittedOn, campaigns={"help": "Their keys."})
    return Form(Section("", [typed, *unit]), Section("", marked)).respond(
        add,
        "models/model.html",
        model=models.get_model(work, key),
        predictions=models.list_predictions(work, key, query_of(PageQuery)),
    )

"""Asking for each kind of analysis, and its result."""

from collections.abc import Callable
from typing import Any

from flask import Blueprint, Response, request

from bearinglife import plots
from bearinglife.analyses import actions as analyses
from bearinglife.analyses.catalogue import ANALYSES
from bearinglife.analyses.comparison.schemas import ComparisonRequest
from bearinglife.analyses.plan.schemas import PlanRequest
from bearinglife.analyses.pooling.schemas import PoolingRequest
from bearinglife.analyses.recalibration.schemas import RecalibrationRequest
from bearinglife.analyses.reliability.schemas import ReliabilityRequest
from bearinglife.analyses.schemas import AnalysisQuery, StoredAnalysis
from bearinglife.errors import InputError, NotFoundError
from bearinglife.http.context import current_work
from bearinglife.lab import overview
from bearinglife.schemas.common import parse
from bearinglife.web.fields import choice_of, fields_of
from bearinglife.web.forms import Form, Section, campaign_selection, read_with_filter
from bearinglife.web.jobs import follow
from bearinglife.web.rendering import FIGURE_FORMAT, figure, page, query_of

routes = Blueprint("analyses", __name__)

_PURPOSES = {kind: analysis.__doc__ for kind, analysis in ANALYSES.items()}
_FIGURES: dict[tuple[str, str], Callable[[Any], plots.Plot]] = {
    ("recalibration", "posterior"): plots.posterior_plot,
    ("comparison", "weibull"): plots.comparison_plot,
    ("comparison", "l10"): plots.life_bounds_plot,
    ("pooling", "weibull"): plots.pooling_plot,
}


@routes.get("/analyses")
def list_analyses() -> Response:
    found = analyses.list_analyses(current_work(), query_of(AnalysisQuery))
    return page("analyses/list.html", analyses=found, purposes=_PURPOSES)


@routes.route(f"/<any{tuple(ANALYSES)}:kind>", methods=["GET", "POST"])
def ask_for_analysis(kind: str) -> Response:
    query = query_of(AnalysisQuery).model_copy(update={"kind": kind})
    return Form(*_SECTIONS[kind]()).respond(
        lambda form: _submit(kind, read_with_filter(form)),
        "analyses/new.html",
        kind=kind,
        purpose=_PURPOSES[kind],
        analyses=analyses.list_analyses(current_work(), query),
    )


@routes.route("/analyses/<int:analysis_id>", methods=["GET", "POST"])
def show_analysis(analysis_id: int) -> Response:
    stored = analyses.get_analysis(current_work(), analysis_id)

    def repeat(form: Form) -> Response:
        """On today's data. A recalibration may then be saved as a model."""
        if stored.stale and "save_as" in request.form:
            raise InputError("The data have changed, so the exponents may too. Run it again first.")
        asked = {name: value for name, value in stored.request.items() if name != "save_as"}
        return _submit(stored.kind, asked | form.read())

    name = fields_of(RecalibrationRequest, "save_as", save_as={"label": "Key", "required": True})
    return Form(Section("", name)).respond(
        repeat,
        f"analyses/{stored.kind}.html",
        analysis=stored,
        result=_result(stored),
        again=Form(*_SECTIONS[stored.kind]()).texts_for(stored.request | {"save_as": None}),
    )


@routes.get(f"/analyses/<int:analysis_id>/<any(posterior, weibull, l10):name>.{FIGURE_FORMAT}")
def draw_analysis(analysis_id: int, name: str, file_format: str) -> Response:
    stored = analyses.get_analysis(current_work(), analysis_id)
    if (draw := _FIGURES.get((stored.kind, name))) is None:
        raise NotFoundError(f"Analysis {analysis_id} has no such figure.")
    return figure(draw(_result(stored)), f"{stored.kind}-{analysis_id}-{name}", file_format)


def _submit(kind: str, values: dict[str, Any]) -> Response:
    wanted = parse(ANALYSES[kind].request_type, values)
    return follow(analyses.submit_analysis(current_work(), kind, wanted).id)


def _result(stored: StoredAnalysis) -> Any:
    return ANALYSES[stored.kind].result_type.model_validate(stored.model_dump())


def _recalibration() -> list[Section]:
    models = choice_of(overview.model_keys(current_work()))
    usual = fields_of(RecalibrationRequest, "model label save_as by_material", model=models)
    more = fields_of(RecalibrationRequest, "alpha runs seed")
    return [Section("", usual), campaign_selection(), Section("More options", more, folded=True)]


def _comparison() -> list[Section]:
    usual = fields_of(ComparisonRequest, "label significance failure_mode")
    more = fields_of(ComparisonRequest, "life_unit runs seed")
    return [campaign_selection(), Section("Options", usual), Section("More options", more, True)]


def _pooling() -> list[Section]:
    usual = fields_of(
        PoolingRequest,
        "method model label failure_mode",
        method={"help": "By default: predicted life if a model is given, else relative lives."},
        model=choice_of(overview.model_keys(current_work()), help="Its L10 divides the lives."),
    )
    more = fields_of(PoolingRequest, "thresholds nominal_lives runs seed")
    return [campaign_selection(), Section("Options", usual), Section("More options", more, True)]


def _plan() -> list[Section]:
    design = fields_of(PlanRequest, "tested failures groups group_size")
    search = fields_of(
        PlanRequest,
        "min_expected_ecl min_probability max_bound_ratio max_tested",
        min_expected_ecl={"label": "Expected ECL of at least (%)"},
        min_probability={"label": "Chance of the target ECL", "help": "At least; from 0 to 1."},
        max_bound_ratio={"label": "L10,95 / L10,5 of at most"},
        max_tested={"label": "Most bearings"},
    )
    either = "Give bearings and failures, or groups and their size."
    instead = "Leave the design empty, and give one target or more."
    return [
        Section("What will this design show?", design, note=either),
        Section("Or: which design reaches a target?", search, note=instead),
        Section("Assumptions", fields_of(PlanRequest, "shape rigs target_ecl label")),
        Section("More options", fields_of(PlanRequest, "runs seed"), folded=True),
    ]


def _reliability() -> list[Section]:
    names = "l10 life_unit percentiles bearings shape tested failures label"
    l10 = {"help": "One life, or one for each kind of bearing in the system."}
    return [Section("", fields_of(ReliabilityRequest, names, l10=l10))]


_SECTIONS = {
    "recalibration": _recalibration,
    "comparison": _comparison,
    "pooling": _pooling,
    "plan": _plan,
    "reliability": _reliability,
}

"""Asking for each kind of analysis, and its result."""

import pkgutil
from collections.abc import Callable, Iterator
from typing import Any

from flask import Blueprint, Response, request
from pydantic import BaseModel

from bearinglife import plots
from bearinglife.analyses import actions as analyses
from bearinglife.analyses.base import FormSection
from bearinglife.analyses.catalogue import ANALYSES
from bearinglife.analyses.recalibration.schemas import RecalibrationRequest
from bearinglife.analyses.schemas import AnalysisQuery, StoredAnalysis
from bearinglife.errors import InputError, NotFoundError
from bearinglife.http.context import current_work
from bearinglife.lab import overview
from bearinglife.schemas.common import parse
from bearinglife.web.fields import Field, choice_of, fields_of
from bearinglife.web.forms import Form, Section, campaign_selection, read_with_filter
from bearinglife.web.jobs import follow
from bearinglife.web.rendering import FIGURE_FORMAT, figure, page, query_of

routes = Blueprint("analyses", __name__)

_PURPOSES = {kind: analysis.__doc__ for kind, analysis in ANALYSES.items()}
_FIGURES: dict[tuple[str, str], Callable[[Any], plots.Plot]] = {
    (kind, name): pkgutil.resolve_name(function)
    for kind, analysis in ANALYSES.items()
    for name, function in analysis.figures.items()
}
_FIGURE_NAMES = tuple(sorted({name for _, name in _FIGURES}))


@routes.get("/analyses")
def list_analyses() -> Response:
    found = analyses.list_analyses(current_work(), query_of(AnalysisQuery))
    return page("analyses/list.html", analyses=found, purposes=_PURPOSES)


@routes.route(f"/<any{tuple(ANALYSES)}:kind>", methods=["GET", "POST"])
def ask_for_analysis(kind: str) -> Response:
    query = query_of(AnalysisQuery).model_copy(update={"kind": kind})
    return _form(kind).respond(
        lambda form: _submit(kind, read_with_filter(form)),
        "analyses/new.html",
        kind=kind,
        purpose=_PURPOSES[kind],
        button=ANALYSES[kind].button,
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
        "analyses/result.html",
        analysis=stored,
        figure_names=list(ANALYSES[stored.kind].figures),
        result=_result(stored),
        again=_form(stored.kind).texts_for(stored.request | {"save_as": None}),
    )


@routes.get(f"/analyses/<int:analysis_id>/<any{_FIGURE_NAMES}:name>.{FIGURE_FORMAT}")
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


def _form(kind: str) -> Form:
    analysis = ANALYSES[kind]
    declaration = analysis.request_type
    declared = analysis.form or (FormSection("", " ".join(declaration.model_fields)),)
    return Form(*(section for part in declared for section in _sections(declaration, part)))


def _sections(declaration: type[BaseModel], declared: FormSection) -> Iterator[Section]:
    names = declared.fields.split()
    fields = [
        field
        for name in names
        if name != "filter"
        for field in _fields(declaration, name, declared.changes.get(name, {}))
    ]
    if fields:
        yield Section(declared.title, fields, declared.folded, declared.note)
    if "filter" in names:
        yield campaign_selection()


def _fields(declaration: type[BaseModel], name: str, changes: dict[str, Any]) -> list[Field]:
    name, _, inner = name.partition(".")
    annotation = declaration.model_fields[name].annotation
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return fields_of(annotation, inner, f"{name}.")
    if name in ("model", "models"):
        widget = "select" if name == "model" else "checks"
        changes = choice_of(overview.model_keys(current_work()), widget=widget) | changes
    return fields_of(declaration, name, "", **{name: changes})

"""Exporting."""

from flask import Blueprint, Response

from bearinglife.http.context import current_work
from bearinglife.http.messages import attachment
from bearinglife.transfer import exports
from bearinglife.transfer.schemas import ExportQuery
from bearinglife.web.fields import fields_of
from bearinglife.web.forms import Form, Section, filter_fields
from bearinglife.web.rendering import page, query_of

routes = Blueprint("exporting", __name__)


@routes.get("/export")
def choose_export() -> Response:
    kinds = {kind: kind.capitalize() for kind in ("fits", "scores", "rankings")}
    what = fields_of(
        ExportQuery, "kind format", kind={"label": "What", "choices": kinds}, format={"help": ""}
    )
    return page("export.html", form=Form(Section("", [*what, *filter_fields()])))


@routes.get("/exports")
def export() -> Response:
    return attachment(exports.export(current_work(), query_of(ExportQuery)))

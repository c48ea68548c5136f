"""Files in and out."""

from apiflask import APIBlueprint
from flask import Response

from bearinglife.api.answers import page_of
from bearinglife.api.uploads import uploaded
from bearinglife.http.context import current_work
from bearinglife.http.messages import attachment
from bearinglife.schemas.common import Page, PageQuery
from bearinglife.transfer import exports, imports, mappings
from bearinglife.transfer.schemas import ExportQuery, ImportOptions, ImportReport, Mapping

routes = APIBlueprint("files", __name__)


@routes.post("/imports")
@routes.input(ImportOptions, location="query", arg_name="options")
@routes.output(ImportReport, status_code=201)
def import_file(options: ImportOptions) -> tuple[ImportReport, int]:
    """Import a file: all of it, or nothing

    The file is the body, or the one file of a multipart form, whose fields may hold the options.
    """
    content, options = uploaded(options)
    report = imports.import_file(current_work(), content, options)
    return report, 201 if report.job else 200


@routes.get("/mappings")
@routes.input(PageQuery, location="query", arg_name="query")
@routes.output(page_of(Mapping))
def list_mappings(query: PageQuery) -> Page[Mapping]:
    """List the column mappings that are remembered from imports"""
    return mappings.list_mappings(current_work(), query)


@routes.delete("/mappings/<int:mapping_id>")
@routes.output(Mapping)
def forget_mapping(mapping_id: int) -> Mapping:
    """Forget a mapping"""
    return mappings.forget_mapping(current_work(), mapping_id)


@routes.get("/exports")
@routes.input(ExportQuery, location="query", arg_name="query")
def export(query: ExportQuery) -> Response:
    """Download campaigns, fits, scores, rankings or the template workbook"""
    return attachment(exports.export(current_work(), query))

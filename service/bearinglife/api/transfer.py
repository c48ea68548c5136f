"""Files in and out."""

from apiflask import APIBlueprint
from flask import Response, request

from bearinglife.errors import InputError
from bearinglife.http.context import current_work
from bearinglife.http.messages import attachment, form_fields
from bearinglife.schemas.common import parse
from bearinglife.transfer import exports, imports
from bearinglife.transfer.schemas import ExportQuery, ImportOptions, ImportReport

routes = APIBlueprint("files", __name__)


@routes.post("/imports")
@routes.input(ImportOptions, location="query", arg_name="options")
@routes.output(ImportReport, status_code=201)
def import_file(options: ImportOptions) -> tuple[ImportReport, int]:
    """Import a file: all of it, or nothing

    The file is the body, or the one file of a multipart form, whose fields may hold the options.
    """
    content = request.get_data()
    if request.mimetype == "multipart/form-data":
        uploads = [upload for _, upload in request.files.items(multi=True)]
        if len(uploads) != 1:
            raise InputError(f"The form must hold one file, but holds {len(uploads)}.")
        content = uploads[0].read()
        named = {"filename": uploads[0].filename or None}
        given = options.model_dump(exclude_unset=True)
        options = parse(ImportOptions, named | given | form_fields())
    report = imports.import_file(current_work(), content, options)
    return report, 201 if report.job else 200


@routes.get("/exports")
@routes.input(ExportQuery, location="query", arg_name="query")
def export(query: ExportQuery) -> Response:
    """Download campaigns, fits, scores, rankings or the template workbook"""
    return attachment(exports.export(current_work(), query))

"""Importing bearings from a catalogue table, after a preview."""

import hashlib
from dataclasses import dataclass

from flask import Blueprint, Response, request

from bearinglife.errors import InputError
from bearinglife.http.access import requires
from bearinglife.http.context import current_work
from bearinglife.schemas.common import parse
from bearinglife.transfer.catalogue import import_catalogue
from bearinglife.transfer.catalogue_schemas import CatalogueOptions, CatalogueReport
from bearinglife.web.fields import fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.labels import in_labels
from bearinglife.web.rendering import see_other

routes = Blueprint("catalogue", __name__)

_READING = "bearing_type manufacturer decimal sheet delimiter encoding columns accept_implausible"


@dataclass
class _Preview:
    """`digest` stands for the file and options shown, so that only those can be imported."""

    report: CatalogueReport | None = None
    digest: str = ""


@routes.route("/new-catalogue", methods=["GET", "POST"])
@requires("writer")
def import_bearings() -> Response:
    preview = _Preview()

    def read(form: Form) -> Response | None:
        form.take_answers()
        if not (upload := request.files.get("file")):
            raise InputError("Choose a file.")
        content, values = upload.read(), form.read() | {"filename": upload.filename}
        preview.digest = hashlib.sha256(repr(values).encode() + content).hexdigest()
        # The preview has shown each change to a stored bearing.
        confirmed = request.form.get("confirm") == preview.digest
        options = parse(CatalogueOptions, values | {"revise": True, "dry_run": not confirmed})
        preview.report = import_catalogue(current_work(), content, options)
        return see_other("/bearings") if confirmed else None

    form = Form(Section("How to read the file", fields_of(CatalogueOptions, _READING), folded=True))
    return form.respond(read, "bearings/import.html", preview=preview, in_labels=in_labels)

"""Importing a file after a preview, and exporting."""

import hashlib
from dataclasses import dataclass, field

from flask import Blueprint, Response, request

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import InputError
from bearinglife.files import read_campaigns
from bearinglife.files.schemas import ReadOptions
from bearinglife.http.context import current_work
from bearinglife.http.messages import attachment
from bearinglife.schemas.common import parse
from bearinglife.transfer import exports, imports
from bearinglife.transfer.schemas import ExportQuery, ImportOptions, ImportReport
from bearinglife.web.fields import Field, fields_of
from bearinglife.web.forms import Form, Section, filter_fields
from bearinglife.web.jobs import follow
from bearinglife.web.rendering import page, query_of, see_other

routes = Blueprint("transfer", __name__)

# A preview reads a file a second time for its first rows, so only where that is quick.
_SAMPLED_BYTES = 2**20


@dataclass
class _Preview:
    """`digest` stands for the file and options shown, so that only those can be imported."""

    report: ImportReport | None = None
    digest: str = ""
    first: list[Campaign] = field(default_factory=list)


@routes.route("/import", methods=["GET", "POST"])
def import_file() -> Response:
    preview = _Preview()

    def read(form: Form) -> Response | None:
        form.take_answers()
        content, filename = _upload(form)
        values = {name: value for name, value in form.read().items() if name != "pasted"}
        options = parse(ImportOptions, values | {"filename": filename})
        reading = options.model_dump_json(exclude={"revise", "reason"}).encode()
        digest = hashlib.sha256(reading + content).hexdigest()
        if request.form.get("confirm") == digest:
            job = imports.import_file(current_work(), content, options).job
            return follow(job) if job else see_other("/campaigns")
        trial = options.model_copy(update={"dry_run": True, "revise": False})
        preview.report, preview.digest = imports.import_file(current_work(), content, trial), digest
        if len(content) <= _SAMPLED_BYTES:
            preview.first = read_campaigns(content, filename or "", options).campaigns[:1]
        return None

    form = Form(
        Section("Or paste cells", [Field("pasted", "Pasted cells", "paragraph")], folded=True),
        Section("How to read the file", fields_of(ReadOptions)),
        Section("", fields_of(ImportOptions, "revise reason", reason={"widget": "text"})),
    )
    return form.respond(read, "import.html", preview=preview)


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


def _upload(form: Form) -> tuple[bytes, str | None]:
    upload, pasted = request.files.get("file"), form.text("pasted")
    if upload and pasted.strip():
        raise InputError("There is both a file and pasted text. Remove one of them.")
    if upload:
        return upload.read(), upload.filename
    if not pasted.strip():
        raise InputError("Choose a file, or paste cells from a spreadsheet.")
    return pasted.encode(), None

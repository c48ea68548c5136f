"""Importing a file, after a preview in which its columns can be mapped."""

import hashlib
from dataclasses import dataclass, field
from importlib import resources

from flask import Blueprint, Response, request

from bearinglife import files
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import InputError
from bearinglife.files.preview import TablePreview
from bearinglife.files.schemas import ReadOptions
from bearinglife.http.context import current_work
from bearinglife.http.messages import attachment
from bearinglife.lab.words import as_given
from bearinglife.schemas.common import parse
from bearinglife.schemas.download import Download
from bearinglife.transfer import imports
from bearinglife.transfer.mappings import MappedFile
from bearinglife.transfer.schemas import ImportOptions, ImportReport, Mapping
from bearinglife.web.fields import Field, fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.jobs import follow
from bearinglife.web.rendering import see_other

routes = Blueprint("importing", __name__)

_MOST_TABLES = 6
_SAMPLE = "made_up_lab.xlsx"


@dataclass
class _Table:
    """A table of the file, and the names of the others that have the same headers."""

    preview: TablePreview
    alike: list[str] = field(default_factory=list)


@dataclass
class _Preview:
    """`digest` stands for the file and options shown, so that only those can be imported."""

    report: ImportReport | None = None
    digest: str = ""
    campaigns: dict[str, Campaign] = field(default_factory=dict)
    tables: list[_Table] = field(default_factory=list)
    mapping: Mapping | None = None


@routes.route("/import", methods=["GET", "POST"])
def import_file() -> Response:
    preview = _Preview()
    options = [*fields_of(ReadOptions), *fields_of(ImportOptions, "ignore_mapping")]
    form = Form(
        Section("Or paste cells", [Field("pasted", "Pasted cells", "paragraph")], folded=True),
        Section("How to read the file", options),
        Section("", fields_of(ImportOptions, "revise reason", reason={"widget": "text"})),
    )
    return form.respond(
        lambda form: _import_or_preview(form, preview),
        "import.html",
        preview=preview,
        choices=files.column_choices(),
    )


@routes.get("/import/sample.xlsx")
def download_sample() -> Response:
    content = resources.files("bearinglife").joinpath("examples", _SAMPLE).read_bytes()
    return attachment(Download(content, files.MEDIA_TYPES["xlsx"], _SAMPLE))


@routes.app_template_filter()
def in_short(conditions: Conditions) -> str:
    declared = Conditions.model_fields
    given = ((name, value) for name, value in conditions if value is not None)
    return "; ".join(f"{declared[name].title} {as_given(value)}" for name, value in given)


def _import_or_preview(form: Form, preview: _Preview) -> Response | None:
    work = current_work()
    form.take_answers()
    _take_drop_downs(form)
    content, filename = _upload(form)
    values = {name: value for name, value in form.read().items() if name != "pasted"}
    options = parse(ImportOptions, values | {"filename": filename})
    file = MappedFile(work, content, options)
    try:
        reading = file.read()
        preview.digest = _digest(content, file.options)
        if request.form.get("confirm") == preview.digest:
            job = imports.import_reading(work, file, reading).job
            return follow(job) if job else see_other("/campaigns")
    except InputError:
        _show_tables(preview, content, file)
        raise
    _show_tables(preview, content, file)
    file.options = file.options.model_copy(update={"dry_run": True, "revise": False})
    preview.report = imports.import_reading(work, file, reading)
    preview.campaigns = {campaign.key: campaign for campaign in reading.campaigns}
    return None


def _digest(content: bytes, options: ImportOptions) -> str:
    how = options.model_dump_json(exclude={"revise", "reason"}).encode()
    return hashlib.sha256(how + content).hexdigest()


def _show_tables(preview: _Preview, content: bytes, file: MappedFile) -> None:
    preview.mapping = file.mapping
    by_headers: dict[tuple[str, ...], _Table] = {}
    for table in files.preview_tables(content, file.options.filename or "", file.options):
        references = tuple(column.reference for column in table.columns)
        if references in by_headers:
            by_headers[references].alike.append(table.block or table.sheet or "another table")
        else:
            by_headers[references] = _Table(table)
    preview.tables = list(by_headers.values())[:_MOST_TABLES]


def _take_drop_downs(form: Form) -> None:
    """Only those that were changed: a column that is mapped by hand is no longer asked about."""
    changed = [
        f"{request.form.get(f'reference.{name}', '')}={choice}"
        for name, choice in request.form.items()
        if name.startswith("column.") and choice != request.form.get(f"shown.{name}")
    ]
    if typed := [*form.text("columns").splitlines(), *changed]:
        # Given columns replace the remembered ones, so those go along.
        remembered = [] if form.text("ignore_mapping") else request.form.getlist("remembered")
        by_column = {entry.rpartition("=")[0].strip(): entry for entry in (*remembered, *typed)}
        form.values["columns"] = "\n".join(by_column.values())


def _upload(form: Form) -> tuple[bytes, str | None]:
    upload, pasted = request.files.get("file"), form.text("pasted")
    if upload and pasted.strip():
        raise InputError("There is both a file and pasted text. Remove one of them.")
    if upload:
        return upload.read(), upload.filename
    if not pasted.strip():
        raise InputError("Choose a file, or paste cells from a spreadsheet.")
    return pasted.encode(), None

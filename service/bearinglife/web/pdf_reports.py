"""Drafting and issuing PDF reports, and the letterhead."""

from typing import Any

from flask import Blueprint, Response, request

from bearinglife.http.access import requires
from bearinglife.http.context import current_work
from bearinglife.reports import actions, letterhead
from bearinglife.reports.schemas import (
    LetterheadChange,
    ReportOptions,
    ReportQuery,
    ReportRequest,
    Subject,
)
from bearinglife.schemas.common import parse
from bearinglife.schemas.download import Download
from bearinglife.web.fields import fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.rendering import query_of, see_other

routes = Blueprint("pdf_reports", __name__)


@routes.get("/campaigns/<key:campaign>/report.pdf")
@routes.get("/rankings/<int:ranking>/report.pdf")
@routes.get("/analyses/<int:analysis>/report.pdf")
def show_draft(**subject: Any) -> Response:
    options = query_of(ReportOptions).model_dump(exclude_unset=True)
    return _shown(actions.draft_report(current_work(), parse(ReportRequest, options | subject)))


@routes.route("/reports", methods=["GET", "POST"])
def list_reports() -> Response:
    """With a subject in the query string, also the form that issues its report."""
    work = current_work()
    subject = query_of(Subject).model_dump(exclude_none=True)
    pinned = query_of(ReportOptions).model_dump(include={"revision", "fit"}, exclude_none=True)

    def issue(form: Form) -> Response:
        wanted = parse(ReportRequest, form.read() | subject | pinned)
        if "draft" in request.form:
            return _shown(actions.draft_report(work, wanted))
        return see_other(f"/reports?issued={actions.issue_report(work, wanted).id}")

    names = "number customer prepared_by approved_by conclusion"
    fields = fields_of(ReportOptions, f"{names} scores" if "campaign" in subject else names)
    return Form(Section("", fields)).respond(
        issue,
        "reports/list.html",
        subject=subject,
        reports=actions.list_reports(work, query_of(ReportQuery)),
        letterhead=letterhead.get_letterhead(work),
    )


@routes.get("/reports/<int:report_id>/report.pdf")
def show_issued(report_id: int) -> Response:
    return _shown(actions.report_file(current_work(), report_id))


@routes.route("/letterhead", methods=["GET", "POST"])
@requires("admin")
def edit_letterhead() -> Response:
    work = current_work()
    stored = letterhead.get_letterhead(work)

    def save(form: Form) -> Response:
        letterhead.change_letterhead(work, parse(LetterheadChange, form.read()))
        if logo := request.files.get("logo"):
            letterhead.change_logo(work, logo.read())
        elif "remove_logo" in request.form:
            letterhead.change_logo(work, None)
        return see_other("/reports")

    form = Form(Section("", fields_of(LetterheadChange)), stored=stored.model_dump())
    return form.respond(save, "reports/letterhead.html", letterhead=stored)


def _shown(download: Download) -> Response:
    response = Response(download.content, content_type=download.media_type)
    response.headers.set("Content-Disposition", "inline", filename=download.filename)
    # A browser's own PDF viewer does not start under `default-src 'none'`.
    response.headers["Content-Security-Policy"] = "frame-ancestors 'none'"
    return response

"""PDF reports, and the letterhead that they carry."""

from apiflask import APIBlueprint
from flask import Response, request, url_for

from bearinglife.api.answers import Headers, page_of
from bearinglife.http.access import requires
from bearinglife.http.context import current_work
from bearinglife.http.messages import attachment
from bearinglife.reports import actions, letterhead
from bearinglife.reports.schemas import (
    IssuedReport,
    Letterhead,
    LetterheadChange,
    ReportQuery,
    ReportRequest,
)
from bearinglife.schemas.common import Page

routes = APIBlueprint("reports", __name__)


@routes.post("/reports")
@routes.input(ReportRequest, arg_name="wanted")
@routes.output(IssuedReport, status_code=201)
def issue_report(wanted: ReportRequest) -> tuple[IssuedReport, Headers]:
    """Issue the report of a campaign, a ranking or a comparison; it never changes afterwards"""
    issued = actions.issue_report(current_work(), wanted)
    return issued, {"Location": url_for(".get_report", report_id=issued.id)}


@routes.get("/reports")
@routes.input(ReportQuery, location="query", arg_name="query")
@routes.output(page_of(IssuedReport))
def list_reports(query: ReportQuery) -> Page[IssuedReport]:
    """List issued reports, newest first"""
    return actions.list_reports(current_work(), query)


@routes.get("/reports/draft.pdf")
@routes.input(ReportRequest, location="query", arg_name="wanted")
def draft_report(wanted: ReportRequest) -> Response:
    """Download a report as it would be now, without issuing it"""
    return attachment(actions.draft_report(current_work(), wanted))


@routes.get("/reports/<int:report_id>")
@routes.output(IssuedReport)
def get_report(report_id: int) -> IssuedReport:
    """Read an issued report's number, subject and digest"""
    return actions.get_report(current_work(), report_id)


@routes.get("/reports/<int:report_id>/report.pdf")
def download_report(report_id: int) -> Response:
    """Download an issued report"""
    return attachment(actions.report_file(current_work(), report_id))


@routes.get("/letterhead")
@routes.output(Letterhead)
def get_letterhead() -> Letterhead:
    """Read the lab's name and address"""
    return letterhead.get_letterhead(current_work())


@routes.put("/letterhead")
@routes.input(LetterheadChange, arg_name="change")
@routes.output(Letterhead)
@requires("admin")
def change_letterhead(change: LetterheadChange) -> Letterhead:
    """Set the lab's name and address, for reports from now on"""
    return letterhead.change_letterhead(current_work(), change)


@routes.put("/letterhead/logo")
@routes.output(Letterhead)
@requires("admin")
def change_logo() -> Letterhead:
    """Set the logo; the body is a PNG or JPEG file"""
    return letterhead.change_logo(current_work(), request.get_data())


@routes.delete("/letterhead/logo")
@routes.output(Letterhead)
@requires("admin")
def remove_logo() -> Letterhead:
    """Remove the logo"""
    return letterhead.change_logo(current_work(), None)

"""Drafting a report, issuing it, and reading those that were issued."""

import hashlib
import re
from datetime import UTC, datetime

from sqlalchemy import exists, func, select
from sqlalchemy.dialects.postgresql import insert

from bearinglife.db.database import Record
from bearinglife.db.paging import page
from bearinglife.errors import ConflictError, NotFoundError, Phrase
from bearinglife.jobs.work import UnitOfWork
from bearinglife.reports.campaign import campaign_document
from bearinglife.reports.comparison import comparison_document
from bearinglife.reports.document import Document
from bearinglife.reports.letterhead import stored_letterhead
from bearinglife.reports.pdf import Cover, typeset
from bearinglife.reports.ranking import ranking_document
from bearinglife.reports.schemas import IssuedReport, ReportQuery, ReportRequest, Subject
from bearinglife.reports.tables import reports
from bearinglife.schemas.common import Page
from bearinglife.schemas.download import Download

MEDIA_TYPE = "application/pdf"
_ENTRIES = select(*(column for column in reports.c if column.name != "content"))


def draft_report(work: UnitOfWork, request: ReportRequest) -> Download:
    """From today's data. It is not stored, and says on each page that it is not issued."""
    document = _document(work, request)
    content = typeset(document, _cover(work, request, document, None))
    subject = request.campaign or request.ranking or request.analysis
    return Download(content, MEDIA_TYPE, f"draft-report-{subject}.pdf")


def issue_report(work: UnitOfWork, request: ReportRequest) -> IssuedReport:
    """The file itself is stored, so no later edit, letterhead or release changes it."""
    document = _document(work, request)
    if document.pending:
        raise ConflictError(f"{document.pending} Nothing was issued.", code="report_not_ready")
    number = request.number or _next_number(work)
    cover = _cover(work, request, document, number)
    content = typeset(document, cover)
    statement = insert(reports).values(
        **request.model_dump(include=set(Subject.model_fields)),
        number=number,
        title=document.title,
        customer=cover.customer,
        revision=document.revision,
        content=content,
        sha256=hashlib.sha256(content).hexdigest(),
        author=work.author,
    )
    report_id = work.connection.scalar(statement.on_conflict_do_nothing().returning(reports.c.id))
    if report_id is None:
        sentence = Phrase("Report {} is issued already. Give another {number}.", number)
        raise ConflictError(sentence, code="key_in_use")
    work.record("report.issue", str(report_id), number)
    return get_report(work, report_id)


def get_report(work: UnitOfWork, report_id: int) -> IssuedReport:
    return IssuedReport.model_validate(_find(work, report_id))


def report_file(work: UnitOfWork, report_id: int) -> Download:
    row = _find(work, report_id)
    number = re.sub(r"[^A-Za-z0-9.]+", "-", row.number)
    return Download(row.content, MEDIA_TYPE, f"report-{number}.pdf")


def list_reports(work: UnitOfWork, query: ReportQuery) -> Page[IssuedReport]:
    """Newest first."""
    wanted = query.model_dump(include=set(Subject.model_fields), exclude_none=True)
    selection, view = _ENTRIES.filter_by(**wanted), IssuedReport.model_validate
    return page(work.connection, selection, reports.c.id, query, view, descending=True)


def _find(work: UnitOfWork, report_id: int) -> Record:
    row = work.connection.execute(select(reports).where(reports.c.id == report_id)).first()
    if row is None:
        raise NotFoundError(f"There is no report {report_id}.")
    return row


def _document(work: UnitOfWork, request: ReportRequest) -> Document:
    if request.campaign:
        document = campaign_document(work, request.campaign, request)
    elif request.ranking:
        document = ranking_document(work, request.ranking)
    else:
        document = comparison_document(work, request.analysis or 0)
    if request.conclusion:
        document.conclusion.append(f"The lab adds: {request.conclusion}")
    return document


def _cover(
    work: UnitOfWork, request: ReportRequest, document: Document, number: str | None
) -> Cover:
    letterhead = stored_letterhead(work)
    return Cover(
        lab=letterhead["name"],
        address=letterhead["address"],
        logo=letterhead["logo"],
        number=number,
        day=datetime.now(UTC).date(),
        customer=request.customer or document.customer,
        prepared_by=request.prepared_by or work.author,
        approved_by=request.approved_by,
    )


def _next_number(work: UnitOfWork) -> str:
    # Two people who issue at once take turns, and so get different numbers.
    work.connection.exec_driver_sql("LOCK TABLE reports IN SHARE ROW EXCLUSIVE MODE")
    year = datetime.now(UTC).year
    of_year = select(func.count()).where(reports.c.number.startswith(f"{year}-"))
    serial = work.connection.execute(of_year).scalar_one() + 1
    while work.connection.scalar(
        select(exists().where(reports.c.number == f"{year}-{serial:03d}"))
    ):
        serial += 1
    return f"{year}-{serial:03d}"

"""Every error as RFC 9457 problem details."""

import logging
from http import HTTPStatus

from flask import Response, g, request
from pydantic import Field, ValidationError
from werkzeug import exceptions

from bearinglife import errors
from bearinglife.db.database import UNAVAILABLE, is_out_of_range, is_read_only_error
from bearinglife.files import MAX_FILE_BYTES, QuestionError
from bearinglife.files.schemas import Question
from bearinglife.http.access import seconds_to_next_minute
from bearinglife.http.messages import IncompleteBodyError
from bearinglife.schemas.common import Worded, problems_of, refusal

log = logging.getLogger(__name__)

MEDIA_TYPE = "application/problem+json"
_MOST_LISTED = 10_000
_RETRY_SECONDS = 2
# The first match counts.
_STATUSES = (
    (IncompleteBodyError, 400),
    (errors.TooLargeError, 413),
    (errors.NotFoundError, 404),
    (errors.OutdatedError, 412),
    (errors.ConflictError, 409),
    (errors.BusyError, 429),
    (errors.BearinglifeError, 422),
)
_OUR_WORDS = {
    404: "There is nothing at this address.",
    413: f"The request is larger than the limit of {MAX_FILE_BYTES // 2**20} MB.",
}


class Fault(Worded):
    message: str
    field: str | None = None
    line: int | None = None
    sheet: str | None = None


class ProblemDetails(Worded):
    text_field = "detail"

    type: str = "about:blank"
    title: str
    status: int
    detail: str
    code: str = Field(description="Stable, for scripts.")
    errors: list[Fault] = Field(default=[], description="Each bad field or row.")
    questions: list[Question] = Field(default=[], description="What an import needs to be told.")
    request_id: str | None = None


def problem_of(error: Exception) -> ProblemDetails:
    """Logs the errors that are ours."""
    if isinstance(error.__cause__, ValidationError) and not isinstance(error, ValueError):
        # APIFlask wraps what a declaration refused.
        error = refusal(problems_of(error.__cause__))
    if isinstance(error, errors.BearinglifeError):
        status = next(status for kind, status in _STATUSES if isinstance(error, kind))
        problem = _problem(status, error.message, error.code)
        problem.errors = [Fault.model_validate(found) for found in error.problems[:_MOST_LISTED]]
        problem.questions = error.questions if isinstance(error, QuestionError) else []
        return problem
    if isinstance(error, exceptions.HTTPException) and error.code:
        is_stock = error.description == type(error).description
        detail = _OUR_WORDS.get(error.code, error.description) if is_stock else error.description
        return _problem(error.code, detail or "", "too_large" if error.code == 413 else None)
    if is_out_of_range(error):
        return _problem(422, "A number in this request is too large.", errors.InputError.code)
    if is_read_only_error(error):
        log.warning("The database is read-only.")
        return _problem(503, "The database is read-only. Try again later.", "unavailable")
    if isinstance(error, UNAVAILABLE):
        log.warning("The database is away: %s", error)
        return _problem(503, "The database is away. Try again shortly.", "unavailable")
    log.error("%s %s failed.", request.method, request.path, exc_info=error)
    return _problem(500, "An internal error is in the log, under this request's id.")


def problem_headers(problem: ProblemDetails, error: Exception) -> dict[str, str]:
    if isinstance(error, exceptions.MethodNotAllowed):
        return {"Allow": ", ".join(sorted(error.valid_methods or ()))}
    if problem.status == 401:
        return {"WWW-Authenticate": "Bearer"}
    if problem.status in (429, 503):
        wait = seconds_to_next_minute() if problem.code == "rate_limit" else _RETRY_SECONDS
        return {"Retry-After": str(wait)}
    return {}


def problem_response(problem: ProblemDetails) -> Response:
    body = problem.model_dump_json(exclude_none=True)
    return Response(body, problem.status, content_type=MEDIA_TYPE)


def _problem(status: int, detail: str, code: str | None = None) -> ProblemDetails:
    title = HTTPStatus(status).phrase
    return ProblemDetails(
        title=title,
        status=status,
        detail=detail,
        code=code or title.lower().replace(" ", "_"),
        request_id=g.get("request_id"),
    )

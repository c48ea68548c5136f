"""The way of every request: identify, limit, authorise, then the view in one transaction."""

import threading
from collections.abc import Callable
from typing import Any

from flask import Response, g, request
from sqlalchemy import Connection

from bearinglife.http import access, idempotency
from bearinglife.http.context import current_caller, current_service, is_api_request, is_reading
from bearinglife.jobs.work import UnitOfWork

# Each client has a thread to wait in, but only so many views of a process run at once. The other
# connections of the pool are left for /health and for identifying writers.
_RUNNING_VIEWS = threading.Semaphore(8)
_SIGN_IN_FORM_BYTES = 2**16


def dispatch(view: Callable[..., Any] | None, answer: Callable[[], Response]) -> Response:
    """`view` is None for an unknown address; `answer` runs the view."""
    need = access.need_of(view) if view else "reader"
    if need == "nothing":
        return answer()
    service, reading = current_service(), is_reading()
    if not reading:
        with service.engine.connect() as connection:
            g.caller = access.identify(connection)
        _admit(need)
        if g.caller is None:
            request.max_content_length = _SIGN_IN_FORM_BYTES
        # A slow upload must hold neither a database connection nor a view's turn.
        request.get_data(parse_form_data=request.mimetype == "multipart/form-data")
    with _RUNNING_VIEWS, service.engine.connect() as connection:
        if reading:
            # A page or an export of many queries then shows one moment.
            connection.execution_options(isolation_level="REPEATABLE READ")
            g.caller = access.identify(connection)
            _admit(need)
        work = _begin_work(connection)
        once = is_api_request() and not reading
        response = idempotency.answer_once(work, answer) if once else answer()
        if response.status_code >= 400:
            return response
        connection.commit()
    service.broker.send(work.outbox)
    return response


def _admit(need: access.Need) -> None:
    access.limit_rate(current_caller())
    if need not in ("anyone", "nothing"):
        access.authorise(current_caller(), need)


def _begin_work(connection: Connection) -> UnitOfWork:
    caller = current_caller()
    author, token_id = (caller.name, caller.token_id) if caller else ("anonymous", None)
    work = UnitOfWork(connection, current_service().settings, author, token_id, g.request_id)
    g.work = work
    return work

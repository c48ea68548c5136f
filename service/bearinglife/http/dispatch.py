"""The way of every request: identify, limit, authorise, then the view in one transaction."""

from collections.abc import Callable
from typing import Any

from flask import Response, g, request

from bearinglife.http import access, idempotency
from bearinglife.http.context import current_service, is_api_request, is_reading
from bearinglife.jobs.work import UnitOfWork


def dispatch(view: Callable[..., Any] | None, answer: Callable[[], Response]) -> Response:
    """`view` is None for an unknown address; `answer` runs the view."""
    need = access.need_of(view) if view else "reader"
    if need == "nothing":
        return answer()
    g.caller = caller = access.identify()
    access.limit_rate(caller)
    if need != "anyone":
        access.authorise(caller, need)
    if not is_reading():
        # A slow upload must not hold a database connection.
        request.get_data(parse_form_data=request.mimetype == "multipart/form-data")

    service = current_service()
    with service.engine.connect() as connection:
        if is_reading():
            # A page or an export of many queries then shows one moment.
            connection.execution_options(isolation_level="REPEATABLE READ")
        author, token_id = (caller.name, caller.token_id) if caller else ("anonymous", None)
        g.work = work = UnitOfWork(connection, service.settings, author, token_id, g.request_id)
        once = is_api_request() and not is_reading()
        response = idempotency.answer_once(work, answer) if once else answer()
        if response.status_code >= 400:
            return response
        connection.commit()
    service.broker.send(work.outbox)
    return response

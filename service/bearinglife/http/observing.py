"""Request ids, the request log, and the metrics of requests."""

import logging
import re
import time
import uuid

from flask import Response, g, request

from bearinglife.http.context import current_caller
from bearinglife.http.metrics import METHODS, UNKNOWN_ROUTE, request_metrics

log = logging.getLogger(__name__)

_HEADER = "X-Request-ID"
_USABLE_ID = re.compile(r"[A-Za-z0-9._-]{1,64}")
_PROBES = ("/health", "/ready", "/metrics")


def begin_request() -> str:
    """The request's id: a proxy's, if it sent a usable one."""
    sent = request.headers.get(_HEADER, "")
    request_id = sent if _USABLE_ID.fullmatch(sent) else uuid.uuid4().hex
    g.request_id, g.started = request_id, time.perf_counter()
    return request_id


def end_request(response: Response) -> None:
    seconds = time.perf_counter() - g.started
    response.headers[_HEADER] = g.request_id
    method = request.method if request.method in METHODS else "other"
    route = request.url_rule.rule if request.url_rule else UNKNOWN_ROUTE
    request_metrics().add(method, route, response.status_code, seconds)
    caller = current_caller()
    fields = {
        "method": method,
        # Never the query string, which may hold a sign-in code.
        "path": request.path,
        "status": response.status_code,
        "seconds": round(seconds, 4),
        "token_id": caller.token_id if caller else None,
    }
    log.log(
        logging.DEBUG if route in _PROBES else logging.INFO, "request", extra={"fields": fields}
    )

"""A write that is repeated with the same Idempotency-Key acts once."""

import hashlib
from collections.abc import Callable

from flask import Response, g, request
from sqlalchemy import and_, select, update
from sqlalchemy.dialects.postgresql import insert

from bearinglife.access.tables import idempotency_keys
from bearinglife.errors import InputError
from bearinglife.jobs.work import UnitOfWork

HEADER = "Idempotency-Key"
_LONGEST_KEY = 255
_KEPT_HEADERS = ("Content-Type", "Location", "ETag")


def answer_once(work: UnitOfWork, answer: Callable[[], Response]) -> Response:
    """The key is stored in the write's own transaction, so a refused write leaves it free."""
    key = request.headers.get(HEADER)
    if key is None:
        return answer()
    if not (0 < len(key) <= _LONGEST_KEY and key.isprintable()):
        raise InputError(f"{HEADER}: it takes 1 to {_LONGEST_KEY} printable characters.")
    connection, columns, digest = work.connection, idempotency_keys.c, _request_digest()
    this_key = and_(columns.token_id == work.token_id, columns.key == key)
    # This waits for a first request that is still under way.
    claim = insert(idempotency_keys).values(token_id=work.token_id, key=key, request_digest=digest)
    if connection.scalar(claim.on_conflict_do_nothing().returning(columns.key)) is None:
        first = connection.execute(select(idempotency_keys).where(this_key)).one()
        if first.request_digest != digest:
            raise InputError(f"{HEADER}: it was used for another request.", code="key_reused")
        return Response(first.body, first.status, first.headers | {"Idempotent-Replayed": "true"})
    response = answer()
    headers = {name: response.headers[name] for name in _KEPT_HEADERS if name in response.headers}
    body = g.get("replayed_body") or response.get_data()
    kept = {"status": response.status_code, "headers": headers, "body": body}
    connection.execute(update(idempotency_keys).where(this_key).values(kept))
    return response


def replay_as(body: str) -> None:
    """Keep this for a repeat, instead of an answer that holds a secret."""
    g.replayed_body = body.encode()


def _request_digest() -> str:
    # A form is read by its parts, since a client picks a new boundary on each try.
    described = (request.method, request.full_path, sorted(request.form.items(multi=True)))
    digest = hashlib.sha256(repr(described).encode())
    digest.update(request.get_data())
    for _, upload in request.files.items(multi=True):
        digest.update(upload.read())
        upload.seek(0)
    return digest.hexdigest()

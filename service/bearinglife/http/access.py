"""Who may call a view. Unless it says otherwise, reading takes a reader and all else a writer."""

import hashlib
import hmac
import time
from collections.abc import Callable
from typing import Any, Literal, TypeAlias, TypeVar

from flask import Response, request
from sqlalchemy import Connection
from werkzeug.exceptions import Forbidden, Unauthorized

from bearinglife.access import queries as tokens
from bearinglife.access.schemas import Role
from bearinglife.errors import BusyError
from bearinglife.http.context import (
    Caller,
    current_caller,
    current_service,
    current_work,
    is_api_request,
    is_reading,
)

View = TypeVar("View", bound=Callable[..., Any])
# "anyone" still has the caller and a transaction; "nothing" does not even need the database.
Need: TypeAlias = Role | Literal["anyone", "nothing"]

CSRF_FIELD = "csrf_token"
_CSRF_HEADER = "X-CSRF-Token"
_COOKIE = "bearinglife_session"


def requires(need: Need) -> Callable[[View], View]:
    """Goes directly above the function, beneath the route and its other decorators."""

    def mark(view: View) -> View:
        vars(view)["need"] = need
        return view

    return mark


def need_of(view: Callable[..., Any] | None) -> Need:
    usual: Need = "reader" if is_reading() else "writer"
    return getattr(view, "need", usual)


def identify(connection: Connection) -> Caller | None:
    """The API takes only the header, so that no other site can call it with the cookie."""
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    session = None if is_api_request() else request.cookies.get(_COOKIE)
    if scheme.lower() == "bearer":
        token, session = tokens.valid_token(connection, secret.strip()), None
    else:
        token = tokens.signed_in_token(connection, session) if session else None
    return Caller(token.id, token.name, token.role, session) if token else None


def limit_rate(caller: Caller | None) -> None:
    service = current_service()
    limit = service.settings.requests_per_minute
    counted = f"token:{caller.token_id}" if caller else f"address:{request.remote_addr}"
    # Counting to a thousandth of the limit spares most requests the way to Redis.
    if service.broker.count_request(counted, batch=limit // 1000) > limit:
        raise BusyError(
            f"The limit is {limit:,} requests a minute. Try again in "
            f"{seconds_to_next_minute()} seconds.",
            code="rate_limit",
        )


def seconds_to_next_minute() -> int:
    return 60 - int(time.time()) % 60


def authorise(caller: Caller | None, role: Role) -> None:
    if caller is None:
        raise Unauthorized(
            "Send a token as `Authorization: Bearer TOKEN`. It must be known, and neither "
            "expired nor revoked."
        )
    if not caller.may(role):
        raise Forbidden(f"This needs the role {role}; your token has the role {caller.role}.")
    if caller.session and not is_reading():
        sent = request.headers.get(_CSRF_HEADER) or request.form.get(CSRF_FIELD, "")
        if not hmac.compare_digest(sent.encode(), csrf_token().encode()):
            raise Forbidden("This form is out of date or from another site. Reload the page.")


def csrf_token() -> str:
    """Derived from the session's secret, so that the service needs no key of its own."""
    caller = current_caller()
    if caller is None or caller.session is None:
        return ""
    return hmac.new(caller.session.encode(), b"csrf", hashlib.sha256).hexdigest()


def sign_in(response: Response, secret: str, *, is_link: bool) -> bool:
    """Start a session from a token, or from the code of a link, which is then used up."""
    work = current_work()
    if not is_link:
        token = tokens.valid_token(work.connection, secret)
    else:
        token = tokens.signed_in_token(work.connection, secret, is_link=True)
        # Of two browsers that press at once, only one removes the link.
        if token and not tokens.remove_sign_in(work.connection, secret):
            token = None
    if token is None:
        return False
    work.author, work.token_id = token.name, token.id
    work.record("session.start", str(token.id))
    response.set_cookie(
        _COOKIE,
        tokens.add_sign_in(work.connection, token.id, is_link=False),
        max_age=tokens.SESSION_LIFETIME,
        httponly=True,
        secure=request.is_secure,
        samesite="Lax",
    )
    return True


def sign_out(response: Response) -> None:
    caller = current_caller()
    if caller and caller.session:
        tokens.remove_sign_in(current_work().connection, caller.session)
        current_work().record("session.end", str(caller.token_id))
    response.delete_cookie(_COOKIE)

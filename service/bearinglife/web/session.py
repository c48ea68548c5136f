"""Signing in and out."""

import re
from urllib.parse import urlencode

from flask import Blueprint, Response, request
from werkzeug.exceptions import Forbidden

from bearinglife.http import access
from bearinglife.http.context import current_caller, is_reading
from bearinglife.web.rendering import page, see_other

routes = Blueprint("session", __name__)

# Browsers read //host and /\host as other sites, and drop tabs and line breaks first.
_OWN_PATH = re.compile(r"/(?![/\\])[!-~]*")
_BAD_LINK = "This link was used already, or has expired. Sign in with a token."
_BAD_TOKEN = "This token is unknown, expired or revoked."


def to_sign_in() -> Response:
    wanted = request.full_path.removesuffix("?") if is_reading() else "/"
    return see_other("/login" if wanted == "/" else f"/login?{urlencode({'next': wanted})}")


@routes.get("/login")
@access.requires("anyone")
def sign_in_page() -> Response:
    code = request.args.get("code", "")
    # Chats and mail filters open links too, so only the page's button signs in.
    return page("login.html", code=code, target=_target(), refusal=None)


@routes.post("/login")
@access.requires("anyone")
def sign_in() -> Response:
    if _from_another_site():
        raise Forbidden("This form is from another site. Open the sign-in page here.")
    if code := request.form.get("code"):
        return _sign_in(code, is_link=True)
    return _sign_in(request.form.get("token", "").strip(), is_link=False)


@routes.post("/logout")
@access.requires("reader")
def sign_out() -> Response:
    response = see_other("/login")
    access.sign_out(response)
    return response


def _sign_in(secret: str, *, is_link: bool) -> Response:
    response = see_other(_target())
    # A used link still leads in from the browser that it signed in.
    if access.sign_in(response, secret, is_link=is_link) or (is_link and current_caller()):
        return response
    refusal = _BAD_LINK if is_link else _BAD_TOKEN
    return page("login.html", 401, code="", target=_target(), refusal=refusal)


def _target() -> str:
    wanted = request.values.get("next", "")
    return wanted if _OWN_PATH.fullmatch(wanted) else "/"


def _from_another_site() -> bool:
    """There is no session yet to derive a CSRF token from, so the browser's own word counts."""
    if site := request.headers.get("Sec-Fetch-Site"):
        return site not in ("same-origin", "none")
    source = request.headers.get("Origin") or request.headers.get("Referer")
    return source is not None and source.split("/")[2:3] != [request.host]

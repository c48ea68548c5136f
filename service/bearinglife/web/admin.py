"""People, tokens and the audit trail, for admins."""

from datetime import UTC, datetime

from flask import Blueprint, Response, request

from bearinglife.access import actions as access
from bearinglife.access.schemas import AuditQuery, TokenRequest
from bearinglife.http.access import requires
from bearinglife.http.context import current_work
from bearinglife.schemas.common import PageQuery, parse
from bearinglife.web.fields import fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.rendering import page, query_of, see_other

routes = Blueprint("admin", __name__)


@routes.route("/tokens", methods=["GET", "POST"])
@requires("admin")
def list_tokens() -> Response:
    work = current_work()

    def create(form: Form) -> Response:
        token = access.create_token(work, parse(TokenRequest, form.read()))
        link = access.sign_in_path(work, token.token or "")
        secret = None if "colleague" in request.form else token.token
        return page("admin/token.html", 201, token=token, secret=secret, link=link)

    fields = fields_of(
        TokenRequest,
        name={"help": "Shown as the author of each change."},
        role={"help": "Readers look, writers also store and calculate, admins also add people."},
        expires_at={"label": "Expires on", "help": "At 00:00 UTC. Empty for never."},
    )
    tokens = access.list_tokens(work, query_of(PageQuery))
    form = Form(Section("", fields))
    return form.respond(create, "admin/tokens.html", tokens=tokens, now=datetime.now(UTC))


@routes.post("/tokens/<int:token_id>/revoke")
@requires("admin")
def revoke_token(token_id: int) -> Response:
    access.revoke_token(current_work(), token_id)
    return see_other("/tokens")


@routes.post("/tokens/<int:token_id>/link")
@requires("admin")
def reissue_link(token_id: int) -> Response:
    link = access.reissue_link(current_work(), token_id)
    return page("admin/token.html", 201, token=link, secret=None, link=link.path)


@routes.get("/audit")
@requires("admin")
def list_audit() -> Response:
    entries = access.list_audit(current_work(), query_of(AuditQuery))
    filters = Form(Section("", fields_of(AuditQuery, "author action target")))
    return page("admin/audit.html", entries=entries, filters=filters)

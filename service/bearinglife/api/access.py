"""Tokens and the audit trail, for admins."""

from apiflask import APIBlueprint

from bearinglife.access import actions as access
from bearinglife.access.schemas import (
    AuditEntry,
    AuditQuery,
    NewToken,
    SignInLink,
    Token,
    TokenRequest,
)
from bearinglife.api.answers import page_of
from bearinglife.http.access import requires
from bearinglife.http.context import current_work
from bearinglife.http.idempotency import replay_as
from bearinglife.schemas.common import Page, PageQuery

routes = APIBlueprint("access", __name__)


@routes.post("/tokens")
@routes.input(TokenRequest, arg_name="wanted")
@routes.output(NewToken, status_code=201)
@requires("admin")
def create_token(wanted: TokenRequest) -> NewToken:
    """Make a token; its secret is shown only here"""
    token = access.create_token(current_work(), wanted)
    replay_as(token.model_copy(update={"token": None}).model_dump_json())
    return token


@routes.get("/tokens")
@routes.input(PageQuery, location="query", arg_name="query")
@routes.output(page_of(Token))
@requires("admin")
def list_tokens(query: PageQuery) -> Page[Token]:
    """List tokens, without their secrets"""
    return access.list_tokens(current_work(), query)


@routes.post("/tokens/<int:token_id>/revoke")
@routes.output(Token)
@requires("admin")
def revoke_token(token_id: int) -> Token:
    """Revoke a token, and with it its browser sessions"""
    return access.revoke_token(current_work(), token_id)


@routes.post("/tokens/<int:token_id>/link")
@routes.output(SignInLink, status_code=201)
@requires("admin")
def reissue_link(token_id: int) -> SignInLink:
    """Make a new sign-in link for a token; its earlier links stop working"""
    link = access.reissue_link(current_work(), token_id)
    replay_as(link.model_copy(update={"path": None}).model_dump_json())
    return link


@routes.get("/audit")
@routes.input(AuditQuery, location="query", arg_name="query")
@routes.output(page_of(AuditEntry))
@requires("admin")
def list_audit(query: AuditQuery) -> Page[AuditEntry]:
    """List every write, newest first"""
    return access.list_audit(current_work(), query)

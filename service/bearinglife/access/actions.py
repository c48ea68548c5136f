"""Tokens and the audit trail."""

from datetime import UTC, datetime

from sqlalchemy import delete, func, select, update

from bearinglife.access import queries as store
from bearinglife.access.schemas import (
    AuditEntry,
    AuditQuery,
    NewToken,
    SignInLink,
    Token,
    TokenRequest,
)
from bearinglife.access.tables import sign_ins, tokens
from bearinglife.db.paging import page
from bearinglife.errors import ConflictError, NotFoundError, Problem
from bearinglife.jobs.tables import audit
from bearinglife.jobs.work import UnitOfWork
from bearinglife.schemas.common import Page, PageQuery, refusal


def create_token(work: UnitOfWork, request: TokenRequest) -> NewToken:
    if request.expires_at and request.expires_at <= datetime.now(UTC):
        raise refusal([Problem("it must lie in the future", "expires_at")])
    secret = store.new_secret()
    row = store.add_token(work.connection, request, secret)
    token = Token.model_validate(row)
    work.record("token.create", str(token.id), f"{token.name}, {token.role}")
    return NewToken(**dict(token), token=secret)


def ensure_token(work: UnitOfWork, request: TokenRequest, secret: str) -> None:
    """Store a token whose secret was chosen elsewhere. If it was revoked, it stays revoked."""
    if row := store.add_token(work.connection, request, secret):
        work.record("token.create", str(row.id), f"{row.name}, {row.role}")


def has_tokens(work: UnitOfWork) -> bool:
    return work.connection.scalar(select(tokens.c.id).limit(1)) is not None


def sign_in_path(work: UnitOfWork, secret: str) -> str | None:
    """The path of a link that signs this token in once; None unless the token is valid."""
    if (token := store.valid_token(work.connection, secret)) is None:
        return None
    return f"/login?code={store.add_sign_in(work.connection, token.id, is_link=True)}"


def reissue_link(work: UnitOfWork, token_id: int) -> SignInLink:
    """A new sign-in link for a stored token. Its earlier links stop working, as one may be lost."""
    query = select(tokens, store.IS_VALID.label("is_valid")).where(tokens.c.id == token_id)
    if (token := work.connection.execute(query).first()) is None:
        raise NotFoundError(f"There is no token {token_id}.")
    if not token.is_valid:
        raise ConflictError(f"The token of {token.name} is revoked or expired. Make a new one.")
    work.connection.execute(
        delete(sign_ins).where(sign_ins.c.token_id == token_id, sign_ins.c.is_link)
    )
    work.record("token.link", str(token_id), token.name)
    code = store.add_sign_in(work.connection, token_id, is_link=True)
    return SignInLink(**dict(Token.model_validate(token)), path=f"/login?code={code}")


def revoke_token(work: UnitOfWork, token_id: int) -> Token:
    revocation = (
        update(tokens)
        .where(tokens.c.id == token_id)
        .values(revoked_at=func.coalesce(tokens.c.revoked_at, func.now()))
    )
    row = work.connection.execute(revocation.returning(tokens)).first()
    if row is None:
        raise NotFoundError(f"There is no token {token_id}.")
    work.record("token.revoke", str(token_id), row.name)
    return Token.model_validate(row)


def list_tokens(work: UnitOfWork, query: PageQuery) -> Page[Token]:
    return page(work.connection, select(tokens), tokens.c.id, query, Token.model_validate)


def list_audit(work: UnitOfWork, query: AuditQuery) -> Page[AuditEntry]:
    """Newest first."""
    wanted = query.model_dump(include={"action", "target", "author"}, exclude_none=True)
    selection = select(audit).filter_by(**wanted)
    view = AuditEntry.model_validate
    return page(work.connection, selection, audit.c.id, query, view, descending=True)

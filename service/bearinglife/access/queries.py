"""Tokens, browser sessions and sign-in links. Only digests of the secrets are stored."""

import hashlib
import secrets
from datetime import timedelta

from sqlalchemy import Connection, and_, bindparam, delete, func, or_, select
from sqlalchemy.dialects.postgresql import insert

from bearinglife.access.schemas import TokenRequest
from bearinglife.access.tables import sign_ins, tokens
from bearinglife.db.database import Record

TOKEN_PREFIX = "blt_"
LINK_LIFETIME = timedelta(hours=24)
SESSION_LIFETIME = timedelta(days=14)

IS_VALID = and_(
    tokens.c.revoked_at.is_(None),
    or_(tokens.c.expires_at.is_(None), tokens.c.expires_at > func.now()),
)
# Every request runs one of these two, so they are built once.
_CALLER = select(*tokens.c["id", "name", "role"]).where(IS_VALID)
_BY_SECRET = _CALLER.where(tokens.c.digest == bindparam("digest"))
_BY_SIGN_IN = _CALLER.join(sign_ins).where(
    sign_ins.c.digest == bindparam("digest"),
    sign_ins.c.is_link == bindparam("is_link"),
    sign_ins.c.expires_at > func.now(),
)


def new_secret() -> str:
    return TOKEN_PREFIX + secrets.token_urlsafe(32)


def _digest(secret: str) -> str:
    # A fast hash suffices: the secrets are random, so there is no list of likely ones to try.
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def add_token(connection: Connection, request: TokenRequest, secret: str) -> Record | None:
    """None where this secret is stored already."""
    values = request.model_dump() | {"digest": _digest(secret)}
    statement = insert(tokens).values(values).on_conflict_do_nothing().returning(tokens)
    return connection.execute(statement).first()


def valid_token(connection: Connection, secret: str) -> Record | None:
    """Its id, name and role."""
    return connection.execute(_BY_SECRET, {"digest": _digest(secret)}).first()


def add_sign_in(connection: Connection, token_id: int, *, is_link: bool) -> str:
    secret = new_secret()
    expiry = func.now() + (LINK_LIFETIME if is_link else SESSION_LIFETIME)
    connection.execute(
        insert(sign_ins).values(
            digest=_digest(secret), token_id=token_id, is_link=is_link, expires_at=expiry
        )
    )
    return secret


def signed_in_token(connection: Connection, secret: str, *, is_link: bool = False) -> Record | None:
    return connection.execute(_BY_SIGN_IN, {"digest": _digest(secret), "is_link": is_link}).first()


def remove_sign_in(connection: Connection, secret: str) -> bool:
    removal = delete(sign_ins).where(sign_ins.c.digest == _digest(secret))
    return connection.execute(removal).rowcount > 0

"""The tables of tokens and what belongs to one."""

from datetime import timedelta

from sqlalchemy import (
    Boolean,
    CheckConstraint,
    Column,
    Index,
    Integer,
    LargeBinary,
    Table,
    Text,
    func,
)

from bearinglife.db.tables import (
    DOCUMENT,
    EXPIRING,
    MOMENT,
    created_at,
    id_column,
    link,
    metadata,
    required,
)

tokens = Table(
    "tokens",
    metadata,
    id_column(),
    required("name", Text),
    required("role", Text),
    required("digest", Text, unique=True),
    created_at(),
    Column("expires_at", MOMENT),
    Column("revoked_at", MOMENT),
    CheckConstraint("role IN ('reader', 'writer', 'admin')", name="role"),
)


# Browser sessions, and the links that can each start one.
sign_ins = Table(
    "sign_ins",
    metadata,
    Column("digest", Text, primary_key=True),
    link("token_id", "tokens"),
    required("is_link", Boolean),
    required("expires_at", MOMENT),
)


idempotency_keys = Table(
    "idempotency_keys",
    metadata,
    link("token_id", "tokens", primary_key=True),
    Column("key", Text, primary_key=True),
    required("request_digest", Text),
    Column("status", Integer),
    Column("headers", DOCUMENT),
    Column("body", LargeBinary),
    created_at(),
    Index(None, "created_at"),
)

EXPIRING.append((sign_ins, sign_ins.c.expires_at < func.now()))
EXPIRING.append((idempotency_keys, idempotency_keys.c.created_at < func.now() - timedelta(days=7)))

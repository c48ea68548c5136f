"""Tokens, the audit trail and the service's health."""

from typing import Literal, TypeAlias

from pydantic import Field

from bearinglife.schemas.common import Label, Moment, PageQuery, Request, Result

Role: TypeAlias = Literal["reader", "writer", "admin"]


class TokenRequest(Request):
    name: Label = Field(description="Recorded as the author of what this token writes.")
    role: Role = "reader"
    expires_at: Moment | None = None


class Token(Result):
    id: int
    name: str
    role: Role
    created_at: Moment
    expires_at: Moment | None
    revoked_at: Moment | None


class NewToken(Token):
    token: str | None = Field(description="Shown once: null when a request is replayed.")


class SignInLink(Token):
    path: str | None = Field(
        description="Under the service's address. It works once, within a day. Null in a replay."
    )


class AuditEntry(Result):
    id: int
    created_at: Moment
    author: str
    token_id: int | None
    action: str
    target: str
    detail: str | None
    request_id: str | None


class AuditQuery(PageQuery):
    action: Label | None = None
    target: Label | None = None
    author: Label | None = None

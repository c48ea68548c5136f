"""What a view can ask for: the service, the caller, and the request's transaction."""

from dataclasses import dataclass
from typing import get_args

from flask import current_app, g, request

from bearinglife.access.schemas import Role
from bearinglife.jobs.work import Service, UnitOfWork

API_PREFIX = "/api/v1"
_ROLES = get_args(Role)


@dataclass(frozen=True)
class Caller:
    """`session` is the secret of the browser's cookie; it is None with a bearer token."""

    token_id: int
    name: str
    role: Role
    session: str | None = None

    def may(self, role: Role) -> bool:
        return _ROLES.index(self.role) >= _ROLES.index(role)


def current_service() -> Service:
    service: Service = current_app.extensions["bearinglife"]
    return service


def current_caller() -> Caller | None:
    caller: Caller | None = g.get("caller")
    return caller


def current_work() -> UnitOfWork:
    """The request's transaction. It is committed only if the answer's status is below 400."""
    work: UnitOfWork = g.work
    return work


def is_api_request() -> bool:
    return request.path.startswith("/api/")


def is_reading() -> bool:
    return request.method in ("GET", "HEAD", "OPTIONS")

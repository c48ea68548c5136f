"""The service's health."""

from typing import Literal

from pydantic import Field

from bearinglife.schemas.common import Result


class Health(Result):
    status: Literal["ok", "degraded", "unavailable"]
    database: Literal["ok", "down"]
    broker: Literal["ok", "down"]
    workers: int | None = Field(description="Live worker processes; null without the database.")
    version: str
    problem: str | None = Field(None, description="Why work cannot go on, though all parts answer.")

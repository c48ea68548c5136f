"""Observations as rows of their table, and their digest.

A field without a column of its own goes into `details`, and only where it is not at its default.
So a new field needs no migration, and leaves the digest of every stored revision alone.
"""

from collections.abc import Sequence
from operator import attrgetter
from typing import Any

from bearinglife.campaigns.schemas.campaign import OBSERVATION_FIELDS, Observation
from bearinglife.campaigns.tables import observations
from bearinglife.db.database import digest, to_json

_OWN_COLUMNS = [name for name in OBSERVATION_FIELDS if name in observations.c]
_DETAIL_DEFAULTS = [
    (name, field.default) for name, field in OBSERVATION_FIELDS.items() if name not in _OWN_COLUMNS
]
_own_values = attrgetter(*_OWN_COLUMNS)
COLUMNS = [*_OWN_COLUMNS, "details"]


def as_row(observation: Observation) -> tuple[Any, ...]:
    """The values of `COLUMNS`, for COPY."""
    details = _details(observation)
    return (*_own_values(observation), to_json(details) if details else None)


def as_observation(values: Sequence[Any]) -> Observation:
    """From the values of `COLUMNS`."""
    *own, details = values
    return Observation(*own, **details) if details else Observation(*own)


def digest_of(rows: Sequence[Observation]) -> str:
    return digest(
        [(*_own_values(row), more) if (more := _details(row)) else _own_values(row) for row in rows]
    )


def _details(observation: Observation) -> dict[str, Any] | None:
    found = None
    for name, default in _DETAIL_DEFAULTS:
        if (value := getattr(observation, name)) is not default and value != default:
            found = (found or {}) | {name: value}
    return found

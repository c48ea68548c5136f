"""What differs between two revisions."""

from collections.abc import Mapping
from typing import Any

from pydantic import Field

from bearinglife.schemas.common import Result

# These are compared entry by entry.
_GROUPS = ("conditions", "bearing_conditions", "attributes", "summary", "requirement")


class Change(Result):
    field: str = Field(description="A path, such as `conditions.speed_rpm` or `observations.3`.")
    before: Any = Field(description="Null where there was no value.")
    after: Any


def changes_between(before: Mapping[str, Any], after: Mapping[str, Any]) -> list[Change]:
    old, new = _by_path(before), _by_path(after)
    return [
        Change(field=path, before=old.get(path), after=new.get(path))
        for path in new | old
        if old.get(path) != new.get(path)
    ]


def _by_path(values: Mapping[str, Any]) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for name, value in values.items():
        if name in _GROUPS:
            found |= {f"{name}.{entry}": part for entry, part in (value or {}).items()}
        elif value != []:
            found[name] = value
    return found

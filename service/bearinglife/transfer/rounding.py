"""A spreadsheet keeps 15 digits, so a number that comes back through one is the same number."""

import math
from dataclasses import fields, is_dataclass
from typing import Any

from pydantic import BaseModel

_FIFTEEN_DIGITS = 1e-14


def as_stored(given: Any, stored: Any) -> Any:
    """`stored` if `given` differs from it only by that rounding, else `given`."""
    return stored if _is_same(given, stored) else given


def _is_same(given: Any, stored: Any) -> bool:
    if given == stored:
        return True
    if type(given) is not type(stored):
        return False
    if isinstance(given, float):
        return math.isclose(given, stored, rel_tol=_FIFTEEN_DIGITS)
    if isinstance(given, list | tuple):
        return len(given) == len(stored) and all(map(_is_same, given, stored))
    if isinstance(given, BaseModel):
        return all(_is_same(value, getattr(stored, name)) for name, value in given)
    return is_dataclass(given) and all(
        _is_same(getattr(given, field.name), getattr(stored, field.name)) for field in fields(given)
    )

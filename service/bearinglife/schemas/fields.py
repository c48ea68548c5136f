"""Declaring a field of a campaign once, for the API, commands, forms, import and export."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pydantic import Field
from pydantic.fields import FieldInfo

from bearinglife.schemas.units import Quantity


@dataclass(frozen=True)
class About:
    """What the views need to know of a field beside its type."""

    label: str
    quantity: Quantity | None = None
    headers: str = ""
    section: str | None = None


def declare(
    label: str,
    quantity: Quantity | None = None,
    *,
    headers: str = "",
    section: str | None = None,
    default: Any = None,
    **checks: Any,
) -> Any:
    """An optional field, or with `default=...` a required one. Its flag is its name.

    `headers` holds the words, beside its name and label, by which a file's column may name it.
    `section` is the title of the part of a form that shows it. `checks` go to pydantic's Field.
    """
    title = f"{label} ({quantity.stored.symbol})" if quantity else label
    field: Any = Field(default, title=title, **checks)
    field.metadata.append(About(label, quantity, headers, section))
    return field


def about(field: FieldInfo) -> About:
    return next(found for found in field.metadata if isinstance(found, About))


def require_declared(owner: str, fields: Mapping[str, FieldInfo]) -> None:
    for name, field in fields.items():
        if not any(isinstance(found, About) for found in field.metadata):
            raise TypeError(f"The field {owner}.{name} lacks its label: give it `declare(...)`.")

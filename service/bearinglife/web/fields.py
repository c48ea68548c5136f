"""A form's fields, made from the declarations that also serve the API."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any, Literal, TypeAlias

from pydantic import BaseModel

from bearinglife.errors import Problem
from bearinglife.lab.words import named
from bearinglife.schemas.common import refusal
from bearinglife.schemas.fields import About, about
from bearinglife.schemas.units import Quantity
from bearinglife.wording import listed

Widget: TypeAlias = Literal[
    "text",
    "number",
    "date",
    "paragraph",
    "select",
    "checkbox",
    "checks",
    "lines",
    "numbers",
    "pairs",
    "entries",
]

_LONGEST_ONE_LINE = 200
_HOW_TO_TYPE = {
    "lines": "One on each line.",
    "numbers": "Separate several by spaces.",
    "pairs": "On each line a key, a space and a number.",
    "entries": "On each line a name, a colon and its value.",
}
# A comma between digits is left in, so that 1,5 is refused and not taken for 1 and 5.
_BETWEEN_NUMBERS = re.compile(r",\s+|[;\s]+")
_WITHIN_PAIR = re.compile(r"\s*[=;:]\s*|\s+")
_NUMBER_AND_UNIT = re.compile(r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?)\s*([^\d\s.,].*|1/\w+)?")


@dataclass(frozen=True)
class Field:
    """`name` is the path in the request, such as `filter.material`. `choices` maps to labels.

    `suggestions` are offered while typing. A field with a `quantity` takes any of its units.
    """

    name: str
    label: str
    widget: Widget = "text"
    help: str = ""
    choices: Mapping[str, str] = field(default_factory=dict)
    required: bool = False
    placeholder: str = ""
    suggestions: Sequence[str] = ()
    quantity: Quantity | None = None

    @property
    def hint(self) -> str:
        if self.suggestions:
            return self.help
        return f"{self.help} {_HOW_TO_TYPE.get(self.widget, '')}".strip()

    @property
    def units(self) -> list[str]:
        """The symbols to choose from, the stored unit first; none if there is no choice."""
        units = self.quantity.units if self.quantity else ()
        return [unit.symbol for unit in units] if len(units) > 1 else []

    def read(self, texts: list[str], unit: str = "") -> Any:
        """The value for the declaration to check; None if nothing was entered."""
        whole = "\n".join(texts).replace("\r\n", "\n")
        text = whole.strip()
        lines = [line.strip() for line in text.split("\n") if line.strip()]
        if not text:
            return None
        if self.quantity and (typed := _NUMBER_AND_UNIT.fullmatch(text)):
            return self._in_stored_unit(self.quantity, typed[1], typed[2] or unit)
        if self.widget == "paragraph":
            return whole
        if self.widget in ("lines", "checks"):
            return lines
        if self.widget == "numbers":
            return [number for number in _BETWEEN_NUMBERS.split(text) if number]
        if self.widget == "entries":
            return self._entries(lines)
        return self._pairs(lines) if self.widget == "pairs" else text

    def write(self, value: Any) -> str:
        """The text that `read` turns back into this value."""
        if isinstance(value, dict):
            between = ": " if self.widget == "entries" else " "
            return "\n".join(f"{key}{between}{as_typed(part)}" for key, part in value.items())
        if isinstance(value, list):
            return (" " if self.widget == "numbers" else "\n").join(map(as_typed, value))
        return as_typed(value)

    def _in_stored_unit(self, quantity: Quantity, number: str, symbol: str) -> str:
        if symbol in ("", quantity.stored.symbol):
            return number
        if (unit := quantity.unit(symbol)) is None:
            known = listed([unit.symbol for unit in quantity.units], "or", most=10)
            raise refusal([Problem(f"'{symbol[:20]}' is no unit here; use {known}", self.name)])
        return as_typed(unit.to_stored(float(number)))

    def _entries(self, lines: list[str]) -> dict[str, str]:
        entries: dict[str, str] = {}
        for line in lines:
            name, colon, value = line.partition(": " if ": " in line else ":")
            if not colon or name.strip() in entries:
                fault = "repeats its name" if colon else "has no colon after its name"
                raise refusal([Problem(f"the line '{line[:80]}' {fault}", self.name)])
            entries[name.strip()] = value.strip()
        return entries

    def _pairs(self, lines: list[str]) -> dict[str, str]:
        pairs: dict[str, str] = {}
        for line in lines:
            key, *numbers = _WITHIN_PAIR.split(line)
            if len(numbers) != 1 or key in pairs:
                fault = "repeats its key" if key in pairs else "is not one key and one number"
                raise refusal([Problem(f"the line '{line[:80]}' {fault}", self.name)])
            pairs[key] = numbers[0]
        return pairs


def as_typed(value: Any) -> str:
    """Numbers keep every digit, so that saving a form unchanged changes nothing."""
    if isinstance(value, float | bool):
        return repr(value).removesuffix(".0").lower()
    return "" if value is None else str(value)


def fields_of(
    declaration: type[BaseModel], names: str = "", prefix: str = "", **changes: dict[str, Any]
) -> list[Field]:
    """The named fields, or all. A keyword replaces attributes of the field of that name."""
    return [
        replace(_declared(declaration, name), name=prefix + name, **changes.get(name, {}))
        for name in names.split() or declaration.model_fields
    ]


def declared_sections(declaration: type[BaseModel], prefix: str = "") -> dict[str, list[Field]]:
    """The fields that name a section of a form, by its title."""
    sections: dict[str, list[Field]] = {}
    for name, declared in declaration.model_fields.items():
        if title := about(declared).section:
            sections.setdefault(title, []).extend(fields_of(declaration, name, prefix))
    return sections


def choice_of(values: Iterable[str], **more: Any) -> dict[str, Any]:
    """Changes that make a field a choice among users' own names."""
    return {"widget": "select", "choices": {value: value for value in values}} | more


@cache
def _properties(declaration: type[BaseModel]) -> dict[str, Any]:
    properties: dict[str, Any] = declaration.model_json_schema()["properties"]
    return properties


@cache
def _declared(declaration: type[BaseModel], name: str) -> Field:
    info, schema = declaration.model_fields[name], _properties(declaration)[name]
    schema = schema.get("anyOf", [schema])[0]
    choices = schema.get("items", schema).get("enum", [])
    widget = _widget(schema)
    if schema.get("type") == "boolean" and info.default is None:
        widget, choices = "select", ["true", "false"]
    made = Field(
        name=name,
        label=info.title if info.title and info.title != "Key" else named(name),
        widget=widget,
        help=info.description or "",
        choices={choice: named(choice) for choice in choices},
        required=info.is_required(),
        quantity=next(
            (found.quantity for found in info.metadata if isinstance(found, About)), None
        ),
    )
    default = "" if made.required else made.write(info.default)
    return replace(made, placeholder=made.choices.get(default, default))


def _widget(schema: dict[str, Any]) -> Widget:
    kind = schema.get("type")
    if kind == "array":
        items = schema["items"]
        return "checks" if "enum" in items else "numbers" if items["type"] == "number" else "lines"
    if "enum" in schema:
        return "select"
    if schema.get("format") in ("date", "date-time"):
        return "date"
    if schema.get("maxLength", 0) > _LONGEST_ONE_LINE:
        return "paragraph"
    if kind == "object" and schema.get("additionalProperties", {}).get("type") == "string":
        return "entries"
    others: dict[Any, Widget] = {"boolean": "checkbox", "object": "pairs", "string": "text"}
    return others.get(kind, "number")

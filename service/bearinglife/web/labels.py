"""Stored values and their changes, under the labels of the forms."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple, get_args

from bearinglife.campaigns.schemas.campaign import DECLARED_FIELDS, Campaign, Design
from bearinglife.campaigns.schemas.requirement import Requirement
from bearinglife.lab.words import as_given, named
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.schemas.changes import Change

_OWN_NAMES = {"bearing_type": BearingType, "life_unit": LifeUnit, "design": Design}
_FIELDS = Campaign.model_fields | DECLARED_FIELDS


class ShownChange(NamedTuple):
    label: str
    before: str
    after: str


def label_of(path: str) -> str:
    """For a path such as `conditions.speed_rpm`."""
    group, dot, name = path.partition(".")
    if not dot:
        declared = _FIELDS.get(path)
        return declared.title if declared and declared.title else named(path)
    if group == "attributes":
        return name
    if group == "requirement":
        return Requirement.model_fields[name].title or named(name)
    if group == "summary":
        return f"Summary: {named(name)}"
    return label_of(name) + (", from the bearing" if group == "bearing_conditions" else "")


def labelled(values: Mapping[str, Any]) -> list[tuple[str, str]]:
    """The label and text of each declared field among these, in the order of the forms."""
    return [
        (label_of(name), _text(name, values[name]))
        for name in DECLARED_FIELDS
        if values.get(name) not in (None, [])
    ]


def in_labels(changes: Iterable[Change]) -> list[ShownChange]:
    return [
        _row_change(change)
        if change.field.startswith("observations.")
        else ShownChange(
            label_of(change.field),
            _text(change.field, change.before),
            _text(change.field, change.after),
        )
        for change in changes
    ]


def _text(path: str, value: Any) -> str:
    if value is None:
        return ""
    return named(value) if value in get_args(_OWN_NAMES.get(path)) else as_given(value)


def _row_change(change: Change) -> ShownChange:
    """A row that stays names its specimen once."""
    specimens = {row.get("specimen") for row in (change.before, change.after) if row}
    if len(specimens) == 1 and (specimen := specimens.pop()):
        label, known = f"Specimen {specimen}", {"specimen"}
    else:
        label, known = f"Line {int(change.field.partition('.')[2]) + 1}", set()
    return ShownChange(label, _row(change.before, known), _row(change.after, known))


def _row(row: dict[str, Any] | None, known: set[str]) -> str:
    if row is None:
        return ""
    state = "running" if row.get("running") else row["status"]
    count = f"{row['count']:,} × " if "count" in row else ""
    rest = [
        f"{label_of(name).lower()} {as_given(value)}"
        for name, value in row.items()
        if name not in {"life", "status", "running", "count", *known}
    ]
    return ", ".join([f"{count}{state} at {as_given(row['life'])}", *rest])

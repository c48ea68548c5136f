"""Details that stand above a table, such as `Speed: 6000 rpm`."""

import re
from decimal import Decimal
from typing import Any

from bearinglife.files.cells import Cell, Row, plain, shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import FIELDS_IN_LIFE_UNIT, Meaning, recognise, unit_suffix
from bearinglife.files.layout.tables import Table
from bearinglife.files.schemas import DecimalMark
from bearinglife.files.values.fields import NUMERIC_CONDITIONS, accepts
from bearinglife.files.values.numerals import decimal_evidence, is_number, read_number, scaled
from bearinglife.files.values.vocabulary import (
    CONDITION_UNITS,
    LIFE_UNITS,
    bearing_type_of,
    compact,
)

_LONGEST = 200


def read_captions(
    table: Table,
    columns: list[Column],
    decimal: DecimalMark | None,
    storing: bool,
    findings: Findings,
) -> dict[str, Any]:
    """Only what is beyond doubt, and has no column. Other captions stay titles."""
    taken = {column.field for column in columns}
    if any(column.unit for column in columns if column.field in FIELDS_IN_LIFE_UNIT):
        taken.add("life_unit")
    found: dict[str, list[tuple[int, Any]]] = {}
    for line, row in table.titles.items():
        if caption := _caption(row):
            field, value = _detail(*caption, decimal)
            is_usable = value is not None and accepts(field, value)
            is_wanted = field not in taken and (storing or field == "life_unit")
            if is_wanted and (is_usable or field in NUMERIC_CONDITIONS):
                found.setdefault(field, []).append((line, value if is_usable else None))
    details = {}
    for field, ((line, value), *rivals) in found.items():
        if rivals or value is None:
            findings.note(
                f"The {field} on {table.place(line)} was not read: it needs one value, "
                "with a known unit and a clear decimal mark."
            )
        else:
            details[field] = value
            findings.note(f"The {field} {shown(value)} was taken from {table.place(line)}.")
    return details


def _caption(row: Row) -> tuple[Meaning, Cell, str | None] | None:
    """The label, the value and its unit, from one cell with a colon or from up to three."""
    cells = [cell for cell in row if plain(cell)]
    if any(len(plain(cell)) > _LONGEST for cell in cells):
        return None
    if len(cells) == 1:
        cells = list(re.split("[:=]", plain(cells[0]), maxsplit=1))
    if len(cells) == 2 and (
        measure := re.fullmatch(r"(.*\d) ([A-Za-z]\S*|1/min)", plain(cells[1]))
    ):
        cells[1:] = measure.groups() if is_number(measure[1]) else cells[1:]
    if len(cells) not in (2, 3):
        return None
    meaning = recognise(plain(cells[0]).rstrip(": "))
    return meaning, cells[1], plain(cells[2]) if len(cells) == 3 else meaning.unit


def _detail(
    meaning: Meaning, cell: Cell, unit: str | None, decimal: DecimalMark | None
) -> tuple[str, Any]:
    field = meaning.field or ""
    if field in NUMERIC_CONDITIONS and meaning.name != "cp":
        return field, _condition(field, cell, unit, decimal)
    if field == "material":
        return field, f"{plain(cell)} {unit or ''}".strip() if meaning.unit is None else None
    if unit is not None:
        return field, None
    if field in ("life_unit", "unit") or meaning.name == "units":
        return "life_unit", LIFE_UNITS.get(compact(cell))
    if field == "bearing_type" or meaning.name in ("bearing", "type"):
        return "bearing_type", bearing_type_of(cell)
    return field, None


def _condition(
    field: str, cell: Cell, unit: str | None, decimal: DecimalMark | None
) -> float | None:
    suffix = unit_suffix(field)
    factors = CONDITION_UNITS[suffix] if suffix else {"": Decimal(1)}
    factor = factors.get(compact(unit or ""))
    proven, doubtful = decimal_evidence([cell])
    if factor is None or not is_number(cell) or (doubtful and decimal is None):
        return None
    try:
        return scaled(read_number(cell, proven or decimal or "point"), factor)
    except ValueError:
        return None

"""How one cell is read into a field, by the kind of value that the field is declared with."""

import functools
import json
from collections.abc import Callable
from typing import Any

from bearinglife.files.cells import Cell, is_missing, read_text, shown, split_tags
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.drafts import key_for
from bearinglife.files.schemas import DateOrder, DecimalMark
from bearinglife.files.values.dates import date_evidence, read_date
from bearinglife.files.values.fields import KINDS, checked
from bearinglife.files.values.life_units import life_unit_named
from bearinglife.files.values.numerals import read_number, split_measure
from bearinglife.files.values.statuses import code_of, read_flag
from bearinglife.files.values.units import measure_reader
from bearinglife.files.values.vocabulary import (
    CROSSES,
    DESIGNS,
    ESTIMATES,
    bearing_type_of,
    compact,
)

COUNT_FIELDS = (
    "count",
    "failure_count",
    "suspension_count",
    "inspected_count",
    "at_risk_count",
    "tested",
    "failures",
    "group_size",
)
_WORDS: dict[str, Callable[[Any], str | None]] = {
    "life_unit": lambda cell: life_unit_named(str(cell)),
    "bearing_type": bearing_type_of,
    "design": lambda cell: DESIGNS.get(compact(cell)),
    "estimate": lambda cell: ESTIMATES.get(compact(cell)),
}
# An observation checks these itself, which is quicker where every cell differs.
_CHECKED_BY_ROW = ("count", "specimen", "group", "failure_mode", "note")
_PIECES = ("pcs", "pc", "pieces", "units", "bearings", "stk", "stuck", "lager", "個", "个")


def cell_reader(
    column: Column,
    cells: Callable[[], list[Cell]],
    decimal: DecimalMark,
    order: Callable[[], DateOrder],
    findings: Findings,
) -> Callable[[Cell], Any]:
    """For every field but lives and statuses. The reader raises a ValueError for a bad cell."""
    field = column.field or ""
    kind = KINDS.get(field) if column.part is None else "text"
    read: Callable[[Cell], Any] = read_text
    if field in COUNT_FIELDS:
        read = functools.partial(whole_number, decimal)
    elif field == "shape":
        return lambda cell: read_number(cell, decimal)
    elif field in _WORDS:
        read = functools.partial(_word, _WORDS[field])
    elif field == "tested_on":
        read = functools.partial(read_date, order=order())
    elif field == "model":
        return _model_key
    elif kind == "number":
        read = measure_reader(column, cells(), decimal, findings)
    elif kind in ("flag", "list", "nested"):
        read = {"flag": read_flag, "list": _list, "nested": _nested}[kind]
    if field not in KINDS or column.part is not None or field in _CHECKED_BY_ROW:
        return read
    return lambda cell: None if (value := read(cell)) is None else checked(field, value)


def whole_number(decimal: DecimalMark, cell: Cell) -> int | None:
    if code_of(cell) in CROSSES:
        return 1
    if (measure := split_measure(cell)) and compact(measure[1]) in _PIECES:
        cell = measure[0]
    number = read_number(cell, decimal)
    if number is not None and (number < 0 or not number.is_integer()):
        raise ValueError(f"{shown(cell)} is not a whole number of units")
    return None if number is None else int(number)


def date_order(cells: list[Cell], place: Callable[[Cell], str], findings: Findings) -> DateOrder:
    orders, doubtful = date_evidence(cells)
    if doubtful is not None:
        example = f"The date {shown(doubtful)} on {place(doubtful)}"
        if len(orders) > 1:
            findings.ask("date_order", f"{example} can be read in more than one way.", orders)
        else:
            findings.note(f"{example} has dots, so it was read as day, month and year.")
    return orders[0]


def _word(meaning: Callable[[Cell], str | None], cell: Cell) -> Cell | None:
    return None if is_missing(cell) else meaning(cell) or cell


def _model_key(cell: Cell) -> str | None:
    """`ISO 281` becomes `ISO-281`."""
    name = read_text(cell)
    return None if name is None else key_for(name)


def _list(cell: Cell) -> list[str] | None:
    return split_tags(read_text(cell) or "") or None


def _nested(cell: Cell) -> Any:
    text = read_text(cell)
    try:
        return None if text is None else json.loads(text)
    except (ValueError, RecursionError):
        raise ValueError(f"{shown(cell)} is not JSON") from None

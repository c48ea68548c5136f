"""From a table's cells to values, a column at a time. Each distinct cell is read once."""

import functools
from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from itertools import chain
from typing import Any

from bearinglife.files.cells import Cell, is_missing, read_text, shown, split_tags
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import (
    CONDITION_FIELDS,
    DETAIL_FIELDS,
    FIELDS_IN_LIFE_UNIT,
    LIFE_FIELDS,
)
from bearinglife.files.layout.tables import Table
from bearinglife.files.schemas import DateOrder, DecimalMark, ReadOptions
from bearinglife.files.values.dates import date_evidence, read_date
from bearinglife.files.values.fields import NUMERIC_CONDITIONS, checked
from bearinglife.files.values.numerals import decimal_evidence, plain_numbers, read_number, scaled
from bearinglife.files.values.statuses import status_reader
from bearinglife.files.values.units import condition_factor
from bearinglife.files.values.vocabulary import (
    DESIGNS,
    ESTIMATES,
    LIFE_UNITS,
    bearing_type_of,
    compact,
)

_COUNTS = ("count", "failure_count", "suspension_count", "tested", "failures", "group_size")
_NUMERIC = {*FIELDS_IN_LIFE_UNIT, *_COUNTS, "shape", *NUMERIC_CONDITIONS}
_WORDS = {"life_unit": LIFE_UNITS, "design": DESIGNS, "estimate": ESTIMATES}
_CHECKED_BY_CELL = {*DETAIL_FIELDS, *CONDITION_FIELDS, "model", "predicted_l10"}
_OPEN_ENDS = {"inf", "+inf", "-inf", "infinity", "∞"}


@dataclass
class Values:
    """By target, one value a row; None stands for an empty cell and for a bad one."""

    table: Table
    findings: Findings
    decimal: DecimalMark | None
    by_target: dict[str, list[Any]]
    bad_rows: set[int]

    def refuse(self, row: int, message: str, field: str | None) -> None:
        self.bad_rows.add(row)
        self.findings.refuse(message, field, self.table.lines[row], self.table.sheet)


@dataclass(frozen=True)
class _Fault:
    message: str


def read_values(
    table: Table,
    columns: list[Column],
    options: ReadOptions,
    comma_separated: bool,
    findings: Findings,
) -> Values:
    decimal = options.decimal or _decimal_mark(table, columns, comma_separated, findings)
    values = Values(table, findings, decimal, {}, set())
    for column in columns:
        read = _reader(table, column, options, decimal or "point", findings)
        found, has_faults = _read_column(table, column, read, decimal or "point")
        for index, value in enumerate(found) if has_faults else ():
            if isinstance(value, _Fault):
                values.refuse(index, value.message, column.target)
                found[index] = None
        values.by_target[column.target or ""] = found
    return values


def _read_column(
    table: Table, column: Column, read: Callable[[Cell], Any], decimal: DecimalMark
) -> tuple[list[Any], bool]:
    """One value or fault a row, and whether there are faults."""
    faults = []

    @functools.cache
    def value_of(cell: Cell) -> Any:
        try:
            value = read(cell)
            is_checked = column.field in _CHECKED_BY_CELL and value is not None
            return checked(column.field or "", value) if is_checked else value
        except ValueError as error:
            faults.append(_Fault(str(error)))
            return faults[-1]

    cells = table.cells(column.index)
    if column.field in LIFE_FIELDS:
        pairs = zip(plain_numbers(cells, decimal), cells, strict=True)
        found = [value_of(cell) if number is None else number for number, cell in pairs]
    else:
        found = list(map(value_of, cells))
    return found, bool(faults)


def _decimal_mark(
    table: Table, columns: list[Column], comma_separated: bool, findings: Findings
) -> DecimalMark | None:
    numeric = [column.index for column in columns if column.field in _NUMERIC]
    proven, doubtful = decimal_evidence(chain.from_iterable(map(table.cells, numeric)))
    if proven or not doubtful:
        return proven
    # Where commas separate the columns, a point is a decimal point.
    if comma_separated:
        doubtful = [cell for cell in doubtful if "," in cell]
    for cell in doubtful:
        index = next(index for index in numeric if cell in table.cells(index))
        findings.ask(
            "decimal",
            f"{shown(cell)} on {table.place_of(index, cell)} is {read_number(cell, 'point'):g} "
            f"with a decimal point, and {read_number(cell, 'comma'):g} with a decimal comma.",
            ["point", "comma"],
        )
    return "point"


def _reader(
    table: Table, column: Column, options: ReadOptions, decimal: DecimalMark, findings: Findings
) -> Callable[[Cell], Any]:
    field = column.field
    if field == "status":
        return status_reader(table, column.index, options.failure_code, findings)
    if field == "load_ratio" and "cp" in (column.name, compact(column.unit or "")):
        findings.note(f"The column {shown(column.label)} was inverted, to the load ratio P/C.")
        return lambda cell: (ratio := read_number(cell, decimal)) and 1 / ratio
    if field in NUMERIC_CONDITIONS:
        return functools.partial(_converted, decimal, condition_factor(column, findings))
    if field in _COUNTS:
        return functools.partial(_whole_number, decimal)
    if field in ("start", "end"):
        return lambda cell: (
            None if str(cell).strip().lower() in _OPEN_ENDS else read_number(cell, decimal)
        )
    if field in FIELDS_IN_LIFE_UNIT:
        return functools.partial(_life, decimal)
    if field in _NUMERIC:
        return lambda cell: read_number(cell, decimal)
    if field == "tested_on":
        order = options.date_order or _date_order(table, column, findings)
        return lambda cell: read_date(cell, order)
    if field == "tags":
        return lambda cell: split_tags(read_text(cell) or "") or None
    if field == "bearing_type":
        return lambda cell: None if is_missing(cell) else bearing_type_of(cell) or cell
    if field in _WORDS:
        return lambda cell: None if is_missing(cell) else _WORDS[field].get(compact(cell), cell)
    return read_text


def _date_order(table: Table, column: Column, findings: Findings) -> DateOrder:
    orders, doubtful = date_evidence(table.values(column.index))
    if doubtful is not None:
        example = f"The date {shown(doubtful)} on {table.place_of(column.index, doubtful)}"
        if len(orders) > 1:
            findings.ask("date_order", f"{example} can be read in more than one way.", orders)
        else:
            findings.note(f"{example} has dots, so it was read as day, month and year.")
    return orders[0]


def _life(decimal: DecimalMark, cell: Cell) -> float | None:
    life = read_number(cell, decimal)
    if life is not None and life < 0:
        raise ValueError(f"{shown(cell)} is negative")
    return life


def _converted(decimal: DecimalMark, factor: Decimal, cell: Cell) -> float | None:
    return scaled(read_number(cell, decimal), factor)


def _whole_number(decimal: DecimalMark, cell: Cell) -> int | None:
    number = read_number(cell, decimal)
    if number is not None and (number < 0 or not number.is_integer()):
        raise ValueError(f"{shown(cell)} is not a whole number of units")
    return None if number is None else int(number)

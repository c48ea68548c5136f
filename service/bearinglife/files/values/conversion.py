"""From a table's cells to values, a column at a time. Each distinct cell is read once."""

import contextlib
import functools
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from typing import Any

from bearinglife.files.cells import Cell, shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import ATTRIBUTE, FIELDS_IN_LIFE_UNIT, READINGS
from bearinglife.files.layout.table import Table
from bearinglife.files.schemas import DateOrder, DecimalMark, ReadOptions
from bearinglife.files.values.dates import is_date, read_moment
from bearinglife.files.values.decimals import ask_for_decimal, decimal_mark
from bearinglife.files.values.fields import (
    CONDITION_FIELDS,
    DETAIL_FIELDS,
    KINDS,
    QUANTITIES,
    checked,
)
from bearinglife.files.values.life_units import LifeScale
from bearinglife.files.values.lives import TypedLife, typed_life
from bearinglife.files.values.numerals import decimal_evidence, plain_numbers, read_number, scaled
from bearinglife.files.values.outcomes import Outcome
from bearinglife.files.values.readers import COUNT_FIELDS, cell_reader, date_order
from bearinglife.files.values.statuses import StatusColumn
from bearinglife.files.values.units import LifeUnits
from bearinglife.schemas.units import FORCE, SPEED

_OPEN_ENDS = {"inf", "+inf", "-inf", "infinity", "∞"}
_EPOCH = datetime(2000, 1, 1)


@dataclass(frozen=True)
class _Fault:
    message: str


@dataclass
class Values:
    """By target, one value a row; None stands for an empty cell and for a bad one."""

    table: Table
    findings: Findings
    decimal: DecimalMark | None
    by_target: dict[str, list[Any]] = field(default_factory=dict)
    # Rows that yield nothing: bad ones, and those that are left out with a note.
    unused_rows: set[int] = field(default_factory=set)
    # By row, what a cell such as ">1500" or "100 to 200" says beside the life.
    outcomes: dict[int, Outcome] = field(default_factory=dict)
    lower_ends: dict[int, float] = field(default_factory=dict)

    def refuse(self, row: int, message: str, field: str | None) -> None:
        self.unused_rows.add(row)
        self.findings.refuse(message, field, self.table.lines[row], self.table.sheet)

    def column(self, target: str) -> list[Any]:
        """The values of a target, added as an empty column if the table has none."""
        if target not in self.by_target:
            self.by_target[target] = [None] * len(self.table.rows)
        return self.by_target[target]


def is_essential(field: str | None) -> bool:
    """Whether a campaign must have one readable value of this field, if the file gives any."""
    always = ("load_ratio", "material", "bearing_type", "life_unit", "tested_on", "group_size")
    return field in always or QUANTITIES.get(field or "") in (FORCE, SPEED)


class ValueReader:
    """`legend` holds the status codes that the table's titles and notes explain."""

    def __init__(self, units: LifeUnits, legend: Mapping[str, str], comma_separated: bool) -> None:
        self.units, self.legend, self.comma_separated = units, legend, comma_separated
        self.table, self.findings = units.table, units.findings
        self.options: ReadOptions = units.options

    def read(self, columns: list[Column], unread: list[Column]) -> Values:
        """`unread` columns only help to find the decimal mark."""
        lives = [column for column in columns if column.field in FIELDS_IN_LIFE_UNIT]
        decimal = self.options.decimal or decimal_mark(
            self.table,
            [c.index for c in columns if c.field in (*FIELDS_IN_LIFE_UNIT, *COUNT_FIELDS, "shape")],
            [c.index for c in (*columns, *unread) if _is_measure(c)],
            self.comma_separated,
            self.findings,
        )
        self.values = Values(self.table, self.findings, decimal)
        self.decimal: DecimalMark = decimal or "point"
        typed = {column.index: self._typed_cells(column, lives) for column in lives}
        scales = (life.scale for found in typed.values() for life in found.values() if life.scale)
        self.units.settle(lives, scales)
        for column in columns:
            if column.field in FIELDS_IN_LIFE_UNIT:
                self._read_lives(column, typed[column.index])
            elif column.field == "status":
                at = [c.index for c in lives if c.field in ("life", *READINGS)]
                statuses = StatusColumn(self.table, column, at, self.options, self.findings)
                statuses.settle(self.legend)
                self._keep(column, *self._each_cell(column, statuses.read))
            elif column.field != ATTRIBUTE:
                self._read_other(column)
        return self.values

    def _typed_cells(self, column: Column, lives: list[Column]) -> dict[Cell, TypedLife]:
        rows = self.table.unusual_rows(column.index)
        cells = dict.fromkeys(self.table.rows[row][column.index] for row in rows)
        if column.field in READINGS and any(map(is_date, cells)):
            return self._moments(list(cells), [c for c in lives if c.field in READINGS])
        typed = {}
        for cell in cells:
            with contextlib.suppress(ValueError):
                if life := typed_life(cell, self.decimal):
                    typed[cell] = life
        clocks = [life.is_clock for life in typed.values() if life.scale == LifeScale("hours")]
        in_hours = "h" in (column.unit or "").lower() or self.options.life_unit == "hours"
        if any(clocks) and ("min" in (column.unit or "") or (all(clocks) and not in_hours)):
            return {cell: life for cell, life in typed.items() if not life.is_clock}
        return typed

    def _moments(self, cells: list[Cell], readings: list[Column]) -> dict[Cell, TypedLife]:
        """Dates and times, as hours on a meter that has run since long before any test."""
        order = self.options.date_order or self._date_order(*readings)
        self.findings.note(
            "A life is the time from start to stop, as if the rig had run without a break."
        )
        moments = {}
        for cell in cells:
            with contextlib.suppress(ValueError):
                if moment := read_moment(cell, order):
                    hours = (moment - _EPOCH).total_seconds() / 3600
                    moments[cell] = TypedLife(hours, LifeScale("hours"))
        return moments

    def _date_order(self, *columns: Column) -> DateOrder:
        cells = {cell: c.index for c in columns for cell in self.table.values(c.index)}
        return date_order(
            list(cells), lambda cell: self.table.place_of(cells[cell], cell), self.findings
        )

    def _read_lives(self, column: Column, typed: dict[Cell, TypedLife]) -> None:
        factor = self.units.factor_of(column)
        is_interval = column.field in ("start", "end")

        def factor_in(cell: Cell) -> Decimal:
            scale = typed[cell].scale if cell in typed else None
            own = scale.in_unit(self.units.unit) if scale else factor
            if own is None:
                raise ValueError(f"{shown(cell)} is not in {self.units.unit}, as the others are")
            return own

        def read_life(cell: Cell) -> float | None:
            if is_interval and str(cell).strip().lower() in _OPEN_ENDS:
                return None
            if life := typed.get(cell):
                if (life.outcome or life.lower is not None) and column.field != "life":
                    raise ValueError(f"{shown(cell)} is more than a number")
                return scaled(life.number, factor_in(cell))
            number = read_number(cell, self.decimal)
            if is_interval and number == -1:
                return None
            if number is not None and number < 0:
                raise ValueError(f"{shown(cell)} is negative")
            number = scaled(number, factor)
            is_checked = column.field == "predicted_l10" and number is not None
            return checked("predicted_l10", number) if is_checked else number

        is_quick = factor == 1 and column.field != "predicted_l10"
        self._keep(column, *self._each_cell(column, read_life, numbers_as_they_are=is_quick))
        for row in self.table.unusual_rows(column.index) if typed else ():
            cell = self.table.rows[row][column.index]
            if (life := typed.get(cell)) and row not in self.values.unused_rows:
                if life.outcome:
                    self.values.outcomes[row] = life.outcome
                if life.lower is not None:
                    self.values.lower_ends[row] = scaled(life.lower, factor_in(cell)) or 0.0

    def _read_other(self, column: Column) -> None:
        reader = cell_reader(
            column,
            lambda: self.table.values(column.index),
            self._own_decimal(column) if _is_measure(column) else self.decimal,
            lambda: self.options.date_order or self._date_order(column),
            self.findings,
        )
        found, faults = self._each_cell(column, reader)
        if faults and self._means_something_else(column, len(faults)):
            self.findings.note(
                f"The column {shown(column.label)} is kept as an attribute, not as "
                f"{column.field}: {faults[0].message}."
            )
            column.field, column.unit = ATTRIBUTE, None
        else:
            self._keep(column, found, faults)

    def _own_decimal(self, column: Column) -> DecimalMark:
        """Conditions are often pasted from elsewhere, with another mark than the lives have."""
        proven, doubtful = decimal_evidence(self.table.values(column.index))
        for cell in doubtful if not proven and self.values.decimal is None else ():
            if "," in cell or not self.comma_separated:
                place = next(c for c in self.table.values(column.index) if cell in str(c))
                ask_for_decimal(cell, self.table.place_of(column.index, place), self.findings)
        return proven or self.decimal

    def _means_something_else(self, column: Column, faults: int) -> bool:
        """A lab's column "Rows" or "Requirement" need not hold what ours does."""
        values = self.table.values(column.index)
        is_certain = column.by_hand or self.table.is_export or "_" in column.header
        is_optional = column.field in (*CONDITION_FIELDS, *DETAIL_FIELDS, "running")
        if is_certain or not is_optional or column.field == "life_unit":
            return False
        return not is_essential(column.field) or (2 * faults > len(values) > 1)

    def _each_cell(
        self, column: Column, read: Callable[[Cell], Any], numbers_as_they_are: bool = False
    ) -> tuple[list[Any], list[_Fault]]:
        """One value or fault a row, and the distinct faults."""
        faults = []

        @functools.cache
        def value_of(cell: Cell) -> Any:
            try:
                return read(cell)
            except ValueError as error:
                faults.append(_Fault(error.args[0]))
                return faults[-1]

        cells = self.table.cells(column.index)
        if not numbers_as_they_are:
            return list(map(value_of, cells)), faults
        numbers = list(plain_numbers(cells, self.decimal))
        if None not in numbers:
            return numbers, faults
        pairs = zip(numbers, cells, strict=True)
        return [value_of(cell) if number is None else number for number, cell in pairs], faults

    def _keep(self, column: Column, found: list[Any], faults: list[_Fault]) -> None:
        for row, value in enumerate(found) if faults else ():
            if isinstance(value, _Fault):
                self.values.refuse(row, value.message, column.target)
                found[row] = None
        self.values.by_target[column.target or ""] = found


def _is_measure(column: Column) -> bool:
    is_life = column.field in (*FIELDS_IN_LIFE_UNIT, *COUNT_FIELDS)
    return KINDS.get(column.field or "") == "number" and not is_life

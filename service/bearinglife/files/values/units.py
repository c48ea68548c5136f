"""The units that headers and cells give, and the conversion to those that are stored."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from decimal import Decimal

from bearinglife.files.cells import Cell, plain, shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.table import Table
from bearinglife.files.schemas import DecimalMark, ReadOptions
from bearinglife.files.values.fields import QUANTITIES, label_of
from bearinglife.files.values.life_units import (
    LIFE_UNIT_NAMES,
    SECONDS_IN,
    LifeScale,
    factor_within,
    life_scale,
    normalised,
)
from bearinglife.files.values.numerals import is_number, read_number, scaled, split_measure
from bearinglife.files.values.vocabulary import compact
from bearinglife.schemas.units import FORCE, SPEED

_LOGARITHM = re.compile(r"(?<![a-z])(log|ln|lg)(?![a-z])", re.IGNORECASE)
_MULTIPLE = re.compile(r"\b10{2,}\b|1[,. ]000|10\s*\^|1e[-+]?\d|thousand|million", re.IGNORECASE)
_PERCENT = Decimal("0.01")
_UNKNOWN = LifeScale(None)


@dataclass
class LifeUnits:
    """Brings the lives of one table into one unit.

    `stated` is the scale that a caption gives, and `factor` the answer to a question on it.
    """

    table: Table
    options: ReadOptions
    storing: bool
    findings: Findings
    stated: LifeScale | None = None
    factor: Decimal = Decimal(1)
    unit: str | None = None
    shared: LifeScale = _UNKNOWN

    def settle(self, columns: list[Column], in_cells: Iterable[LifeScale]) -> None:
        """Choose the unit: that of the headers, else of a caption, else of the cells."""
        known = [(column, scale) for column in columns if (scale := self._of_header(column))]
        cell_units = {scale.unit for scale in in_cells if scale.unit}
        self.shared = known[0][1] if known else self.stated or LifeScale(None)
        unit = next((scale.unit for _, scale in known if scale.unit), None)
        unit = unit or (self.stated.unit if self.stated else None)
        if unit is None and cell_units:
            wanted = self.options.life_unit
            fits = wanted and all(LifeScale(found).in_unit(wanted) for found in cell_units)
            order = ("minutes", "hours", *LIFE_UNIT_NAMES, *sorted(cell_units))
            unit = wanted if fits else next(name for name in order if name in cell_units)
        self.unit = LifeScale(unit).times(self.factor).unit
        if self.unit not in (None, *LIFE_UNIT_NAMES):
            self._settle_foreign_unit(known[0][0] if known else columns[0])

    def factor_of(self, column: Column) -> Decimal:
        """From a plain number in this column to a life in `unit`."""
        scale = life_scale(column.unit or "") or self.shared
        if scale.unit is None and self.shared.unit:
            scale = LifeScale(self.shared.unit, scale.factor)
        if scale.unit is None and scale.factor != 1:
            unit = self.unit or self.options.life_unit
            # "x 10^6" beside the unit Mrev says the same thing twice.
            if unit is None or (unit in ("mrev", "mcycles") and scale.factor == 10**6):
                return self.factor
        factor = scale.in_unit(self.unit)
        if factor is None:
            fault = f"its unit differs from {self.unit}, that of the lives; give both in one unit"
            self.findings.refuse(fault, column.label, self.table.header_line, self.table.sheet)
            return Decimal(1)
        if factor * self.factor != 1:
            into = f", to give {self.unit}" if self.unit else ""
            times = f"{float(factor * self.factor):,.10g}"
            self.findings.note(f"The column {shown(column.label)} was multiplied by {times}{into}.")
        return factor * self.factor

    def _of_header(self, column: Column) -> LifeScale | None:
        scale = life_scale(column.unit or "")
        is_plain = scale is None or (scale.factor == 1 and scale.unit not in ("mrev", "mcycles"))
        needs_unit = self.storing or bool(self.options.life_unit)
        is_open = (scale or needs_unit) and self.options.life_factor is None
        label = normalised(column.label if column.part is None else "")
        if _LOGARITHM.search(label) and not column.by_hand:
            fault = "the header speaks of a logarithm; give the lives themselves"
            self.findings.refuse_first(
                fault, column.label, self.table.header_line, self.table.sheet
            )
        elif is_plain and is_open and _MULTIPLE.search(label):
            factor = factor_within(f"in {label}")
            likely = [factor] if factor else [1000, 1_000_000]
            doubt = f"The header {shown(column.label)} seems to have a factor on the lives."
            self.findings.ask("life_factor", doubt, map(str, [*likely, 1]))
        if column.unit and scale is None:
            if not needs_unit:
                self.findings.note(f"The results are in the unit of {shown(column.label)}.")
            else:
                ways = (f"{column.target} ({name})" for name in LIFE_UNIT_NAMES)
                doubt = f"The unit of {shown(column.label)} is not known."
                self.findings.ask("columns", doubt, column.choices(*ways))
        return scale

    def _settle_foreign_unit(self, column: Column) -> None:
        """Days or kilometres can be fitted as they are, but not stored."""
        wanted = self.options.life_unit
        if wanted is None and not self.storing:
            self.findings.note(f"The results are in the unit of {shown(column.label)}.")
        elif self.unit in SECONDS_IN and wanted in SECONDS_IN:
            self.unit = wanted
        elif self.unit in SECONDS_IN and wanted is None:
            doubt = f"Lives cannot be kept in {self.unit}, but can be converted."
            self.findings.ask("life_unit", doubt, ["hours", "minutes"])
        else:
            self.findings.refuse(
                f"lives cannot be kept in {shown(column.unit or self.unit or '')}; convert them "
                f"to one of {', '.join(LIFE_UNIT_NAMES)}",
                column.label,
                self.table.header_line,
                self.table.sheet,
            )


def measure_reader(
    column: Column, cells: list[Cell], decimal: DecimalMark, findings: Findings
) -> Callable[[Cell], float | None]:
    """Reads `5`, and `5 kN`, into the field's own unit. A cell's unit outranks the header's."""
    field = column.field or ""
    is_inverse = field == "load_ratio" and "cp" in (column.name, compact(column.unit or ""))
    usual = _conversion(field, column.unit)
    if any(map(is_number, cells)):
        _check_unit(column, usual is not None, findings)
    if is_inverse:
        findings.note(f"{shown(column.label)} was inverted, to the load ratio P/C.")

    def read_measure(cell: Cell) -> float | None:
        convert = usual
        if (measure := split_measure(cell)) and (own := _conversion(field, measure[1])):
            cell, convert, column.has_units_in_cells = measure[0], own, True
        number = read_number(cell, decimal)
        if number is None:
            return None
        if convert is None and not _must_be_known(column):
            raise ValueError(f"{shown(column.unit or '')} is not a known unit")
        number = convert(number) if convert else number
        return 1 / number if is_inverse and number else number

    return read_measure


def _conversion(field: str, unit: str | None) -> Callable[[float], float] | None:
    """None for a unit that the field cannot have."""
    quantity = QUANTITIES.get(field)
    if unit is None or (quantity and unit == quantity.stored.symbol):
        return float
    if quantity:
        found = quantity.unit(unit)
        return found.to_stored if found else None
    if plain(unit) == "%":
        return lambda number: scaled(number, _PERCENT) or 0.0
    is_symbol = compact(unit) and compact(label_of(field)).endswith(compact(unit))
    return float if is_symbol or (field, compact(unit)) == ("load_ratio", "cp") else None


def _must_be_known(column: Column) -> bool:
    """Other columns in an unknown unit are kept as attributes, without a question."""
    return column.by_hand or QUANTITIES.get(column.field or "") in (FORCE, SPEED)


def _check_unit(column: Column, is_known: bool, findings: Findings) -> None:
    field = column.field or ""
    quantity = QUANTITIES.get(field)
    # Loads come in N, kN and lbf alike, so they must say which.
    is_open = column.unit is None and not column.by_hand and column.name != compact(field)
    if (is_open and quantity is FORCE) or (not is_known and _must_be_known(column)):
        ways = [f"{field} ({unit.symbol})" for unit in quantity.units] if quantity else []
        findings.ask(
            "columns",
            f"The unit of {shown(column.label)} is {'not known' if column.unit else 'not given'}.",
            column.choices(*ways[:5], "attribute", "ignore"),
        )
    elif is_open and quantity and quantity is not SPEED and len(quantity.units) > 1:
        findings.note(
            f"{shown(column.label)} has no unit, and is taken in {quantity.stored.symbol}."
        )
    elif (convert := _conversion(field, column.unit)) and convert(1.0) != 1:
        into = quantity.stored.symbol if quantity else "a fraction"
        findings.note(f"{shown(column.label)} was converted to {into}.")

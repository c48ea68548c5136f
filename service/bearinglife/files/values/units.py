"""The units that headers give."""

import re
from decimal import Decimal

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.files.cells import shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import FIELDS_IN_LIFE_UNIT, unit_suffix
from bearinglife.files.layout.tables import Table
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.vocabulary import (
    CONDITION_UNITS,
    LIFE_UNIT_NAMES,
    LIFE_UNITS,
    OTHER_LIFE_UNITS,
    compact,
)

_LOGARITHM = re.compile(r"(?<![a-z])(log|ln|lg)(?![a-z])", re.IGNORECASE)
_MULTIPLE = re.compile(r"10{2,}\b|1[,. ]000|10\s*(\^|[²³⁴⁵⁶⁹])|1e\d|thousand|million", re.I)


def life_unit_of(
    table: Table, columns: list[Column], options: ReadOptions, storing: bool, findings: Findings
) -> str | None:
    """The one unit that the headers of lives and predictions give, if any."""
    for column in columns:
        if column.field in FIELDS_IN_LIFE_UNIT and not column.by_hand:
            _check_scale(table, column, storing or bool(options.life_unit), findings)
    given = {
        LIFE_UNITS.get(unit := compact(column.unit), unit): column
        for column in columns
        if column.field in FIELDS_IN_LIFE_UNIT and column.unit
    }
    if not given:
        return None
    (unit, column), *others = given.items()
    if others:
        findings.refuse(
            f"its unit differs from that of {shown(others[0][1].label)}; give both in one unit",
            column.label,
            table.header_line,
            table.sheet,
        )
    elif unit in LIFE_UNITS:
        return unit
    elif not storing and not options.life_unit:
        findings.note(f"The results are in the unit of {shown(column.label)}.")
    elif unit in OTHER_LIFE_UNITS:
        findings.refuse(
            f"lives cannot be kept in {shown(column.unit or '')}; convert them to one of "
            f"{', '.join(LIFE_UNIT_NAMES)}",
            column.label,
            table.header_line,
            table.sheet,
        )
    else:
        findings.ask(
            "columns",
            f"The unit of {shown(column.label)} is not known.",
            column.choices(*(f"{column.target} ({name})" for name in LIFE_UNIT_NAMES)),
        )
    return None


def _check_scale(table: Table, column: Column, needs_unit: bool, findings: Findings) -> None:
    if column.model is not None or compact(column.unit or "") in LIFE_UNITS:
        return
    if _LOGARITHM.search(column.label):
        fault = "the header speaks of a logarithm; give the lives themselves"
    elif needs_unit and _MULTIPLE.search(column.label):
        fault = f"the header has a factor; give the lives in one of {', '.join(LIFE_UNIT_NAMES)}"
    else:
        return
    findings.refuse_first(fault, column.label, table.header_line, table.sheet)


def condition_factor(column: Column, findings: Findings) -> Decimal:
    """From the column's unit to the field's. Loads come in N, kN and lbf, so they must say."""
    field = column.field or ""
    suffix = unit_suffix(field)
    factors = CONDITION_UNITS.get(suffix or "", {})
    unit = compact(column.unit or "")
    if unit in factors:
        if factors[unit] != 1:
            findings.note(f"The column {shown(column.label)} was converted to {field}.")
        return factors[unit]
    title = compact(Conditions.model_fields[field].title or "")
    if column.unit is None:
        understood = suffix != "_n" or column.by_hand or column.name == compact(field)
    else:
        understood = bool(unit) and title.endswith(unit) and suffix is None
    if not understood:
        ways = [f"{field} ({name})" for name in ("N", "kN", "lbf")] if suffix == "_n" else []
        findings.ask(
            "columns",
            f"The unit of {shown(column.label)} is {'not known' if column.unit else 'not given'}.",
            column.choices(*(ways or [f"{field} ({_own_unit(field)})"]), "ignore"),
        )
    return Decimal(1)


def _own_unit(field: str) -> str:
    suffix = unit_suffix(field)
    if suffix:
        return next(iter(CONDITION_UNITS[suffix]))
    return (Conditions.model_fields[field].title or field).split()[-1].strip("()")

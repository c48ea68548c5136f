"""A duty cycle's table: a header, then a row for each step with its share of time."""

import re
from typing import Any, NamedTuple

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.errors import InputError
from bearinglife.files.cells import Cell, Sheet, is_missing, plain, shown, texts_of
from bearinglife.files.findings import Findings
from bearinglife.files.formats.decoding import decode
from bearinglife.files.formats.delimited import read_delimited
from bearinglife.files.formats.workbooks import read_workbook, workbook_format
from bearinglife.files.layout.header_rows import with_row_of_units
from bearinglife.files.layout.headers import recognise
from bearinglife.files.schemas import DecimalMark, ReadOptions
from bearinglife.files.values.numerals import decimal_evidence, is_number, read_number
from bearinglife.files.values.vocabulary import compact
from bearinglife.schemas.fields import about
from bearinglife.schemas.units import FORCE, Unit

_SHARE = "share_of_time"
_SHARE_HEADERS = ("shareoftime", "share", "timeshare", "timefraction", "time", "duration", "q")
_LABEL_HEADERS = ("step", "no", "name", "case", "loadcase", "note", "notes", "comment", "remarks")


class _Column(NamedTuple):
    place: int
    header: str
    field: str
    unit: Unit | None = None


def read_duty_cycle(content: bytes) -> list[dict[str, Any]]:
    """Each step's values by field, in the stored units. No column is skipped without a word."""
    findings = Findings()
    sheet, delimiter = _only_sheet(content, findings)
    header, header_line, start = _header(sheet)
    rows, lines = sheet.rows[start:], sheet.lines[start:]
    columns = _columns(header, header_line, findings)
    findings.raise_any()
    decimal, doubtful = decimal_evidence(cell for row in rows for cell in row)
    if decimal is None and doubtful and (delimiter != "comma" or "," in "".join(doubtful)):
        raise InputError(
            f"The duty cycle's {doubtful[0]} may have decimals or thousands. Write it without a "
            "separator of thousands, or with one more decimal."
        )
    steps, share = [], next(column for column in columns if column.field == _SHARE)
    for line, row in zip(lines, rows, strict=True):
        if any(map(plain, row[len(header) :])):
            findings.refuse("the row has more cells than the header", line=line)
        step = {}
        for column in columns:
            try:
                if column.place < len(row) and not is_missing(row[column.place]):
                    step[column.field] = _value(row[column.place], column, decimal or "point")
            except ValueError as error:
                findings.refuse(str(error), column.header, line)
        if share.place >= len(row) or is_missing(row[share.place]):
            findings.refuse("the step has no share of time", line=line)
        steps.append(step)
        if plain(row[0]).lower().rstrip(":") in ("total", "sum"):
            findings.refuse("a total is no step; remove this row", line=line)
    findings.raise_any()
    return steps


def _only_sheet(content: bytes, findings: Findings) -> tuple[Sheet, str | None]:
    sheets: list[Sheet] = []
    delimiter = None
    if workbook_format(content):
        sheets = [sheet for sheet in read_workbook(content, None, findings) if sheet.rows]
    elif (text := decode(content, None, findings)[0]).strip():
        sheet, delimiter = read_delimited(text, ReadOptions())
        sheets = [sheet]
    if len(sheets) != 1 or len(sheets[0].rows) < 2:
        raise InputError(
            "A duty cycle is one table on one sheet: a header, and a row for each step."
        )
    return sheets[0], delimiter


def _header(sheet: Sheet) -> tuple[list[str], int, int]:
    """The headers with any row of units, their line, and the place of the first step."""
    place = 0
    # A title with a number might give a condition, so it is refused with the header.
    while place < len(sheet.rows) - 2 and _is_title(texts_of(sheet.rows[place])):
        place += 1
    header = list(map(plain, sheet.rows[place]))
    while header and not header[-1]:
        header.pop()
    below = sheet.rows[place + 1]
    with_units = with_row_of_units(header, below[: len(header)])
    # A row of dashes is one of units, where no column has any.
    has_units = bool(with_units) or all(map(is_missing, below))
    return with_units or header, sheet.lines[place], place + 1 + has_units


def _is_title(texts: list[str]) -> bool:
    return len(texts) == 1 and not any(map(str.isdecimal, texts[0]))


def _columns(header: list[str], line: int, findings: Findings) -> list[_Column]:
    columns: dict[str, _Column] = {}
    for place, text in enumerate(header):
        try:
            if (column := _column(place, text)) and columns.setdefault(
                column.field, column
            ) != column:
                raise ValueError(f"it repeats {shown(columns[column.field].header)}")
        except ValueError as error:
            findings.refuse(str(error), text or f"column {place + 1}", line)
    if _SHARE not in columns:
        findings.refuse(f"the header has no column {_SHARE}", line=line)
    return list(columns.values())


def _column(place: int, header: str) -> _Column | None:
    name = compact(re.sub(r"[(\[].*", "", header))
    if name in _LABEL_HEADERS:
        return None
    if name in _SHARE_HEADERS:
        return _Column(place, header, _SHARE)
    meaning = recognise(header)
    field = meaning.field or ""
    if field not in Conditions.model_fields or "cp" in (name, compact(meaning.unit or "")):
        raise ValueError("this is no condition; use a name such as radial_load_n or speed_rpm")
    quantity = about(Conditions.model_fields[field]).quantity
    if meaning.unit is None:
        if quantity is FORCE and compact(header) != compact(field):
            raise ValueError("give its unit, such as (N) or (kN)")
        return _Column(place, header, field)
    if quantity and meaning.unit == quantity.stored.symbol:
        return _Column(place, header, field)
    if quantity is None or (unit := quantity.unit(meaning.unit)) is None:
        raise ValueError(f"{shown(meaning.unit)} is not a unit of it")
    return _Column(place, header, field, unit)


def _value(cell: Cell, column: _Column, decimal: DecimalMark) -> Any:
    if column.field == _SHARE and isinstance(cell, str):
        cell = cell.strip().removesuffix("%")
    if column.unit is None and column.field != _SHARE and not is_number(cell):
        return plain(cell)
    number = read_number(cell, decimal)
    return column.unit.to_stored(number) if column.unit and number is not None else number

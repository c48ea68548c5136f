"""Importing a catalogue table with one bearing a row: all of it, or nothing."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from typing import Any

from pydantic import ValidationError

from bearinglife.bearings.plausibility import implausible
from bearinglife.bearings.schemas.bearing import CATALOGUE_CONDITIONS, Bearing
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.errors import InputError, TooLargeError
from bearinglife.files.cells import Cell, Row, Sheet, is_missing, plain
from bearinglife.files.findings import Findings
from bearinglife.files.formats.decoding import decode
from bearinglife.files.formats.delimited import read_delimited
from bearinglife.files.formats.workbooks import read_workbook, workbook_format
from bearinglife.files.layout.header_rows import with_row_of_units
from bearinglife.files.limits import check_file_size
from bearinglife.files.schemas import DecimalMark, ReadOptions
from bearinglife.files.values.numerals import decimal_evidence, is_number, read_number
from bearinglife.files.values.vocabulary import BEARING_TYPE_NAMES, bearing_type_of
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lab.bearings import import_bearings
from bearinglife.schemas.common import problems_of
from bearinglife.schemas.fields import about
from bearinglife.transfer.catalogue_columns import (
    ATTRIBUTE,
    IGNORED,
    NAMING,
    CatalogueColumn,
    ask_about,
    columns_of,
    is_unit,
)
from bearinglife.transfer.catalogue_schemas import CatalogueOptions, CatalogueReport
from bearinglife.wording import listed

MOST_BEARINGS = 50_000
_LINES_ABOVE_HEADER = 20
_CHOICES = ("steel", "melting_process", "forged_raceways", "arrangement")
_NUMERIC = set(CATALOGUE_CONDITIONS) - set(_CHOICES)


def import_catalogue(
    work: UnitOfWork, content: bytes, options: CatalogueOptions
) -> CatalogueReport:
    findings = Findings()
    bearings = read_catalogue(content, options, findings)
    reason = options.reason or f"Imported from {options.filename or 'a file'}"
    listing = import_bearings(
        work, bearings, reason, revise=options.revise, dry_run=options.dry_run
    )
    counts = Counter(entry.outcome for entry in listing)
    return CatalogueReport(
        dry_run=options.dry_run,
        created=counts["created"],
        revised=counts["revised"],
        unchanged=counts["unchanged"],
        differs=counts["differs"],
        bearings=listing,
        notes=list(findings.notes),
    )


def read_catalogue(content: bytes, options: CatalogueOptions, findings: Findings) -> list[Bearing]:
    """Raises the questions and faults that it finds, and leaves its notes in `findings`."""
    sheets, comma_separated = _sheets(content, options, findings)
    if sum(len(sheet.rows) for sheet in sheets) > MOST_BEARINGS + _LINES_ABOVE_HEADER:
        raise TooLargeError(f"A catalogue can have {MOST_BEARINGS:,} rows. Split the file.")
    found: dict[str, Bearing] = {}
    for sheet in sheets:
        for line, bearing in _bearings_of(sheet, options, comma_separated, findings):
            if found.setdefault(bearing.key, bearing) != bearing:
                fault = f"an earlier row has the key {bearing.key}, with other data"
                findings.refuse(fault, None, line, sheet.name)
            for doubt in [] if options.accept_implausible else implausible(bearing.conditions):
                sentence = f"For {bearing.key} on line {line}, {doubt.message}."
                findings.ask("accept_implausible", sentence, ["true"])
    findings.raise_any()
    if not found:
        raise InputError(
            "The file has no table of bearings. It needs a column headed Designation or Key, "
            "and others such as 'C (kN)'."
        )
    return list(found.values())


def _sheets(
    content: bytes, options: CatalogueOptions, findings: Findings
) -> tuple[list[Sheet], bool]:
    check_file_size(len(content))
    if workbook_format(content):
        return read_workbook(content, options.sheet, findings), False
    text, _ = decode(content, options.encoding, findings)
    if not text.strip():
        raise InputError("The file is empty.")
    reading = ReadOptions(decimal=options.decimal, delimiter=options.delimiter)
    sheet, delimiter = read_delimited(text, reading)
    return [sheet], delimiter == "comma"


def _bearings_of(
    sheet: Sheet, options: CatalogueOptions, comma_separated: bool, findings: Findings
) -> Iterator[tuple[int, Bearing]]:
    columns, start = _header(sheet, options)
    if not columns:
        findings.note(f"The sheet '{sheet.name}' has no table of bearings, and was left out.")
        return
    ask_about(columns, findings)
    rows = sheet.rows[start:]
    numbers = [_cell(row, column) for column in columns if column.field in _NUMERIC for row in rows]
    decimal = options.decimal or _decimal_mark(numbers, comma_separated, findings)
    # A cell can be judged only once its column is understood.
    findings.raise_any()
    _note_columns(columns, findings)
    for line, row in zip(sheet.lines[start:], rows, strict=True):
        if all(map(is_missing, row)):
            continue
        if any(not is_missing(cell) for cell in row[len(columns) :]):
            findings.refuse("the row has more cells than the header", None, line, sheet.name)
        values: dict[str, Any] = {"conditions": {}, "attributes": {}}
        for column in columns:
            try:
                _put(values, column, _cell(row, column), decimal)
            except ValueError as error:
                findings.refuse(str(error), column.header, line, sheet.name)
        if bearing := _bearing(values, options, findings, line, sheet.name):
            yield line, bearing


def _header(sheet: Sheet, options: CatalogueOptions) -> tuple[list[CatalogueColumn], int]:
    """The columns, and the place of the first row of data. Units may have a row of their own."""
    for place, row in enumerate(sheet.rows[:_LINES_ABOVE_HEADER]):
        headers = list(map(plain, row))
        below = [*sheet.rows[place + 1 : place + 2], ()][0]
        with_units = with_row_of_units(headers, below, is_unit)
        columns = columns_of(with_units or headers, options.columns)
        fields = {column.field for column in columns} - {ATTRIBUTE, IGNORED}
        if len(fields) > 1 and fields & set(NAMING) and not any(map(is_number, row)):
            return columns, place + 1 + bool(with_units)
    return [], 0


def _cell(row: Row, column: CatalogueColumn) -> Cell:
    return row[column.index] if column.index < len(row) else ""


def _decimal_mark(cells: list[Cell], comma_separated: bool, findings: Findings) -> DecimalMark:
    proven, doubtful = decimal_evidence(cells)
    for cell in [] if proven else doubtful:
        # Where commas separate the columns, a point is a decimal point.
        if "," in cell or not comma_separated:
            doubt = f"Does '{cell}' have a decimal point or a decimal comma?"
            findings.ask("decimal", doubt, ["point", "comma"])
    return proven or "point"


def _note_columns(columns: Sequence[CatalogueColumn], findings: Findings) -> None:
    for column in columns:
        if column.field in CATALOGUE_CONDITIONS:
            label = about(Conditions.model_fields[column.field]).label
            unit = f", in {column.unit.symbol}" if column.unit else ""
            findings.note(f"'{column.header}' is read as: {label}{unit}.")
        elif column.field == IGNORED:
            findings.note(f"Column {column.index + 1} is left out.")
    if kept := [f"'{column.header}'" for column in columns if column.field == ATTRIBUTE]:
        findings.note(f"Kept as attributes, which no calculation uses: {listed(kept, most=50)}.")


def _put(values: dict[str, Any], column: CatalogueColumn, cell: Cell, decimal: DecimalMark) -> None:
    if is_missing(cell) or column.field == IGNORED:
        return
    text = plain(cell)
    if column.field == ATTRIBUTE:
        repeats = column.header in values["attributes"]
        values["attributes"][
            f"{column.header} #{column.index + 1}" if repeats else column.header
        ] = text
    elif column.field in _NUMERIC:
        number = read_number(cell, decimal)
        converted = column.unit.to_stored(number) if column.unit and number else number
        values["conditions"][column.field] = converted
    elif column.field in _CHOICES:
        values["conditions"][column.field] = text
    else:
        # A table of numbers writes the designation 6206 as 6206.0.
        text = re.sub(r"^(\d+)\.0$", r"\1", text)
        values[column.field] = (column.field == "bearing_type" and bearing_type_of(cell)) or text


def _bearing(
    values: dict[str, Any],
    options: CatalogueOptions,
    findings: Findings,
    line: int,
    sheet: str | None,
) -> Bearing | None:
    values = options.model_dump(include={"bearing_type", "manufacturer"}) | values
    if "designation" in values:
        values.setdefault(
            "key", re.sub(r"[^A-Za-z0-9._]+", "-", values["designation"]).strip("-._")
        )
    if "key" not in values:
        findings.refuse("the row has no designation", None, line, sheet)
    elif values["bearing_type"] is None:
        findings.ask("bearing_type", f"Line {line} gives no bearing type.", BEARING_TYPE_NAMES)
    elif not (values["conditions"] or values["attributes"]):
        findings.note(f"Line {line} has a name but no data, and was left out.")
    else:
        try:
            return Bearing.model_validate(values)
        except ValidationError as error:
            for problem in problems_of(error):
                findings.refuse(problem.message, problem.field, line, sheet)
    return None

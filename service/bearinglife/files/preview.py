"""A file's tables as they stand, with what each column is read as, for mapping them by hand."""

import contextlib
from dataclasses import dataclass, replace

from bearinglife.errors import InputError
from bearinglife.files.cells import plain
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import ATTRIBUTE, FIELDS, LAYOUT_FIELDS
from bearinglife.files.layout.sheets import SheetReader
from bearinglife.files.layout.table_reader import TableReader
from bearinglife.files.reading import load_sheets, open_file
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.fields import (
    CONDITION_FIELDS,
    DETAIL_FIELDS,
    KINDS,
    OBSERVATION_FIELDS,
    QUANTITIES,
    SUMMARY_FIELDS,
    label_of,
)
from bearinglife.files.values.life_units import LIFE_UNIT_NAMES, life_scale

# Enough to choose the columns as the whole file would, and quick for a million rows.
_ROWS_READ = 5000
_LABELS = {
    ATTRIBUTE: "Keep as an attribute",
    "ignore": "Ignore",
    "campaign": "Campaign",
    "l10": "L10",
    "predicted_l10": "Calculated L10",
    **LAYOUT_FIELDS,
}
_LIFE_UNITS = (*LIFE_UNIT_NAMES, "1000 hours", "1000 revolutions", "1000 cycles")


@dataclass(frozen=True)
class ColumnChoice:
    """`value` is the right-hand side of an item of the option `columns`."""

    group: str
    label: str
    value: str


@dataclass(frozen=True)
class ColumnPreview:
    """`reference=choice`, in the option `columns`, maps the column as it is read now."""

    header: str
    reference: str
    field: str | None
    unit: str | None
    choice: str
    choice_label: str
    by_hand: bool


@dataclass(frozen=True)
class PreviewRow:
    line: int
    cells: list[str]


@dataclass(frozen=True)
class TablePreview:
    """`block` names one of several tables on a sheet. `rows` are the first of `row_count`."""

    sheet: str | None
    block: str | None
    header_line: int | None
    columns: list[ColumnPreview]
    rows: list[PreviewRow]
    row_count: int


def column_choices() -> list[ColumnChoice]:
    """All that a column can be mapped to."""
    groups = {
        "Other": (ATTRIBUTE, "ignore"),
        "Lives": ("campaign", *OBSERVATION_FIELDS),
        "Other layouts of lives": tuple(LAYOUT_FIELDS),
        "Campaign": DETAIL_FIELDS,
        "Conditions": CONDITION_FIELDS,
        "Summaries and predictions": (*SUMMARY_FIELDS, "model", "predicted_l10"),
    }
    return [
        ColumnChoice(group, _label(field, unit), _choice(field, unit))
        for group, fields in groups.items()
        for field in fields
        if KINDS.get(field) != "nested"
        for unit in _units_of(field)
    ]


def _units_of(field: str) -> list[str | None]:
    if field in QUANTITIES:
        return [unit.symbol for unit in QUANTITIES[field].units]
    if field == "load_ratio":
        return [None, "%", "C/P"]
    return [None, *_LIFE_UNITS] if field == "life" else [None]


def _choice(target: str, unit: str | None) -> str:
    return f"{target} ({unit})" if unit else target


def _label(field: str, unit: str | None) -> str:
    return _choice(_LABELS.get(field) or label_of(field), unit)


def preview_tables(content: bytes, filename: str, options: ReadOptions) -> list[TablePreview]:
    """Each table that is found, also where reading ends in a question or a refusal."""
    findings = Findings()
    try:
        report, text = open_file(content, options, findings)
        sheets = load_sheets(content, text, options, report, findings)
    except InputError:
        return []
    unseen = {sheet.name: max(0, len(sheet.rows) - _ROWS_READ) for sheet in sheets}
    first = [replace(s, rows=s.rows[:_ROWS_READ], lines=s.lines[:_ROWS_READ]) for s in sheets]
    reader = SheetReader(filename, options, True, report.delimiter == "comma", findings)
    with contextlib.suppress(InputError):
        reader.read(first)
    last = {found.table.sheet: found for found in reader.tables}
    return [
        _preview(found, unseen[found.table.sheet] if found is last[found.table.sheet] else 0)
        for found in reader.tables
    ]


def _preview(found: TableReader, unseen_rows: int) -> TablePreview:
    table = found.table
    rows = [
        PreviewRow(line, [plain(row[column.index]) for column in found.columns])
        for line, row in table.first_rows
    ]
    columns = list(map(_column_preview, found.columns))
    count = len(table.rows) + unseen_rows
    return TablePreview(table.sheet, table.block, table.header_line, columns, rows, count)


def _column_preview(column: Column) -> ColumnPreview:
    field = column.field if column.field in FIELDS else None
    unit = _unit_of(column)
    choice = _choice(column.target or "", unit) if field else "ignore"
    label = _label(field or "ignore", unit) + (f": {column.part}" if column.part else "")
    return ColumnPreview(column.header, column.label, field, unit, choice, label, column.by_hand)


def _unit_of(column: Column) -> str | None:
    """The column's unit as the choices spell it. A load without a unit has none yet."""
    field, written = column.field or "", column.unit or ""
    if field in QUANTITIES:
        quantity = QUANTITIES[field]
        unit = quantity.unit(written) if written else quantity.stored
        is_open = not written and quantity.name == "force" and column.header != field
        return None if unit is None or (is_open and not column.by_hand) else unit.symbol
    if field == "life" and (scale := life_scale(written)) and scale.unit:
        return scale.unit if scale.factor == 1 else f"{scale.factor:f} {scale.unit}"
    if field == "load_ratio":
        return "C/P" if column.name == "cp" or written == "C/P" else "%" if written == "%" else None
    return None

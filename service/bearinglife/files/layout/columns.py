"""Which column holds which field: as its header says, or as the user maps it."""

import difflib
import re
from collections import Counter
from dataclasses import dataclass

from bearinglife.errors import InputError
from bearinglife.files.cells import shown
from bearinglife.files.layout.headers import FIELDS, Meaning, recognise
from bearinglife.files.layout.table import Table
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.vocabulary import compact

_FIELD_AND_UNIT = re.compile(r"(\w+)(?:\s*\((.*)\))?")


@dataclass(eq=False)
class Column:
    """`label` names the column in messages and options: its header, or else `#3`."""

    index: int
    label: str
    field: str | None
    name: str
    unit: str | None = None
    part: str | None = None
    weak: bool = False
    by_hand: bool = False
    header: str = ""
    sheet: str | None = None
    # Its cells have been joined to those of another column with the same field.
    joined: bool = False
    # Its cells give their own units, which a mapping does not change.
    has_units_in_cells: bool = False

    @classmethod
    def headed(cls, index: int, header: str, label: str, sheet: str | None) -> "Column":
        found = recognise(header)
        named = (found.field, found.name, found.unit, found.part, found.weak)
        return cls(index, label, *named, header=header, sheet=sheet)

    @property
    def target(self) -> str | None:
        return self.field if self.part is None else f"{self.field}[{self.part}]"

    def choices(self, *fields: str) -> list[str]:
        return [f"{self.label}={field}" for field in fields]


def manual_mapping(options: ReadOptions) -> dict[str, Meaning]:
    """By the header as the user wrote it."""
    mapping = {}
    for entry in options.columns:
        header, _, target = (part.strip() for part in entry.rpartition("="))
        if not header:
            raise InputError(f"Write the column mapping {shown(entry)} as 'Header=field'.")
        mapping[header] = _meaning_of_target(target)
    return mapping


def _meaning_of_target(target: str) -> Meaning:
    if target.lower() in ("", "ignore"):
        return Meaning()
    if (exact := _FIELD_AND_UNIT.fullmatch(target)) and exact[1].lower() in FIELDS:
        return Meaning(exact[1].lower(), unit=exact[2])
    meaning = recognise(target)
    if meaning.field not in FIELDS:
        similar = difflib.get_close_matches(target.lower()[:100], FIELDS, n=1)
        advice = f"Did you mean {similar[0]}?" if similar else f"Use {', '.join(FIELDS)}."
        raise InputError(f"There is no field {shown(target)} to map a column to. {advice}")
    return meaning


def named_columns(columns: list[Column], reference: str) -> list[Column]:
    """By the exact header, by `#3`, by `Sheet!…`, or by the header in any case and spacing."""
    if exact := [column for column in columns if column.label == reference]:
        return exact
    if re.fullmatch(r"#\d+", reference):
        return [column for column in columns if f"#{column.index + 1}" == reference]
    on_sheet = [c for c in columns if c.sheet and reference.startswith(f"{c.sheet.strip()}!")]
    if on_sheet:
        return named_columns(on_sheet, reference.removeprefix(f"{on_sheet[0].sheet}".strip())[1:])
    wanted = compact(reference)
    return [c for c in columns if wanted and wanted in (compact(c.label), compact(c.header))]


def apply_mapping(columns: list[Column], mapping: dict[str, Meaning]) -> None:
    for reference, meaning in mapping.items():
        for column in named_columns(columns, reference):
            column.field, column.part, column.by_hand = meaning.field, meaning.part, True
            column.unit, column.weak = meaning.unit or column.unit, False


def initial_columns(table: Table, mapping: dict[str, Meaning]) -> list[Column]:
    """All columns that have a header or a value, with what their headers say."""
    columns = []
    repeats = Counter(table.headers)
    for index, header in enumerate(table.headers):
        if header or table.values(index):
            is_clear = header and repeats[header] == 1 and not re.fullmatch(r"#\d+", header)
            label = header if is_clear else f"{table.address}#{index + 1}"
            columns.append(Column.headed(index, header, label, table.sheet))
    apply_mapping(columns, mapping)
    return columns

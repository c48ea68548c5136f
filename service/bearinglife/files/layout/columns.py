"""Which column holds which field: as its header says, or as the user maps it."""

import difflib
import re
from dataclasses import dataclass

from bearinglife.errors import InputError
from bearinglife.files.cells import shown
from bearinglife.files.layout.headers import FIELDS, Meaning, recognise
from bearinglife.files.layout.tables import Table
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.vocabulary import compact


@dataclass
class Column:
    """`label` names the column in messages and options: its header, or else `#3`."""

    index: int
    label: str
    field: str | None
    name: str
    unit: str | None = None
    model: str | None = None
    weak: bool = False
    by_hand: bool = False

    @property
    def target(self) -> str | None:
        return self.field if self.model is None else f"{self.field}[{self.model}]"

    def choices(self, *fields: str) -> list[str]:
        return [f"{self.label}={field}" for field in fields]


def manual_mapping(options: ReadOptions) -> dict[str, Meaning]:
    """By the header as the user wrote it."""
    mapping = {}
    for entry in options.columns:
        header, _, target = (part.strip() for part in entry.rpartition("="))
        if not header:
            raise InputError(f"Write the column mapping {shown(entry)} as 'Header=field'.")
        meaning = Meaning() if target.lower() in ("", "ignore") else recognise(target)
        if meaning.field not in FIELDS and target.lower() not in ("", "ignore"):
            similar = difflib.get_close_matches(target.lower()[:100], FIELDS, n=1)
            advice = f"Did you mean {similar[0]}?" if similar else f"Use {', '.join(FIELDS)}."
            raise InputError(f"There is no field {shown(target)} to map a column to. {advice}")
        mapping[header] = meaning
    return mapping


def named_columns(columns: list[Column], reference: str) -> list[Column]:
    """By `#3`, by the exact header, or else by the header in any case and spacing."""
    if re.fullmatch(r"#\d+", reference):
        return [column for column in columns if f"#{column.index + 1}" == reference]
    exact = [column for column in columns if column.label == reference]
    return exact or [column for column in columns if compact(column.label) == compact(reference)]


def initial_columns(table: Table, mapping: dict[str, Meaning]) -> list[Column]:
    """All columns that have a header or a value, with what their headers say."""
    columns = []
    repeats: dict[str, int] = {}
    for header in table.headers:
        repeats[header] = repeats.get(header, 0) + 1
    for index, header in enumerate(table.headers):
        if header or table.values(index):
            found = recognise(header)
            label = header if header and repeats[header] == 1 else f"#{index + 1}"
            columns.append(
                Column(index, label, found.field, found.name, found.unit, found.model, found.weak)
            )
    for reference, meaning in mapping.items():
        for column in named_columns(columns, reference):
            column.field, column.model, column.by_hand = meaning.field, meaning.model, True
            column.unit, column.weak = meaning.unit or column.unit, False
    return columns

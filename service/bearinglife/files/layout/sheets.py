"""Reads the tables of a file's sheets into drafts of campaigns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.errors import InputError, Phrase
from bearinglife.files.cells import Sheet, shown
from bearinglife.files.findings import Findings, QuestionError, question
from bearinglife.files.layout import doubts
from bearinglife.files.layout.captions import read_captions
from bearinglife.files.layout.choosing import ColumnChooser, ask_for_lives, possible_lives
from bearinglife.files.layout.columns import Column, initial_columns, manual_mapping, named_columns
from bearinglife.files.layout.drafts import Draft
from bearinglife.files.layout.gathering import Gatherer
from bearinglife.files.layout.headers import CONDITION_FIELDS, DETAIL_FIELDS, LIFE_FIELDS
from bearinglife.files.layout.observations import layout_of
from bearinglife.files.layout.tables import Table, find_table
from bearinglife.files.limits import too_many_rows
from bearinglife.files.schemas import ColumnReport, DecimalMark, Layout, ReadOptions, TableReport
from bearinglife.files.values.conversion import read_values
from bearinglife.files.values.units import life_unit_of
from bearinglife.files.values.vocabulary import bearing_type_of, compact
from bearinglife.schemas.common import MAX_ROWS

_GENERIC_SHEET = re.compile(r"(sheet|tabelle|feuil|hoja|foglio|blad|data)\s*\d*", re.IGNORECASE)
_ONLY_FOR_STORING = {*DETAIL_FIELDS, *CONDITION_FIELDS, "model", "predicted_l10"}.difference(
    LifeData.model_fields
)
_SKIPPED_LINES_LISTED = 1000
# Fields that are read only together with one of some others, or only without them.
_NEEDS = {
    "failure_count": ("life", "failure_life"),
    "suspension_count": ("life", "suspension_life"),
    "status": ("life", "start"),
    "last_good": ("life",),
    "start": ("end",),
    "end": ("start",),
    "l10": ("shape",),
    "shape": ("tested",),
}
_EXCLUDES = {
    "life": {"start", "end", "failure_life", "suspension_life"},
    "start": {"failure_life", "suspension_life"},
    "failure_count": {"status", "count"},
    "suspension_count": {"status", "count"},
}


@dataclass
class SheetReader:
    """With `storing` off, only what a fit needs is read."""

    file_stem: str
    options: ReadOptions
    storing: bool
    comma_separated: bool
    findings: Findings
    drafts: dict[str, Draft] = field(default_factory=dict)
    reports: list[TableReport] = field(default_factory=list)
    decimal: DecimalMark | None = None

    def read(self, sheets: list[Sheet]) -> None:
        tables = list(self._tables(sheets))
        if sum(len(table.rows) for table, _ in tables) > MAX_ROWS:
            raise too_many_rows()
        if not tables:
            raise InputError("The file holds no rows of lives, summaries or predictions.")
        self._check_references([column for _, columns in tables for column in columns])
        has_lives = any(_has_data(columns) for _, columns in tables)
        usable = []
        for table, columns in tables:
            if _has_data(columns) or _has_details(table, columns, has_lives):
                usable.append((table, columns))
            elif not has_lives and (lives := possible_lives(table, columns)):
                ask_for_lives(table, lives, self.findings)
            elif len(tables) == 1:
                found = ", ".join(shown(column.label) for column in columns[:20])
                raise InputError(f"No column holds lives. The columns are {found}.")
            else:
                self.findings.note(
                    f"The sheet {shown(table.sheet or '')} was not read: "
                    "none of its columns is known to hold lives."
                )
        unnamed = sum(all(c.field != "campaign" for c in columns) for _, columns in usable)
        if self.options.campaign and not unnamed:
            self.findings.note(Phrase("The file names its campaigns, so {campaign} was not used."))
        for table, columns in usable:
            self._read_table(table, columns, alone=len(usable) == 1)

    def _tables(self, sheets: list[Sheet]) -> Iterator[tuple[Table, list[Column]]]:
        mapping = manual_mapping(self.options)
        named = {compact(header) for header in mapping if not header.startswith("#")} - {""}
        for sheet in sheets:
            table = find_table(sheet, named, self.findings)
            if table is not None:
                columns = initial_columns(table, mapping)
                ColumnChooser(table, columns, self.options, self.findings).choose()
                yield table, columns
            elif sheet.rows and sheet.name:
                self.findings.note(f"The sheet {shown(sheet.name)} holds no rows of data.")

    def _check_references(self, columns: list[Column]) -> None:
        for reference in (*manual_mapping(self.options), *self.options.split_by):
            if not named_columns(columns, reference):
                known = ", ".join(dict.fromkeys(shown(column.label) for column in columns[:40]))
                raise InputError(f"The file has no column {shown(reference)}. It has {known}.")

    def _default_name(self, table: Table, alone: bool) -> str:
        sheet = (table.sheet or "").strip()
        is_generic = not sheet or _GENERIC_SHEET.fullmatch(sheet)
        if not alone:
            prefix = self.options.campaign or (self.file_stem if is_generic else "")
            return f"{prefix}-{sheet}" if prefix else sheet
        chosen_sheet = "" if is_generic or (self.file_stem and not self.options.sheet) else sheet
        name = self.options.campaign or chosen_sheet or self.file_stem
        if not name and self.storing:
            self.findings.ask("campaign", "The file does not name its campaign.")
        return name or "data"

    def _read_table(self, table: Table, columns: list[Column], alone: bool) -> None:
        options, findings = self.options, self.findings
        layout = layout_of({column.field for column in columns})
        read = self._columns_to_read(table, columns)
        fields = {column.field for column in read}
        if not self._is_complete(table, read):
            return
        life_unit = life_unit_of(table, read, options, self.storing, findings)
        values = read_values(table, read, options, self.comma_separated, findings)
        self.decimal = self.decimal or values.decimal
        gatherer = Gatherer(read, values, options)
        gatherer.assign_rows(
            self.drafts,
            "" if "campaign" in fields else self._default_name(table, alone),
            [column for name in options.split_by for column in named_columns(columns, name)[:1]],
            layout,
        )
        gatherer.add_details(life_unit)
        gatherer.add_captions(read_captions(table, read, options.decimal, self.storing, findings))
        if layout not in ("predictions", "campaigns"):
            gatherer.add_data()
        unread = [column for column in columns if not (column.field in fields and column.field)]
        if not fields.isdisjoint(LIFE_FIELDS):
            doubts.check_counts_are_read(table, columns, findings)
            doubts.note_pooled_conditions(table, unread, gatherer.rows_of, findings)
        doubts.check_surroundings(table, values.by_target, options, findings)
        if layout == "lives" and "status" not in fields:
            doubts.check_all_failed(table, columns, options, findings)
            doubts.check_totals(table, columns, values.by_target["life"], findings)
        if layout == "lives" and not any(life is not None for life in values.by_target["life"]):
            layout = "summaries" if "l10" in fields else "campaigns"
        self.reports.append(_report(table, layout, read, unread))

    def _columns_to_read(self, table: Table, columns: list[Column]) -> list[Column]:
        read = []
        for column in columns:
            if column.field is None or (column.field in _ONLY_FOR_STORING and not self.storing):
                continue
            values = table.values(column.index) if column.field == "bearing_type" else []
            if values and not any(map(bearing_type_of, values[:1000])):
                self.findings.note(
                    f"The column {shown(column.label)} was not read: "
                    f"{shown(values[0])} is not a known bearing type."
                )
                continue
            if column.field == "equivalent_load_n" and column.weak:
                self._check_plain_load(column, columns)
            read.append(column)
        return read

    def _check_plain_load(self, load: Column, columns: list[Column]) -> None:
        if any(column.field in ("radial_load_n", "axial_load_n") for column in columns):
            fields = ("equivalent_load_n", "radial_load_n", "axial_load_n", "ignore")
            doubt = f"The column {shown(load.label)} does not say which load it holds."
            raise QuestionError([question("columns", doubt, load.choices(*fields))])
        self.findings.note(f"The column {shown(load.label)} is taken as the equivalent load P.")

    def _is_complete(self, table: Table, columns: list[Column]) -> bool:
        fields = {column.field for column in columns}
        faults = []
        for column in columns:
            is_unnamed = column.target == "predicted_l10"
            needed = ("model",) if is_unnamed else _NEEDS.get(column.field or "", ())
            if needed and fields.isdisjoint(needed):
                advice = ", or a header like predicted_l10[MODEL]" if "model" in needed else ""
                faults.append((column, f"this column needs a column {needed[0]}{advice}"))
            elif rivals := sorted(_EXCLUDES.get(column.field or "", set()) & fields):
                faults.append((column, f"this column cannot be read together with {rivals[0]}"))
        for column, fault in faults:
            message = Phrase("{}; {columns} maps or ignores columns", fault)
            self.findings.refuse(message, column.label, table.header_line, table.sheet)
        return not faults


def _has_data(columns: list[Column]) -> bool:
    return any(column.field in (*LIFE_FIELDS, "l10", "predicted_l10") for column in columns)


def _has_details(table: Table, columns: list[Column], lives_elsewhere: bool) -> bool:
    """Whether a table lists campaigns, as opposed to lives under an unknown header."""
    fields = {column.field for column in columns}
    if "campaign" not in fields or fields.isdisjoint((*DETAIL_FIELDS, *CONDITION_FIELDS)):
        return False
    return "status" not in fields and (lives_elsewhere or not possible_lives(table, columns))


def _report(table: Table, layout: Layout, read: list[Column], unread: list[Column]) -> TableReport:
    return TableReport(
        sheet=table.sheet,
        layout=layout,
        header_line=table.header_line,
        columns=[
            ColumnReport(header=column.label, field=column.target or "", unit=column.unit)
            for column in read
        ],
        ignored_columns=[column.label for column in unread],
        skipped_lines=table.skipped_lines[:_SKIPPED_LINES_LISTED],
        rows=len(table.rows),
    )

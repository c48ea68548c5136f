"""Reads the tables of a file's sheets into drafts of campaigns."""

import re
from dataclasses import dataclass, field
from itertools import islice

from bearinglife.errors import InputError, Phrase, Problem
from bearinglife.files.cells import NEVER_CALCULATED, UNCALCULATED, Sheet, shown, texts_of
from bearinglife.files.findings import Findings
from bearinglife.files.layout.blocks import find_tables
from bearinglife.files.layout.choosing import LifeChooser, lives_by_unit
from bearinglife.files.layout.columns import Column, initial_columns, manual_mapping, named_columns
from bearinglife.files.layout.drafts import Draft
from bearinglife.files.layout.headers import LIFE_FIELDS, Meaning
from bearinglife.files.layout.joins import join_tests_to_results
from bearinglife.files.layout.naming import NameChooser, possible_lives
from bearinglife.files.layout.specimens import add_unlisted_units
from bearinglife.files.layout.surroundings import Surroundings
from bearinglife.files.layout.table import Table
from bearinglife.files.layout.table_reader import FileFacts, TableReader
from bearinglife.files.limits import too_many_rows
from bearinglife.files.schemas import DecimalMark, ReadOptions, TableReport
from bearinglife.files.values.fields import CONDITION_FIELDS, DETAIL_FIELDS
from bearinglife.files.values.outcomes import FAILURE, outcome_of, status_of
from bearinglife.schemas.common import MAX_ROWS, refusal
from bearinglife.wording import listed

_GENERIC_SHEET = re.compile(r"(sheet|tabelle|feuil|hoja|foglio|blad|data)\s*\d*", re.IGNORECASE)
_ROWS_OF_CAPTIONS = 100
_MOST_REMARKS = 200


@dataclass
class SheetReader:
    """With `storing` off, only what a fit needs is read."""

    file_stem: str
    options: ReadOptions
    storing: bool
    comma_separated: bool
    findings: Findings
    tables: list[TableReader] = field(default_factory=list)
    drafts: dict[str, Draft] = field(default_factory=dict)
    reports: list[TableReport] = field(default_factory=list)
    decimal: DecimalMark | None = None

    def read(self, sheets: list[Sheet]) -> None:
        mapping = manual_mapping(self.options)
        self._find_tables(sheets, mapping)
        join_tests_to_results(list(self.tables))
        for found in self.tables:
            arguments = (found.table, found.columns, self.options, self.findings)
            LifeChooser(*arguments).choose()
            NameChooser(*arguments).choose()
        usable = self._usable_tables()
        self._share_captions(sheets, usable)
        self._statuses_by_sheet(usable)
        for found in self.tables:
            found.around = Surroundings(found.table, mapping, self.options, self.findings)
        self._check_references(mapping)
        if self.options.campaign and all(found.having("campaign") for found in usable):
            self.findings.note(Phrase("The file names its campaigns, so {campaign} was not used."))
        speaks_of_factor = any(found.around.factor() for found in usable)
        facts = FileFacts(self.storing, self.comma_separated, speaks_of_factor)
        sheet_count = len({found.table.sheet for found in usable if not found.table.status})
        for found in usable:
            name = "" if found.having("campaign") else self._name(found, alone=sheet_count <= 1)
            if report := found.read(self.drafts, name, facts):
                self.reports.append(report)
            self.decimal = self.decimal or found.decimal
        self._complete_drafts()

    def _find_tables(self, sheets: list[Sheet], mapping: dict[str, Meaning]) -> None:
        rows = 0
        for sheet in sheets:
            for table in find_tables(sheet, mapping, self.options, self.findings):
                if (rows := rows + len(table.rows)) > MAX_ROWS:
                    raise too_many_rows()
                table.address = f"{(sheet.name or '').strip()}!" if len(sheets) > 1 else ""
                columns = initial_columns(table, mapping)
                if sheet.name is not None:
                    self._refuse_uncalculated(table, columns)
                self.tables.append(TableReader(table, columns, self.options, self.findings))
        if not self.tables:
            raise InputError("The file holds no rows of lives, summaries or predictions.")

    def _refuse_uncalculated(self, table: Table, columns: list[Column]) -> None:
        """Wherever a formula without a result could be a life, a status or a count."""
        has_status = any(
            column.field in ("status", "failures", "suspensions") for column in columns
        )
        for column in columns:
            is_condition = column.field in (*CONDITION_FIELDS, *DETAIL_FIELDS, "c", "load")
            is_harmless = (
                (column.field is None and (has_status or column.by_hand or column.unit))
                or column.name in ("no", "nr")
                or (is_condition and not self.storing)
            )
            if not is_harmless and UNCALCULATED in (cells := table.cells(column.index)):
                line = table.lines[cells.index(UNCALCULATED)]
                raise refusal([Problem(NEVER_CALCULATED, column.label, line, table.sheet)])

    def _usable_tables(self) -> list[TableReader]:
        has_lives = any(map(_has_data, self.tables))
        usable = []
        for found in self.tables:
            is_wanted = not has_lives or (found.having("status") and not found.having("campaign"))
            if _has_data(found) or _has_details(found, has_lives):
                usable.append(found)
            elif is_wanted and lives_by_unit(found):
                NameChooser(found.table, found.columns, self.options, self.findings).choose()
                usable.append(found)
            elif is_wanted and (lives := possible_lives(found)):
                doubt = f"{found.table.title} has no column that is known to hold lives."
                self.findings.ask("columns", doubt, lives)
            elif len(self.tables) == 1:
                labels = ", ".join(shown(column.label) for column in found.columns[:20])
                raise InputError(f"No column holds lives. The columns are {labels}.")
        return usable

    def _share_captions(self, sheets: list[Sheet], usable: list[TableReader]) -> None:
        """A single sheet of labels and values describes all tables of the others."""
        read = {found.table.sheet for found in usable}
        unread = [sheet for sheet in sheets if sheet.name not in read and sheet.rows and sheet.name]
        covers = [sheet for sheet in unread if self._is_cover(sheet)]
        cover = covers[0] if len(covers) == 1 and usable else None
        remarks = _remarks_on([sheet for sheet in unread if sheet is not cover])
        for found in usable:
            found.table.remarks = () if found.table.is_export else remarks
        for sheet in unread:
            name = shown(sheet.name or "")
            if sheet is not cover:
                self.findings.drop(
                    f"The sheet {name} was not read: it has no known column of lives."
                )
                continue
            self.findings.note(f"The captions on the sheet {name} hold for every campaign.")
            self.tables = [found for found in self.tables if found.table.sheet != sheet.name]
            for found in usable:
                found.table.cover = _as_captions(sheet)

    def _is_cover(self, sheet: Sheet) -> bool:
        if len(sheet.rows) > _ROWS_OF_CAPTIONS:
            return False
        captions = Surroundings(_as_captions(sheet), {}, self.options, self.findings).columns
        fields = [c.field for c in captions if c.field in (*CONDITION_FIELDS, *DETAIL_FIELDS)]
        return len(fields) > 1 and 2 * len(set(fields)) > len(fields) + 1

    def _statuses_by_sheet(self, usable: list[TableReader]) -> None:
        """The sheets `Failures` and `Suspensions` are the two halves of one campaign."""
        named = [
            (found.table, outcome.status)
            for found in usable
            if len(name := found.table.sheet or "") > 1 and status_of(name)
            if (outcome := outcome_of(name))
        ]
        if len({status == FAILURE for _, status in named}) == 2:
            for table, status in named:
                table.status = status
            self.findings.note("The names of the sheets give the status of their rows.")

    def _check_references(self, mapping: dict[str, Meaning]) -> None:
        columns = [column for found in self.tables for column in found.columns]
        captions = [column for found in self.tables for column in found.around.columns]
        for reference in (*mapping, *self.options.split_by):
            if not named_columns(
                columns + captions if reference in mapping else columns, reference
            ):
                known = ", ".join(dict.fromkeys(shown(column.label) for column in columns[:40]))
                raise InputError(f"The file has no column {shown(reference)}. It has {known}.")

    def _name(self, found: TableReader, alone: bool) -> str:
        table, option = found.table, self.options.campaign
        sheet = "" if table.status else (table.sheet or "").strip()
        is_generic = not sheet or _GENERIC_SHEET.fullmatch(sheet)
        if table.block:
            return "-".join(filter(None, (option, "" if alone else sheet, table.block)))
        if not alone and sheet:
            prefix = option or (self.file_stem if is_generic else "")
            return f"{prefix}-{sheet}" if prefix else sheet
        chosen_sheet = "" if is_generic or (self.file_stem and not self.options.sheet) else sheet
        captions = (c.text for c in found.around.captions if c.field in ("campaign", "test"))
        name = option or chosen_sheet or self.file_stem or next(captions, "")
        if not name and self.storing:
            self.findings.ask("campaign", "The file does not name its campaign.")
        return name or "data"

    def _complete_drafts(self) -> None:
        drafts = list(self.drafts.values())
        units = {draft.details.get("life_unit") for draft in drafts if draft.observations}
        planned = [d for d in drafts if d.described and not d.observations and not d.summary]
        if planned and len(units) == 1 and None not in units:
            for draft in planned:
                draft.details.setdefault("life_unit", *units)
        if planned and units and self.storing:
            self.findings.note(f"The file has no lives for {listed([d.key for d in planned])}.")
        for draft in drafts:
            add_unlisted_units(draft, self.options, self.findings)


def _as_captions(sheet: Sheet) -> Table:
    return Table(sheet.name, [], None, [], [], [], list(zip(sheet.lines, sheet.rows, strict=True)))


def _remarks_on(sheets: list[Sheet]) -> list[tuple[str, str]]:
    notes = [_as_captions(sheet) for sheet in sheets if len(sheet.rows) <= _ROWS_OF_CAPTIONS]
    lines = ((note.place(line), row) for note in notes for line, row in note.surroundings)
    return [(place, " ".join(texts_of(row))[:1000]) for place, row in islice(lines, _MOST_REMARKS)]


def _has_data(found: TableReader) -> bool:
    return bool(found.having(*LIFE_FIELDS, "l10", "predicted_l10"))


def _has_details(found: TableReader, lives_elsewhere: bool) -> bool:
    """Whether a table lists campaigns, as opposed to lives under an unknown header."""
    if not found.having("campaign") or not found.having(*DETAIL_FIELDS, *CONDITION_FIELDS):
        return False
    return not found.having("status") and (lives_elsewhere or not possible_lives(found))

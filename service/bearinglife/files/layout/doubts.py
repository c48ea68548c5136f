"""Checks against tables that could be read without an error, and still wrongly."""

import math
import re
from collections import Counter
from itertools import pairwise
from typing import Any

from bearinglife.errors import Phrase
from bearinglife.files.cells import Cell, plain, shown
from bearinglife.files.layout.candidates import Candidates
from bearinglife.files.layout.captions import TOTAL_LABEL
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import ATTRIBUTE, CONDITION_HEADER, PAUSE_HEADER
from bearinglife.files.layout.naming import ask_if_count, divides_rows
from bearinglife.files.values.fields import CONDITION_FIELDS
from bearinglife.files.values.statuses import code_of

_COUNT_HEADER = re.compile(
    r"\b(counts?|qty|quantity|anzahl|menge|pieces|pcs|nombre|multiplicity|ties|n \w+"
    r"|(number|no\.?|#) of (units|bearings|items|parts|specimens|samples|cases))\b",
    re.IGNORECASE,
)
_ENTRY_HEADER = re.compile(
    r"entry|enter|trunc|prior|previous|initial|already|vorlauf|vorbetrieb|at.?start", re.I
)
_RUNNING_TOTAL_HEADER = re.compile(
    r"(cum|kum|total|sum).*(fail|ausf|défail|fall)|(fail|ausf|défail|fall).*(cum|kum|so far)"
    r"|surviving|(units|bearings) (left|remaining)|überleb",
    re.IGNORECASE,
)
_LIVES_BEFORE_A_SUM = 5
_ROUNDING = 0.002


class Doubts(Candidates):
    """Runs while unknown columns still have no field; later they become attributes."""

    def check_unknown_numbers(self) -> None:
        """An unknown column may count the units of a row, or give a late entry."""
        for column in self.unknown():
            header = column.label.replace("_", " ")
            codes = set(map(code_of, self.table.sample(column.index)))
            are_counts = codes - {"1"} and all(map(str.isdecimal, codes))
            if are_counts and not self.having("count", "failure_count") and not column.unit:
                # Counts are mostly 1, with a few larger numbers.
                cells = list(map(code_of, self.table.cells(column.index)[:1000]))
                is_mostly_one = 2 * cells.count("1") >= len(cells) > 3 and max(map(int, codes)) > 4
                if _COUNT_HEADER.search(header) or is_mostly_one:
                    ask_if_count(column, self)
            is_entry = _ENTRY_HEADER.search(header) and not CONDITION_HEADER.search(header)
            if is_entry and self.holds_lives(column) and not self.having("entry_life"):
                doubt = f"The column {shown(column.label)} may give the age when watching began."
                self.findings.ask("columns", doubt, column.choices("entry_life", ATTRIBUTE))
            if fault := self._hidden_meaning(column, codes):
                advice = Phrase("{}, or set {columns} to '{}=attribute'", fault, column.label)
                self.findings.refuse(advice, column.label, self.table.header_line, self.table.sheet)

    def _hidden_meaning(self, column: Column, codes: set[str]) -> str | None:
        """What an unknown column would change, where no field can take it."""
        if self.having("start_reading") and PAUSE_HEADER.search(column.label) and codes - {"0"}:
            return "pauses are not taken off the time from start to end; give the running time"
        if self.having("count", "failure_count") or not all(map(str.isdecimal, codes)):
            return None
        if not _RUNNING_TOTAL_HEADER.search(column.label):
            return None
        # `codes` are only those of the first rows.
        cells = map(code_of, self.table.cells(column.index))
        totals = [int(code) for code in cells if code.isdecimal()]
        steps = {abs(after - before) for before, after in pairwise(totals)}
        if totals in (sorted(totals), sorted(totals, reverse=True)) and max(steps, default=0) > 1:
            return "this counts units up or down the rows; give the number on each row as a count"
        return None

    def check_totals(self, lives: list[Any]) -> None:
        """Without a status column, nothing else tells a total from a life."""
        table = self.table
        for column in self.having(None, "specimen", "group", "note", "campaign"):
            texts = (cell for cell in table.distinct(column.index) if isinstance(cell, str))
            labels: set[Cell] = {text for text in texts if TOTAL_LABEL.match(text)}
            cells = table.cells(column.index) if labels else []
            if column.field == "campaign":
                labels &= {cell for cell, rows in Counter(cells).items() if rows == 1}
            for cell, line in zip(cells, table.lines, strict=False):
                if cell in labels:
                    message = f"{shown(cell)} marks a total among the lives; remove the row"
                    self.findings.refuse(message, column.field, line, table.sheet)
        if len(lives) > 2 and None not in lives and "labelled" not in str(self.options.marked_rows):
            self._check_first_and_last(lives)

    def _check_first_and_last(self, lives: list[float]) -> None:
        *others, last = lives
        table, rows, lines = self.table, self.table.rows, self.table.lines
        is_bare = sum(map(bool, map(plain, rows[-1]))) == 1 < sum(map(bool, map(plain, rows[-2])))
        stands_apart = is_bare or lines[-1] - lines[-2] > 1 == lines[-2] - lines[-3]
        tolerance = _ROUNDING if stands_apart else 1e-9
        totals = {"sum": sum(others)} if stands_apart or len(others) >= _LIVES_BEFORE_A_SUM else {}
        if stands_apart:
            totals["mean"] = sum(others) / len(others)
        for name, total in totals.items():
            if math.isclose(total, last, rel_tol=tolerance):
                fault = (
                    f"the last life is the {name} of the others; remove it, or move it up if real"
                )
                self.findings.refuse(fault, "life", lines[-1], table.sheet)
        rest_is_unbroken = lines[-1] - lines[1] == len(rows) - 2
        if table.header_line is None and lines[1] - lines[0] > 1 and rest_is_unbroken:
            fault = (
                "this number stands apart like a title; remove it, or put the header life above it"
            )
            self.findings.refuse(fault, "life", lines[0], table.sheet)

    def check_pooling(self, read: list[Column], campaigns: list[list[int]]) -> None:
        """Asks where one campaign would mix lots or bearings; notes other mixed conditions."""
        mixed = []
        for column in self.columns:
            is_unread = column not in read or column.field is None
            is_condition = column.field in (*CONDITION_FIELDS, "material", "bearing_type") or (
                column.field is None and CONDITION_HEADER.search(column.label)
            )
            if column.by_hand and column.field in (None, ATTRIBUTE):
                continue
            may_divide = column.field in (None, "designation", "lot", "series")
            divides = may_divide and divides_rows(self, column)
            if not (divides or (is_condition and is_unread)) or not self._varies(column, campaigns):
                continue
            if divides and not self.having("campaign"):
                doubt = Phrase(
                    "The column {} divides the rows into {:,} groups. Make a campaign of each, or "
                    "keep them together with '{}=attribute' in {columns}.",
                    shown(column.label),
                    len(self.table.values(column.index)),
                    column.label,
                )
                self.findings.ask("split_by", doubt, [column.label])
            else:
                mixed.append(shown(column.label))
        if mixed:
            said = "Rows that differ in {} are taken as one campaign. To keep them apart, set "
            self.findings.note(Phrase(said + "{split_by} to {}.", ", ".join(mixed[:5]), mixed[0]))

    def _varies(self, column: Column, campaigns: list[list[int]]) -> bool:
        # A column that differs on every row names or measures the units.
        if not 1 < len(self.table.values(column.index)) < len(self.table.rows):
            return False
        cells = self.table.cells(column.index)
        return any(len({cells[row] for row in rows} - {""}) > 1 for rows in campaigns)

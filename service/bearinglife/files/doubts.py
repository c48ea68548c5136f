"""Checks against tables that could be read without an error, and still wrongly."""

import math
import re
from typing import Any

from bearinglife.files.cells import plain, shown
from bearinglife.files.columns import Column
from bearinglife.files.findings import Findings, option_name
from bearinglife.files.headers import CONDITION_FIELDS
from bearinglife.files.numerals import is_number
from bearinglife.files.statuses import are_flags, code_of
from bearinglife.files.tables import TOTAL_LABEL, Table
from bearinglife.files.vocabulary import status_of
from bearinglife.schemas.imports import ReadOptions

_UNFAILED = re.compile(
    r"susp|(?<!un)censor|run.?out|surviv|running|(not?|un).?fail|stopped|removed|intact|durchl",
    re.IGNORECASE,
)
_STATUS_HEADER = re.compile(r"status|cens|susp|event|run.?out|flag|\bfailed\b", re.IGNORECASE)
_COUNT_HEADER = re.compile(
    r"\b(counts?|qty|quantity|anzahl|pieces|pcs|(number|no\.?|#) of (units|bearings|items|parts))\b",
    re.IGNORECASE,
)
_CONDITION_HEADER = re.compile(r"stress|load|temp|speed|pressure|\blot\b|batch|lubric", re.I)
_LIVES_BEFORE_A_SUM = 5
_CODES_OF_A_STATUS = 3


def check_counts_are_read(table: Table, columns: list[Column], findings: Findings) -> None:
    if any(column.field in ("count", "failure_count") for column in columns):
        return
    for column in columns:
        is_free = column.field is None and not column.by_hand
        if is_free and _COUNT_HEADER.search(column.label.replace("_", " ")):
            codes = set(map(code_of, table.values(column.index)))
            if codes - {"1"} and all(map(str.isdecimal, codes)):
                findings.ask(
                    "columns",
                    f"The column {shown(column.label)} may give the number of units on each row.",
                    column.choices("count", "ignore"),
                )


def check_all_failed(
    table: Table, columns: list[Column], options: ReadOptions, findings: Findings
) -> None:
    """A table without a status is all failures, unless something in it says otherwise."""
    findings.note(f"{table.title} has no status column, so every life is taken as a failure.")
    if options.all_failed:
        return
    doubt = f"{table.title} has no status column, but"
    advice = "Add a status column, unless all units failed."
    if table.sheet and _UNFAILED.search(table.sheet):
        findings.ask("all_failed", f"{doubt} its name speaks of unfailed units. {advice}", ["true"])
    for column in columns:
        if column.field is None and not column.by_hand and column.label not in options.split_by:
            if _may_be_status(table, column):
                findings.ask(
                    "columns",
                    f"{doubt} {shown(column.label)} may be one.",
                    column.choices("status", "ignore"),
                )
                continue
        elif column.field not in ("note", "notes", "failure_mode", "life"):
            continue
        texts = [column.label] if column.field == "life" else table.values(column.index)
        hint = next((text for text in texts if _UNFAILED.search(str(text))), None)
        if column.field == "failure_mode" and texts and hint is None:
            unfailed = (t for t in texts if status_of(t) == "suspension" or code_of(t) == "none")
            hint = "" if len(texts) < len(table.distinct(column.index)) else next(unfailed, None)
        if hint is not None:
            seen = f"has {shown(hint)}" if hint else "is empty on some rows"
            findings.ask("all_failed", f"{doubt} {shown(column.label)} {seen}. {advice}", ["true"])


def _may_be_status(table: Table, column: Column) -> bool:
    values = table.values(column.index)
    if not values:
        # A lone * or - beside some lives is a common mark for a suspension.
        return len({plain(cell) for cell in table.distinct(column.index)}) > 1
    if _STATUS_HEADER.search(column.label) or are_flags(values):
        return True
    if any(status_of(cell) == "suspension" for cell in values[:100]) and len(values) < 10:
        return True
    kinds = len(table.distinct(column.index))
    few = 1 < kinds <= _CODES_OF_A_STATUS and kinds < len(table.rows)
    return few and not any(map(is_number, values)) and not _CONDITION_HEADER.search(column.label)


def check_totals(table: Table, columns: list[Column], lives: list[Any], findings: Findings) -> None:
    """Without a status column, nothing else tells a total from a life."""
    for column in columns:
        if column.field in (None, "specimen", "group", "note", "campaign"):
            labels = {cell for cell in table.distinct(column.index) if TOTAL_LABEL.match(str(cell))}
            cells = table.cells(column.index) if labels else []
            if column.field == "campaign":
                labels = {label for label in labels if cells.count(label) == 1}
            for cell, line in zip(cells, table.lines, strict=False):
                if cell in labels:
                    message = f"{shown(cell)} marks a total among the lives; remove the row"
                    findings.refuse(message, column.field, line, table.sheet)
    *others, last = lives
    has_sum = len(others) >= _LIVES_BEFORE_A_SUM and None not in lives
    if has_sum and math.isclose(sum(others), last, rel_tol=1e-9):
        findings.refuse(
            "the last life is the sum of all others; remove it, or move it up if it is a life",
            "life",
            table.lines[-1],
            table.sheet,
        )


def note_pooled_conditions(
    table: Table, columns: list[Column], rows_of: dict[str, list[int]], findings: Findings
) -> None:
    """Says so where unread columns show that one campaign mixes loads, speeds or steels."""
    mixed = []
    for column in columns:
        is_condition = column.field in (*CONDITION_FIELDS, "material", "bearing_type") or (
            column.field is None and not column.by_hand and _CONDITION_HEADER.search(column.label)
        )
        if is_condition and len(table.values(column.index)) > 1:
            cells = table.cells(column.index)
            if any(len({cells[row] for row in rows} - {""}) > 1 for rows in rows_of.values()):
                mixed.append(shown(column.label))
    if mixed:
        findings.note(
            f"Rows that differ in {', '.join(mixed[:5])} are taken as one campaign. To keep "
            f"them apart, set {option_name('split_by')} to {mixed[0]}."
        )

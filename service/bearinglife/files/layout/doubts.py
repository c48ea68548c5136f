"""Checks against tables that could be read without an error, and still wrongly."""

import math
import re
from collections import Counter
from typing import Any

from bearinglife.errors import Phrase
from bearinglife.files.cells import plain, shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import CONDITION_FIELDS
from bearinglife.files.layout.tables import TOTAL_LABEL, Table
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.numerals import is_number
from bearinglife.files.values.statuses import are_flags, code_of
from bearinglife.files.values.vocabulary import status_of

_UNFAILED = re.compile(
    r"susp(?!ect)|(?<!un)censor|run.?out|surviv|running|(not?|un).?fail|stopped|removed|intact"
    r"|durchl|\bok\b|\bi\.\s?o\.|no (damage|spall|defect)|undamaged",
    re.IGNORECASE,
)
# Titles say "running time" and "none suspended" without meaning that units are left out.
_UNITS_LEFT_OUT = re.compile(
    r"(?<!no )(?<!none )(?<!= )(?<!=)\b(suspen(ded|sions)|censored|run.?outs|surviv(ed|ors)"
    r"|still running|unfailed|did not fail|not failed|stopped (at|after)|durchläufer)",
    re.IGNORECASE,
)
_STATUS_HEADER = re.compile(
    r"status|cens|susp|event|run.?out|flag|\bfailed\b|result|outcome|befund|ergebnis", re.I
)
_COUNT_HEADER = re.compile(
    r"\b(counts?|qty|quantity|anzahl|menge|pieces|pcs"
    r"|(number|no\.?|#) of (units|bearings|items|parts))\b",
    re.IGNORECASE,
)
_CONDITION_HEADER = re.compile(
    r"stress|load|temp|speed|pressure|batch|lubric"
    r"|\b(lot|test|series|variant|heat|supplier)[ _]?(id|no\.?|number|#)?$",
    re.IGNORECASE,
)
_LIVES_BEFORE_A_SUM = 5
_ROUNDING = 0.002
_CODES_OF_A_STATUS = 3
_FOOTNOTES_QUOTED = 5
_LENGTH_QUOTED = 120


def ask_if_count(column: Column, findings: Findings) -> None:
    doubt = f"The column {shown(column.label)} may give the number of units on each row."
    findings.ask("columns", doubt, column.choices("count", "ignore"))


def check_counts_are_read(table: Table, columns: list[Column], findings: Findings) -> None:
    if any(column.field in ("count", "failure_count") for column in columns):
        return
    for column in columns:
        is_free = column.field is None and not column.by_hand
        if is_free and _COUNT_HEADER.search(column.label.replace("_", " ")):
            codes = set(map(code_of, table.values(column.index)))
            if codes - {"1"} and all(map(str.isdecimal, codes)):
                ask_if_count(column, findings)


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


def check_surroundings(
    table: Table, values: dict[str, list[Any]], options: ReadOptions, findings: Findings
) -> None:
    """Labs often list the failures, and mention the suspensions in a title or a note."""
    lives, statuses = values.get("life"), values.get("status", ())
    has_lives = lives is not None and any(life is not None for life in lives)
    only_failures = has_lives and "suspension" not in statuses and "suspension_count" not in values
    quoted = 0
    for line, row in (table.titles | table.footnotes).items():
        text = " ".join(filter(None, map(plain, row)))
        where = f"The text on {table.place(line)} was not read"
        has_digits = any(map(str.isdecimal, text))
        # Beside a status column, words without a number are its legend.
        hint = _UNITS_LEFT_OUT.search(text) and (has_digits or not statuses)
        if hint and only_failures and not options.all_failed:
            doubt = f"{where}: {shown(text, _LENGTH_QUOTED)}. The rows hold only failures."
            advice = "Add rows for the suspensions, unless all units failed."
            findings.ask("all_failed", f"{doubt} {advice}", ["true"])
        elif has_digits and (hint or line in table.footnotes) and quoted < _FOOTNOTES_QUOTED:
            findings.note(f"{where}: {shown(text, _LENGTH_QUOTED)}.")
            quoted += 1


def _may_be_status(table: Table, column: Column) -> bool:
    if column.name in ("no", "nr"):
        return False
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
                labels &= {cell for cell, rows in Counter(cells).items() if rows == 1}
            for cell, line in zip(cells, table.lines, strict=False):
                if cell in labels:
                    message = f"{shown(cell)} marks a total among the lives; remove the row"
                    findings.refuse(message, column.field, line, table.sheet)
    if len(lives) > 2 and None not in lives:
        _check_first_and_last(table, lives, findings)


def _check_first_and_last(table: Table, lives: list[float], findings: Findings) -> None:
    *others, last = lives
    rows, lines = table.rows, table.lines
    is_bare = sum(map(bool, map(plain, rows[-1]))) == 1 < sum(map(bool, map(plain, rows[-2])))
    stands_apart = is_bare or lines[-1] - lines[-2] > 1 == lines[-2] - lines[-3]
    tolerance = _ROUNDING if stands_apart else 1e-9
    totals = {"sum": sum(others)} if stands_apart or len(others) >= _LIVES_BEFORE_A_SUM else {}
    if stands_apart:
        totals["mean"] = sum(others) / len(others)
    for name, total in totals.items():
        if math.isclose(total, last, rel_tol=tolerance):
            fault = f"the last life is the {name} of the others; remove it, or move it up if real"
            findings.refuse(fault, "life", lines[-1], table.sheet)
    rest_is_unbroken = lines[-1] - lines[1] == len(rows) - 2
    if table.header_line is None and lines[1] - lines[0] > 1 and rest_is_unbroken:
        fault = "this number stands apart like a title; remove it, or put the header life above it"
        findings.refuse(fault, "life", lines[0], table.sheet)


def note_pooled_conditions(
    table: Table, columns: list[Column], rows_of: dict[str, list[int]], findings: Findings
) -> None:
    """Says so where unread columns show that one campaign mixes loads, speeds or steels."""
    mixed = []
    for column in columns:
        is_condition = column.field in (*CONDITION_FIELDS, "material", "bearing_type") or (
            column.field is None and not column.by_hand and _CONDITION_HEADER.search(column.label)
        )
        # A column that differs on every row names or measures the units.
        if is_condition and 1 < len(table.values(column.index)) < len(table.rows):
            cells = table.cells(column.index)
            if any(len({cells[row] for row in rows} - {""}) > 1 for rows in rows_of.values()):
                mixed.append(shown(column.label))
    if mixed:
        findings.note(
            Phrase(
                "Rows that differ in {} are taken as one campaign. To keep them apart, "
                "set {split_by} to {}.",
                ", ".join(mixed[:5]),
                mixed[0],
            )
        )

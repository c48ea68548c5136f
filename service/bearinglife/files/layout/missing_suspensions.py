"""Signs that a table of failures only leaves out, or hides, units that did not fail."""

import re
from typing import Any

from bearinglife.files.cells import Cell, is_missing, plain, shown
from bearinglife.files.layout.candidates import Candidates
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import CONDITION_HEADER
from bearinglife.files.layout.naming import divides_rows
from bearinglife.files.layout.surroundings import Surroundings
from bearinglife.files.layout.unit_counts import OTHERS, UNITS, number_of_others
from bearinglife.files.values.dates import is_date
from bearinglife.files.values.numerals import is_number
from bearinglife.files.values.outcomes import (
    mentions_damage,
    mentions_other_cause,
    mentions_unfailed,
    outcome_of,
    status_of,
)
from bearinglife.files.values.statuses import are_flags

_UNFAILED = re.compile(
    r"susp(?!ect)|(?<!un)censor|run.?out|surviv|running|(not?|un).?fail|stopped|removed|intact"
    r"|durchl|\bok\b|\bi\.\s?o\.|no (damage|spall|defect)|undamaged",
    re.IGNORECASE,
)
# Titles say "running time" and "none suspended" without meaning that units are left out.
_UNITS_LEFT_OUT = re.compile(
    r"(?<!no )(?<!none )(?<!keine )(?<!\b0 )\b(suspen(ded|sions|dus|didos)|censored|run.?outs"
    r"|surviv(ed|ors)|still running|unfailed|did not fail|not failed|stopped (at|after)"
    rf"|durchläufer|(all|the|die|les|alle) {OTHERS}( ({UNITS}))? (ran|reached|liefen|erreichten))"
    r"(?!\W*(0|none)\b)",
    re.IGNORECASE,
)
_SUDDEN_DEATH = re.compile(
    r"sudden.?death|first.?failure|first.in.\w+|erstausf|mort (subite|soudaine)|muerte súbita", re.I
)
_STATUS_HEADER = re.compile(
    r"status|cens|susp|event|run.?out|flag|\bfailed\b|result|outcome|befund|ergebnis", re.I
)
_PERSON_HEADER = re.compile("operator|technician|engineer|testedby|prufer|bearbeiter|operateur")
_RANK_HEADER = re.compile(r"(median|mean).?ran[kg]|^F ?\(t\)|failure prob|ausfallwahrsch", re.I)
_SHORT_OF_COMPLETE = 0.9
_ONLY_FAILURES = "hold only failures. Add rows for the suspensions, unless all units failed."
_ADD_STATUS = "Add a status column, unless all units failed."
_CODES_OF_A_STATUS = 3


class MissingSuspensions(Candidates):
    """Runs while unknown columns still have no field; later they become attributes."""

    def check_all_failed(self, lives: list[Any]) -> None:
        """A table without a status is all failures, unless something in it says otherwise."""
        table = self.table
        self.findings.note(
            f"{table.title} has no status column, so every life is taken as a failure."
        )
        if self.options.all_failed:
            return
        doubt = f"{table.title} has no status column, but"
        titles = [table.sheet or "", *(column.label for column in self.having("life"))]
        for title in titles:
            if _UNFAILED.search(re.sub("running", "", title, flags=re.IGNORECASE)):
                said = f"{doubt} {shown(title)} speaks of unfailed units. {_ADD_STATUS}"
                self.findings.ask("all_failed", said, ["true"])
        unknown = self.unknown()
        for column in (*unknown, *self.automatic("note", "notes", "failure_mode")):
            hint = self._hint_of_suspensions(column, lives)
            if hint is not None or (column in unknown and self._may_be_status(column)):
                seen = "may be one" if hint is None else f"has {shown(hint)}"
                seen = "is empty on some rows" if hint == "" else seen
                ways = column.choices("status", column.field or "ignore")
                self.findings.ask("columns", f"{doubt} {shown(column.label)} {seen}.", ways)
                return

    def _hint_of_suspensions(self, column: Column, lives: list[Any]) -> Cell | None:
        values = self.table.values(column.index)[:1000]
        texts = [cell for cell in values if not is_number(cell) and not is_date(cell)]
        for text in texts:
            if (len(plain(text)) > 1 or plain(text) == "S") and (
                _UNFAILED.search(str(text)) or mentions_unfailed(text)
            ):
                return text
        names_damage = column.field == "failure_mode" or any(map(_names_damage, texts))
        has_gaps = any(map(is_missing, self.table.distinct(column.index)))
        if texts and names_damage and has_gaps and column.field not in ("note", "notes"):
            return ""
        if column.field in ("note", "notes") and (remark := self._unclear_remark(column, lives)):
            return remark
        # In any language: the longest lives are equal, and share a remark that no other has.
        longest = max(filter(None, lives), default=None)
        cells = self.table.cells(column.index) if texts and lives.count(longest) > 1 else []
        own = {cell for cell, life in zip(cells, lives, strict=False) if life == longest}
        others = {cell for cell, life in zip(cells, lives, strict=False) if life != longest}
        if len(own) == 1 and others and not own & others and column.field != "specimen":
            return "" if is_missing(cell := own.pop()) else cell
        return None

    def _unclear_remark(self, column: Column, lives: list[Any]) -> Cell | None:
        """One that names no damage, and speaks of the rig or sets the longest life apart."""
        cells = self.table.cells(column.index)
        unclear = {
            cell
            for cell in self.table.values(column.index)[:1000]
            if isinstance(cell, str) and (mentions_other_cause(cell) or not mentions_damage(cell))
        }
        if not unclear or all(cell in unclear for cell in cells) or not any(lives):
            return None
        last = cells[lives.index(max(filter(None, lives)))]
        return last if last in unclear else min(filter(mentions_other_cause, unclear), default=None)

    def _may_be_status(self, column: Column) -> bool:
        if column.name in ("no", "nr"):
            return False
        table, values = self.table, self.table.values(column.index)
        if not values:
            # A lone * or - beside some lives is a common mark for a suspension.
            return len({plain(cell) for cell in table.distinct(column.index)}) > 1
        if all(map(is_date, values[:100])) or _PERSON_HEADER.fullmatch(column.name):
            return False
        if _STATUS_HEADER.search(column.label) or are_flags(values):
            return True
        if any(status_of(cell) == "suspension" for cell in values[:100]) and len(values) < 10:
            return True
        kinds = len(table.distinct(column.index))
        few = 1 < kinds <= _CODES_OF_A_STATUS and kinds < len(table.rows)
        is_other = CONDITION_HEADER.search(column.label) or all(map(_names_damage, values))
        return few and not (any(map(is_number, values)) or is_other or divides_rows(self, column))

    def check_notes(self, around: Surroundings, has_status: bool, is_counted: bool) -> None:
        """For a table of failures only: its titles and notes may speak of other units.

        `is_counted` says that they give the number of those, which is asked about elsewhere.
        """
        if self.options.all_failed or is_counted or self.findings.is_asking("marked_rows"):
            return
        texts = [(around.place(line), text) for line, text in around.texts]
        # Beside a status column, a sheet of notes mostly explains that column.
        texts += [
            found for found in self.table.remarks if not has_status or _counts_units(found[1])
        ]
        for place, text in texts:
            # "S = suspended" beside a status column only explains that column.
            is_legend = has_status and ("=" in text or not any(map(str.isdecimal, text)))
            speaks = _UNITS_LEFT_OUT.search(text) or number_of_others(text)
            if speaks and not is_legend and not self.options.marked_rows:
                doubt = f"The text on {place} says {shown(text, 120)}, but the rows"
                self.findings.ask("all_failed", f"{doubt} {_ONLY_FAILURES}", ["true"])

    def check_ranks(self) -> None:
        """For a table of failures only: its ranks show whether it was the whole test."""
        rows = len(self.table.rows)
        for column in self.unknown() if rows > 1 and not self.options.all_failed else ():
            cells = self.table.cells(column.index) if _RANK_HEADER.search(column.label) else []
            texts = [plain(cell).rstrip(" %").replace(",", ".") for cell in cells]
            if not texts or not all(re.fullmatch(r"\d+\.\d+", text) for text in texts):
                continue
            highest = max(map(float, texts))
            share = highest / 100 if highest > 1 else highest
            # In a complete test, even the mean rank of the last failure is r / (r + 1).
            if share < _SHORT_OF_COMPLETE * rows / (rows + 1):
                doubt = (
                    f"The ranks in {shown(column.label)} end at {100 * share:.0f} %, but the rows"
                )
                self.findings.ask("all_failed", f"{doubt} {_ONLY_FAILURES}", ["true"])

    def check_sudden_death(self, texts: list[tuple[int, str]]) -> None:
        """For a table of failures only, without a group size."""
        said = (*(text for _, text in texts), *self.table.headers)
        hint = next((text for text in said if _SUDDEN_DEATH.search(text)), None)
        if hint and not self.options.all_failed and not self.options.group_size:
            doubt = f"{shown(hint, 80)} speaks of sudden death. How many units had each group?"
            self.findings.ask("group_size", doubt)


def _counts_units(text: str) -> bool:
    return bool(number_of_others(text) or re.search(rf"\d ({UNITS})\b", text, re.IGNORECASE))


def _names_damage(cell: Cell) -> bool:
    outcome = outcome_of(cell)
    return outcome is not None and outcome.status == "failure" and outcome.detail is not None

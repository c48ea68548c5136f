"""What the values of a status column mean. 0 and 1 are never guessed."""

import re
from collections.abc import Iterable, Mapping

from bearinglife.errors import InputError, Phrase
from bearinglife.files.cells import Cell, is_missing, plain, shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import recognise
from bearinglife.files.layout.table import Table
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.outcomes import (
    FAILED_BEFORE,
    FAILED_BETWEEN,
    FAILURE,
    RUNNING,
    SUSPENSION,
    UNFAILED,
    Outcome,
    outcome_of,
    status_of,
)
from bearinglife.files.values.vocabulary import CROSSES, NO, YES

_EMPTY = "(empty)"
_NUMERIC_CODES = {"-1", "0", "1", "2"}
# Headers that say what "yes" means. "censor" and "status" do not: tools use them both ways.
_YES_MEANS = {
    "failures": FAILURE,
    "suspensions": SUSPENSION,
    "running": RUNNING,
    **dict.fromkeys(("event", "events", "eventobserved", "isfailure", "isfailed"), FAILURE),
    **dict.fromkeys(("survived", "iscensored", "issuspended"), SUSPENSION),
}
_OPPOSITE = {FAILURE: SUSPENSION, SUSPENSION: FAILURE, RUNNING: FAILURE}
_WORDS_ASKED = 10


def code_of(cell: Cell) -> str:
    return "" if is_missing(cell) else re.sub(r"(?<=\d)[.,]0*$", "", plain(cell).casefold())


def are_flags(cells: Iterable[Cell]) -> bool:
    """Whether all values are like 0 and 1, yes and no, or F and S."""
    return all(
        (code := code_of(cell)) in _NUMERIC_CODES or code in YES or code in NO or status_of(cell)
        for cell in cells
    )


def read_flag(cell: Cell) -> bool | None:
    code = code_of(cell)
    if code and code not in YES and code not in NO:
        raise ValueError(f"{shown(cell)} is neither yes nor no")
    return code in YES if code else None


def legend_in(text: str) -> dict[str, str]:
    """The codes that a text such as `1 = failed, 0 = suspended` explains."""
    pairs = re.findall(r"(?<![\w.])(\w{1,3})\s*[=:]\s*([^\W\d][^,;/=\d()]*)(?!\s*=|\w)", text)
    return {
        code.casefold(): outcome.status
        for code, word in pairs
        if status_of(word) and (outcome := outcome_of(word))
    }


class StatusColumn:
    """`lives` are the indexes of the columns of lives."""

    def __init__(
        self,
        table: Table,
        column: Column,
        lives: list[int],
        options: ReadOptions,
        findings: Findings,
    ) -> None:
        self.table, self.column, self.options, self.findings = table, column, options, findings
        self.cells = {code_of(cell): cell for cell in reversed(table.values(column.index))}
        self.answers = _answers(options)
        self.meanings = _known_words(self.cells)
        self.meanings |= {c: s for c, s in self.answers.items() if c in self.cells or not c}
        blanks = set(filter(is_missing, table.distinct(column.index)))
        # The lines that have a life and no status.
        self.empty_lines = [
            line
            for line, row in zip(table.lines, table.rows if blanks else (), strict=False)
            if row[column.index] in blanks and not all(is_missing(row[at]) for at in lives)
        ]

    def settle(self, legend: Mapping[str, str]) -> None:
        """Find the meaning of each code, or ask. `legend` holds those that the notes explain."""
        self._add_codes(legend)
        if self.column.by_hand:
            self._settle_empty_cells()
        self._ask_for_words()

    def read(self, cell: Cell) -> Outcome | None:
        code = code_of(cell)
        if code and code not in self.meanings:
            advice = "write failure or suspension (F or S), or explain it in {status_words}"
            raise ValueError(Phrase("{} is not a known status; " + advice, shown(cell)))
        if code not in self.meanings:
            return None
        known = outcome_of(cell) if code else None
        if known and known.status == self.meanings[code]:
            return known
        # Free text that the user has explained is still worth keeping.
        is_text = code in self.answers and " " in code
        return Outcome(self.meanings[code], plain(cell) if is_text else None)

    def _add_codes(self, legend: Mapping[str, str]) -> None:
        """Codes such as 0 and 1: by the option, else by a legend, else by the header, else ask."""
        codes, header, meanings = set(self.cells), recognise(self.column.header), self.meanings
        unknown = codes - meanings.keys()
        legend = {**legend, **legend_in(header.unit or "")}
        yes_means = _YES_MEANS.get(header.field or "") or _YES_MEANS.get(header.name)
        if "1" in legend or "0" in legend:
            yes_means = legend.get("1") or _OPPOSITE.get(legend["0"])
        no = {"f"} if codes == {"t", "f"} else NO
        failure = code_of(self.options.failure_code or "")
        if failure and (unknown or failure in codes):
            meanings.update(_by_failure_code(codes, failure, meanings))
            if header.name == "c" and failure == "0":
                # The further codes of surpyval.
                meanings |= {"-1": FAILED_BEFORE, "2": FAILED_BETWEEN}
            if unknown:
                self.findings.note(f"In the status column, {shown(failure)} marks a failure.")
        elif codes & legend.keys() and unknown <= legend.keys():
            explained = {c: legend[c] for c in sorted(codes & legend.keys() - self.answers.keys())}
            if any(meanings.get(code) != status for code, status in explained.items()):
                said = ", ".join(f"{shown(self.cells[c])} is {s}" for c, s in explained.items())
                self.findings.note(f"The status follows the file's legend: {said}.")
            meanings |= explained
        elif yes_means and codes != {"1", "2"} and unknown & (YES | no):
            meanings |= dict.fromkeys(YES, yes_means) | dict.fromkeys(no, _OPPOSITE[yes_means])
            if codes <= CROSSES:
                meanings[""] = _OPPOSITE[yes_means]
            unit = "running unit" if yes_means == RUNNING else yes_means
            self.findings.note(
                f"In the column {shown(self.column.header)}, 1 or yes marks a {unit}."
            )
        elif codes and not meanings and self._are_two_codes():
            self._ask_for_failure_code()

    def _are_two_codes(self) -> bool:
        """One code beside empty cells may mark the suspensions, so no failure code would fit."""
        if len(self.cells) == 1 and self.empty_lines:
            return False
        return len(self.cells) <= 2 or self.cells.keys() <= _NUMERIC_CODES

    def _ask_for_failure_code(self) -> None:
        codes, example = set(self.cells), self.cells[max(self.cells)]
        self.findings.ask(
            "failure_code",
            f"The status {shown(example)} on {self.table.place_of(self.column.index, example)} can "
            "mean a failure or a suspension: tools differ. Which value marks a failure?",
            sorted(codes | {"0", "1"} if codes <= {"0", "1"} else codes),
        )
        # Any meaning lets the other checks run; the question stops the import.
        self.meanings |= dict.fromkeys(codes, SUSPENSION)

    def _kinds(self) -> set[bool]:
        """Whether there are words for unfailed units (True), and for failed ones (False)."""
        return {self.meanings[code] in UNFAILED for code in self.cells if code in self.meanings}

    def _settle_empty_cells(self) -> None:
        """In a column of remarks that names only one status, the empty cells have the other."""
        kinds, is_open = self._kinds(), self.empty_lines and "" not in self.meanings
        if is_open and len(kinds) == 1 and self.cells.keys() <= self.meanings.keys():
            status = self.meanings[""] = FAILURE if True in kinds else SUSPENSION
            self.findings.note(f"An empty cell under {shown(self.column.label)} marks a {status}.")

    def _ask_for_words(self) -> None:
        """A lone odd cell among known statuses is a slip, and is refused as a bad row instead."""
        unknown = {code: cell for code, cell in self.cells.items() if code not in self.meanings}
        if len(unknown) > _WORDS_ASKED or any("?" in code for code in unknown):
            return
        has_both = len(self._kinds()) == 2
        is_free_text = self.column.by_hand and recognise(self.column.header).field != "status"
        written = self.table.cells(self.column.index) if unknown else []
        doubts = {
            plain(cell): f"{self.table.place_of(self.column.index, cell)} is {shown(cell)}, "
            "which is not known"
            for cell in unknown.values()
            if is_free_text or not has_both or written.count(cell) > 1
        }
        are_many = len(self.empty_lines) > 1 and not has_both
        if self.empty_lines and "" not in self.meanings and (is_free_text or are_many):
            doubts[_EMPTY] = f"{self.table.place(self.empty_lines[0])} is empty"
        likely = (SUSPENSION, FAILURE) if False in self._kinds() else (FAILURE, SUSPENSION)
        for word, doubt in doubts.items():
            ways = [f"{word}={status}" for status in (*likely, RUNNING)]
            self.findings.ask("status_words", f"The status on {doubt}.", ways)
            self.meanings["" if word == _EMPTY else code_of(word)] = SUSPENSION


def _answers(options: ReadOptions) -> dict[str, str]:
    answers = {}
    for entry in options.status_words:
        word, sign, status = (part.strip() for part in entry.rpartition("="))
        if not sign or status.lower() not in _OPPOSITE:
            raise InputError(
                f"Write the status word {shown(entry)} as 'WORD=failure', 'WORD=suspension' "
                "or 'WORD=running'."
            )
        answers["" if word == _EMPTY else code_of(word)] = status.lower()
    return answers


def _known_words(cells: Mapping[str, Cell]) -> dict[str, str]:
    # R writes true and false as T and F. Beside S alone, C may stand for "complete".
    if cells.keys() in ({"t"}, {"t", "f"}, {"c", "s"}):
        return {}
    outcomes = {code: found for code, cell in cells.items() if (found := outcome_of(cell))}
    has_failures = any(found.status not in UNFAILED for found in outcomes.values())
    return {
        code: found.status for code, found in outcomes.items() if has_failures or not found.vague
    }


def _by_failure_code(codes: set[str], failure: str, words: dict[str, str]) -> dict[str, str]:
    """The failure code's counterpart is a suspension, if it has just one."""
    if words.get(failure) in UNFAILED:
        words.clear()
    others = codes - words.keys() - {failure}
    if failure in YES | NO:
        same, opposite = (YES, NO) if failure in YES else (NO, YES)
        if (failure, others) in (("1", {"2"}), ("t", {"f"})):
            opposite = others
        return dict.fromkeys(same, FAILURE) | dict.fromkeys(opposite, SUSPENSION)
    is_pair = failure in codes and len(others) == 1 and SUSPENSION not in words.values()
    return dict.fromkeys(others if is_pair else (), SUSPENSION) | {failure: FAILURE}

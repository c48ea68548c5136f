"""Rows that stand out: struck through, hidden, bold, coloured, starred or labelled."""

import math
import re
from collections.abc import Iterator
from statistics import fmean

from bearinglife.errors import InputError
from bearinglife.files.cells import WHOLE_ROW, Cell, is_missing, plain, shown, texts_of
from bearinglife.files.layout.candidates import Candidates
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import LIFE_FIELDS
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.lives import looks_like_life
from bearinglife.files.values.numerals import is_number
from bearinglife.files.values.outcomes import FAILURE, SUSPENSION, mentions_unfailed
from bearinglife.files.values.statuses import code_of
from bearinglife.files.values.vocabulary import NO, YES
from bearinglife.wording import listed

_MEANINGS = ("skip", "read", SUSPENSION, FAILURE)
# These say that a row may not count; other marks say that its status may differ.
_WITHDRAWN = {
    "struck": "is struck through",
    "hidden": "is hidden",
    "labelled": "has a label unlike those of the units",
    "excluded": "is called invalid or excluded",
}
_EXCLUDED = re.compile(
    r"\b(invalid|not valid|exclu[ds]|discard|disregard|ignore|do not (use|count)|not counted|void"
    r"|ungültig|nicht (ge)?wert|ausgeschlossen|verworfen|inv[aá]lid|non valid|esclus)|無効|除外",
    re.IGNORECASE,
)
_VALID_HEADER = re.compile("(is)?(valid|include|use$|used$|gultig|gewertet)")
_STATISTIC_LABEL = re.compile(
    r"[σμµøØ⌀Σ∑]|x̄|(calc(ulated)?|predicted|rated|target|berechnet|soll)\.?( \w+)?", re.IGNORECASE
)
_MOST_AVERAGED = 1000
_SIGN = re.compile(r"(.*?\d.*?)\s*([*†]+)|([*†]+)\s*(\d.*)|\((\d.*)\)")


def mark_answers(options: ReadOptions) -> dict[str, str]:
    answers = {}
    for entry in options.marked_rows:
        mark, _, meaning = (part.strip().lower() for part in entry.rpartition("="))
        if not mark or meaning not in _MEANINGS:
            ways = listed([f"'MARK={meaning}'" for meaning in _MEANINGS], "or")
            raise InputError(f"Write the marked rows {shown(entry)} as {ways}.")
        answers[mark] = meaning
    return answers


class Marks(Candidates):
    """Takes out the rows that do not count, and finds the statuses that marks give."""

    def settle(self, notes: list[str]) -> dict[int, str]:
        """The status of each row that remains, if marks give it. `notes` are the table's."""
        self.lives = self.having(*LIFE_FIELDS)
        self.has_status = bool(self.having("status", "failure_count", "start", "suspension_life"))
        if self.table.is_export or not (self.lives or self.having("l10")):
            return {}
        marks: dict[str, set[int]] = {}
        for mark, row in (*self._formatted(), *self._signed(), *self._withdrawn()):
            marks.setdefault(mark, set()).add(row)
        answers = mark_answers(self.options)
        excludes = any(map(_EXCLUDED.search, notes))
        skipped: set[int] = set()
        statuses: dict[int, str] = {}
        is_explained = any(answers.get(mark.lower()) in (FAILURE, SUSPENSION) for mark in marks)
        # The mark on the longest life is the likeliest to stand for suspensions.
        for mark, rows in sorted(marks.items(), key=lambda found: -self._longest(found[1])):
            meaning = answers.get(mark.lower())
            if meaning == "skip":
                skipped |= rows
                self.findings.drop(f"Left out as {shown(mark)}: {self._places(rows)}.")
            elif meaning in (FAILURE, SUSPENSION):
                others = FAILURE if meaning == SUSPENSION else SUSPENSION
                rest = {} if self.has_status else dict.fromkeys(self.table.lines, others)
                statuses = rest | statuses | {self.table.lines[row]: meaning for row in rows}
                self.findings.note(f"Each row that is marked {shown(mark)} is a {meaning}.")
            elif meaning is None:
                is_explained |= self._ask(mark, rows, excludes, is_explained)
        if len(skipped) == len(self.table.rows):
            raise InputError(f"{self.table.title} has no rows but those that are to be skipped.")
        self.table.remove(skipped)
        lines = enumerate(self.table.lines if statuses else ())
        return {row: statuses[line] for row, line in lines if line in statuses}

    def _ask(self, mark: str, rows: set[int], excludes: bool, is_explained: bool) -> bool:
        """True if it asks whether the mark gives the status."""
        where = self._places(rows)
        if mark in _WITHDRAWN:
            doubt = f"The row on {where} {_WITHDRAWN[mark]}. Does it count?"
            self.findings.ask("marked_rows", doubt, [f"{mark}=skip", f"{mark}=read"])
        elif mark == "filtered":
            self.findings.note(f"Rows that a filter hides were read: {where}.")
        elif len(rows) == len(self.table.rows) or self._is_banding(mark, rows):
            return False
        elif not (self.has_status or is_explained or self.options.all_failed) and self.lives:
            ways = [f"{mark}={meaning}" for meaning in (SUSPENSION, FAILURE, "read", "skip")]
            doubt = f"The life on {where} is marked ({mark}), and there is no status column."
            self.findings.ask("marked_rows", f"{doubt} What does the mark mean?", ways)
            return True
        elif excludes:
            doubt = f"The row on {where} is marked ({mark}), and a note speaks of leaving rows out."
            self.findings.ask("marked_rows", doubt, [f"{mark}=skip", f"{mark}=read"])
        elif not is_explained:
            self.findings.drop(f"The mark ({mark}) on {where} was not read.")
        return False

    def _places(self, rows: set[int]) -> str:
        first = self.table.place(self.table.lines[min(rows)])
        return first if len(rows) == 1 else f"{first} (and {len(rows) - 1:,} more)"

    def _is_banding(self, mark: str, rows: set[int]) -> bool:
        every_other = set(range(min(rows) % 2, len(self.table.rows), 2))
        return mark.startswith("fill") and len(rows) > 1 and rows == every_other

    def _longest(self, rows: set[int]) -> float:
        cells = (self.table.rows[row][column.index] for row in rows for column in self.lives[:1])
        return max((cell for cell in cells if isinstance(cell, float)), default=0)

    def _on_sheet(self, column: Column) -> int:
        columns = self.table.sheet_columns
        return columns[column.index] if columns and column.index < len(columns) else column.index

    def _formatted(self) -> Iterator[tuple[str, int]]:
        formatting = self.table.formatting
        if not formatting.marks and not formatting.comments:
            return
        row_of = {line: row for row, line in enumerate(self.table.lines)}
        telling = self.having(*LIFE_FIELDS, "l10", "status", "count", "specimen", "number")
        columns = {WHOLE_ROW, *map(self._on_sheet, (*telling, self.columns[0]))}
        for mark, places in formatting.marks.items():
            by_column: dict[int, list[int]] = {}
            for line, column in places:
                if column in columns and line in row_of:
                    by_column.setdefault(column, []).append(row_of[line])
            for rows in by_column.values():
                # A style that a whole column has says nothing about single rows.
                if len(rows) < len(row_of) or mark in _WITHDRAWN or len(by_column) == 1:
                    yield from ((mark, row) for row in rows)
        own = set(map(self._on_sheet, self.columns))
        for (line, column), text in formatting.comments.items():
            if line in row_of and column in own:
                self.findings.drop(f"The comment on {self.table.place(line)}: {shown(text, 120)}.")
                if _EXCLUDED.search(text):
                    yield "excluded", row_of[line]
                elif not self.has_status:
                    yield "comment" if mentions_unfailed(text) else "other comment", row_of[line]

    def _signed(self) -> Iterator[tuple[str, int]]:
        """`1500*` and `(1500)`. The signs leave the cells."""
        for column in self.having("life"):
            bare: dict[int, Cell] = {}
            for row in self.table.unusual_rows(column.index):
                found = _SIGN.fullmatch(plain(self.table.rows[row][column.index])[:80])
                if found and looks_like_life(life := found[1] or found[4] or found[5]):
                    bare[row] = life
                    yield found[2] or found[3] or "brackets", row
            self.table.rewrite(column.index, bare)

    def _withdrawn(self) -> Iterator[tuple[str, int]]:
        for column in self.automatic(None, "note", "notes") if self.lives else ():
            values = self.table.values(column.index)
            if _VALID_HEADER.match(column.name):
                cells = {cell for cell in values if code_of(cell) in NO}
            elif _EXCLUDED.match(column.header):
                cells = {cell for cell in values if code_of(cell) in YES}
            else:
                cells = {c for c in values[:10_000] if isinstance(c, str) and _EXCLUDED.search(c)}
            for row, cell in enumerate(self.table.cells(column.index)) if cells else ():
                if cell in cells:
                    yield "excluded", row
        yield from (("labelled", row) for row in self._labelled_rows())

    def _labelled_rows(self) -> list[int]:
        """Last rows that have a word where the units have numbers: perhaps a mean or a rating."""
        first, rows = self.columns[0], self.table.rows
        if self._ends_in_a_statistic():
            return [len(rows) - 1]
        if first.field not in (None, "specimen") or not self.having("life") or len(rows) < 3:
            return []
        statuses = [column.index for column in self.having("status")]
        end = len(rows)
        while end > 2 and _is_word(rows[end - 1][first.index]):
            if any(not is_missing(rows[end - 1][index]) for index in statuses):
                break
            end -= 1
        if end < len(rows) and not any(_is_word(row[first.index]) for row in rows[:end][:1000]):
            return list(range(end, len(rows)))
        lines, lives = self.table.lines, self.table.cells(self.lives[0].index)[:1000]
        if statuses or len(lives) < len(rows) or not all(isinstance(v, float) for v in lives):
            return []
        is_mean = math.isclose(float(lives[-1]), sum(map(float, lives[:-1])) / (len(lives) - 1))
        is_apart = lines[-1] - lines[-2] > 1 == lines[-2] - lines[-3]
        is_named = _is_word(rows[-1][first.index])
        return [len(rows) - 1] if is_named and (is_mean or is_apart) else []

    def _ends_in_a_statistic(self) -> bool:
        """Without a status: a label beside the last life, or a mean with all its decimals."""
        rows = self.table.rows
        if self.has_status or len(rows) < 3 or not self.having("life"):
            return False
        labels = [text for text in texts_of(rows[-1]) if text not in texts_of(rows[-2])]
        if any(map(_STATISTIC_LABEL.fullmatch, labels)):
            return True
        if len(rows) > _MOST_AVERAGED:
            return False
        *others, last = map(plain, self.table.cells(self.having("life")[0].index))
        if not all(re.fullmatch(r"\d+(\.\d+)?", text) for text in (*others, last)):
            return False
        is_finer = all(_decimals(text) < _decimals(last) for text in others)
        return is_finer and math.isclose(float(last), fmean(map(float, others)), rel_tol=1e-4)

    def fill_merged_cells(self) -> None:
        """A cell that is merged downwards holds for each of its rows."""
        if not self.table.formatting.merged:
            return
        row_of = {line: row for row, line in enumerate(self.table.lines)}
        by_place = {self._on_sheet(column): column for column in self.columns}
        filled: dict[int, dict[int, Cell]] = {}
        for top, left, bottom, _ in self.table.formatting.merged:
            column = by_place.get(left)
            if column and top in row_of and column.field not in ("count", "specimen"):
                for row in range(row_of[top] + 1, len(self.table.rows)):
                    if self.table.lines[row] > bottom:
                        break
                    # A merged life stands for several units only if each has its own number.
                    is_own_unit = bool(plain(self.table.rows[row][self.columns[0].index]))
                    if is_own_unit or column.field not in LIFE_FIELDS:
                        cell = self.table.rows[row_of[top]][column.index]
                        filled.setdefault(column.index, {})[row] = cell
        for index, cells in filled.items():
            self.table.rewrite(index, cells)


def _decimals(number: str) -> int:
    return len(number.partition(".")[2].rstrip("0"))


def _is_word(cell: Cell) -> bool:
    text = plain(cell)
    has_word = bool(re.search(r"[^\W\d]{3}|[^\x00-\u2e7f]{2}", text))
    return has_word and not is_number(text[-1]) and not text[0].isdecimal()

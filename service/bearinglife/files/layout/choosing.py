"""Settles which columns hold lives, statuses and counts, from their headers and their values."""

import re
from collections.abc import Callable
from itertools import pairwise

from bearinglife.files.cells import Cell, is_missing, plain, shown
from bearinglife.files.layout.candidates import Candidates
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import (
    ATTRIBUTE,
    LIFE_FIELDS,
    PAUSE_HEADER,
    READINGS,
    recognise,
)
from bearinglife.files.values.dates import has_time, is_date
from bearinglife.files.values.life_units import life_scale, life_unit_named
from bearinglife.files.values.lives import is_life_or_date
from bearinglife.files.values.numerals import is_number
from bearinglife.files.values.outcomes import outcome_of, status_of
from bearinglife.files.values.statuses import code_of
from bearinglife.files.values.vocabulary import CROSSES, bearing_type_of

_BOUNDS = re.compile("left|right|lower|upper|xl|xr|interval|grenze")
# By two headers: how their cells are joined, and the limit of the second.
_PARTS_OF_A_TIME = {
    **dict.fromkeys([("days", "hours"), ("tage", "stunden")], ("{} d {} h", 24)),
    **dict.fromkeys([("hours", "minutes"), ("stunden", "minuten")], ("{} h {} min", 60)),
}
_NUMBER_OF = re.compile("n(umber|fail|o)|anzahl")


class LifeChooser(Candidates):
    """Settles each column's field in place, or asks."""

    def choose(self) -> None:
        self._join_crosses()
        self._join_parts_of_a_time()
        self._drop_false_friends()
        if self.having("l10") and (self.having("shape") or not self.having(*LIFE_FIELDS)):
            self._choose_for_summaries()
            return
        for field in ("l10", "shape", "estimate", "stopped_at"):
            self.rename(field, None)
        self._choose_start_and_end()
        self._choose_failures()
        self._choose_numbers_of_units()

    def _join_crosses(self) -> None:
        """Crosses under `Failed` and `Suspended`, or under `IR` and `OR`, are one column."""
        crossed = [
            column
            for column in self.columns
            if (not column.by_hand or column.field in ("status", "failure_mode"))
            and len(column.header) > 0
            and outcome_of(column.header)
            and all(code_of(cell) in CROSSES for cell in self.table.sample(column.index))
            and all(code_of(cell) in CROSSES for cell in self.table.values(column.index))
        ]
        if len(crossed) < 2 or not any(self.table.values(column.index) for column in crossed):
            return
        has_status = any(column not in crossed for column in self.having("status"))
        if has_status:
            crossed = [column for column in crossed if not status_of(column.header)]
        words = {
            index: " / ".join(c.header for c in crossed if not is_missing(row[c.index]))
            for index, row in enumerate(self.table.rows)
        }
        for column in crossed:
            column.field, column.joined = "failure_mode" if has_status else "status", True
        for column in crossed[:1]:
            column.joined, column.weak = False, False
            self.table.rewrite(column.index, dict[int, Cell](words))

    def _join_parts_of_a_time(self) -> None:
        """Whole days beside hours below 24, or hours beside minutes below 60, are one life."""
        for first, second in pairwise(self.columns):
            parts = _PARTS_OF_A_TIME.get((first.name, second.name))
            if not parts or first.by_hand or second.by_hand or first.joined:
                continue
            pairs = [(code_of(r[first.index]), code_of(r[second.index])) for r in self.table.rows]
            fit = all(a.isdecimal() and b.isdecimal() and int(b) < parts[1] for a, b in pairs)
            if fit and any(int(a) for a, _ in pairs):
                lives = {row: parts[0].format(*pair) for row, pair in enumerate(pairs)}
                self.table.rewrite(first.index, dict[int, Cell](lives))
                first.field, first.unit, first.weak = "life", None, False
                second.field, second.joined = "life", True

    def _drop_false_friends(self) -> None:
        for column in self.automatic("status"):
            values = self.table.sample(column.index)
            # "Left" and "right" are also the sides of a rig.
            words = [v for v in values if outcome_of(v) and not _BOUNDS.match(code_of(v))]
            is_status = any(map(status_of, values)) or (
                column.name not in ("type", "category", "condition")
                and any(len(plain(word)) > 1 for word in words)
            )
            if column.name == "type" and values and all(map(bearing_type_of, values)):
                column.field = "bearing_type"
            elif column.weak and not is_status:
                is_coded = values and column.name != "type" and self.holds_flags(column)
                column.field = "status" if is_coded else None
        named = [column for column in self.automatic("life") if life_scale(column.unit or "")]
        for column in self.automatic("life", "start", "end", "entry_life"):
            is_moment = column.field in ("start", "end") and self._holds(is_date, column)
            is_doubtful = (column.weak or column.field != "life") and not is_moment
            if is_doubtful and self.table.sample(column.index) and not self.holds_lives(column):
                column.field = None
        if not self.having(*LIFE_FIELDS, "failures", "l10", "predicted_l10"):
            # Unreadable lives are refused by their rows; no other column takes their place.
            for column in (found for found in named if self._holds(_is_typed_number, found)):
                column.field = "life"
        if self.having("model") and not self.having("shape", *LIFE_FIELDS, "predicted_l10"):
            self.rename("l10", "predicted_l10")
        if not any(column.part is None for column in self.having("predicted_l10")):
            self.rename("model", None)

    def _holds(self, test: Callable[[Cell], bool], column: Column) -> bool:
        values = self.table.sample(column.index)[:50]
        return 2 * sum(map(test, values)) > len(values)

    def _choose_for_summaries(self) -> None:
        for field in ("suspensions", "suspension_count", "stopped_at", "start", "end"):
            self.rename(field, None)
        if not self.having("life"):
            self.rename("number", "tested")
            self.rename("count", "tested")

    def _choose_start_and_end(self) -> None:
        """They can bound an interval, be read from a meter or a clock, or give a late entry."""
        self._join_dates_and_times()
        if self.having("life", "failure_life"):
            is_whole_run = bool(self.having("end", "end_reading"))
            for start in [] if is_whole_run else self.automatic("start"):
                self._ask_if_entry(start)
            for field in ("start", "end", *READINGS):
                self.rename(field, None)
            return
        if self.having(*READINGS):
            self.rename("start", "start_reading")
            self.rename("end", "end_reading")
            for start in [] if self.having("end_reading") else self.having("start_reading"):
                following = (c for c in self.automatic(None) if c.index > start.index)
                for end in [c for c in following if self._holds(is_life_or_date, c)][:1]:
                    end.field = "end_reading"
                    self.findings.note(f"The column {shown(end.label)} is taken as the end.")
        ends = self.automatic("end")
        if ends and self._holds(is_date, ends[0]):
            self._choose_moments(ends[0])
        elif ends and (starts := self.having("start")):
            if not starts[0].by_hand and not self._are_inspections(starts[0], ends[0]):
                ways = ["start_reading", "entry_life", "start"]
                self.findings.ask(
                    "columns",
                    f"{shown(starts[0].label)} and {shown(ends[0].label)} can be readings "
                    "of a meter, "
                    "the ages at which watching began and ended, or the inspections between which "
                    "a unit failed.",
                    starts[0].choices(*ways),
                )
                starts[0].field, ends[0].field = READINGS
        elif not self.having("end") or ends:
            is_life = ends and (ends[0].name.startswith("end") or self.having("entry_life"))
            self.rename("start", None)
            self.rename("end", "life" if is_life else None)

    def _join_dates_and_times(self) -> None:
        for day, clock in pairwise(self.columns):
            is_pair = day.field in ("tested_on", "start", "end") and not clock.by_hand
            if not is_pair or not self.having("end") or not self._holds(is_date, day):
                continue
            if self._holds(
                lambda cell: bool(re.fullmatch(r"\d\d?(:\d\d){1,2}", plain(cell))), clock
            ):
                rows = enumerate(self.table.rows)
                moments = {at: f"{row[day.index]} {row[clock.index]}".strip() for at, row in rows}
                self.table.rewrite(day.index, dict[int, Cell](moments))
                clock.field, clock.joined = day.field, True

    def _choose_moments(self, end: Column) -> None:
        starts = self.having("start") or self.automatic("tested_on")
        has_other_lives = any(
            life_scale(column.unit or "") and not PAUSE_HEADER.search(column.label)
            for column in self.automatic(None)
        )
        is_per_unit = len(self.table.values(end.index)) > 1 and not any(
            len(self.table.values(key.index)) == len(self.table.rows)
            for key in self.having("campaign", "test")
        )
        if not starts or has_other_lives or not (self.having("status") or is_per_unit):
            self.rename("start", None)
            self.rename("end", None)
            return
        if not any(map(has_time, self.table.sample(end.index))) and not starts[0].by_hand:
            self.findings.ask(
                "columns",
                f"{shown(starts[0].label)} and {shown(end.label)} give days without a "
                "time. Are the "
                "lives the whole days between them, at 24 hours a day?",
                starts[0].choices("start_reading"),
            )
        starts[0].field, end.field = READINGS

    def _are_inspections(self, start: Column, end: Column) -> bool:
        """Intervals have open ends, exact failures or shared inspections; readings have none."""
        if _BOUNDS.search(start.name) or self.having("count"):
            return True
        pairs = [(row[start.index], row[end.index]) for row in self.table.rows]
        is_open = any(not is_number(high) or code_of(high) == "-1" for _, high in pairs)
        if self.having("status", "failures", "suspensions"):
            return is_open
        is_exact = any(low == high or is_missing(low) for low, high in pairs)
        return is_open or is_exact or len(set(pairs)) < len(pairs)

    def _ask_if_entry(self, start: Column) -> None:
        codes = set(map(code_of, self.table.sample(start.index)))
        if codes - {"0"} and self.holds_lives(start) and not self.having("entry_life", "last_good"):
            self.findings.ask(
                "columns",
                f"The column {shown(start.label)} may give each unit's age when watching began, or "
                "the last inspection before its failure.",
                start.choices("entry_life", "last_good", ATTRIBUTE),
            )

    def _choose_failures(self) -> None:
        """`Failures` can head lives, flags, or numbers of units."""
        failures = self.automatic("failures")
        for column in failures if len(failures) > 1 else ():
            if _NUMBER_OF.match(column.name):
                column.field = "failure_count"
        if not self.having("life", "start", *READINGS) and not self._counts_beside_unknown_lives():
            for old, new in (("failures", "failure_life"), ("suspensions", "suspension_life")):
                for column in self.automatic(old):
                    # A short life such as 2 is no flag.
                    codes = set(map(code_of, self.table.sample(column.index)))
                    is_short = "2" in codes and "1" not in codes
                    if not codes or is_short or not self.holds_flags(column):
                        column.field = new
        has_list = self.having("suspension_life", "failure_count")
        if self.having("life") or not has_list:
            self.rename("failure_life", "life")
        others = ("suspensions", "suspension_count", "inspected_count", "at_risk_count")
        are_counts = any(
            all(map(str.isdecimal, codes := set(map(code_of, self.table.sample(column.index)))))
            and (codes >= {"0", "2"} or not self.holds_flags(column))
            and len(codes) > 1
            for column in self.automatic("failures")
        )
        if self.having("failures", "failure_count") and (self.having(*others) or are_counts):
            self.rename("failures", "failure_count")
            self.rename("suspensions", "suspension_count")
        for field in ("failures", "suspensions"):
            self.rename(field, "status")
        for column in self.automatic("running"):
            if not self.holds_flags(column) or any(map(status_of, self.table.values(column.index))):
                column.field = None
            elif not self.having("status", "failure_count", "start") and self.having("life"):
                column.field = "status"

    def _counts_beside_unknown_lives(self) -> bool:
        unknown = [
            c for c in self.automatic(None) if self.holds_lives(c) and not self.numbers_rows(c)
        ]
        return bool(unknown) and all(
            re.fullmatch(r"\d{1,2}", code_of(cell))
            for column in self.automatic("failures")
            for cell in self.table.values(column.index)
        )

    def _choose_numbers_of_units(self) -> None:
        """Beside the number of failures, some column must account for the other units."""
        if not self.having("failure_count"):
            self.rename("inspected_count", "number")
            self.rename("at_risk_count", None)
        elif self.having("suspension_count"):
            for field in ("inspected_count", "at_risk_count", "tested"):
                self.rename(field, None)
        elif self.having("life"):
            self._ask_for_the_others()
        for column in self.automatic("tested"):
            is_constant = len(self.table.values(column.index)) <= self.campaign_count()
            if self.having(*LIFE_FIELDS) and not is_constant:
                column.field = "number"

    def _ask_for_the_others(self) -> None:
        known = self.having("inspected_count", "at_risk_count")
        for column in known or self.automatic(None, "tested", "number", "count"):
            cells = list(map(code_of, self.table.cells(column.index)))
            if not all(map(str.isdecimal, cells)) or column.by_hand or self.numbers_rows(column):
                continue
            never_rises = len(cells) > 2 and all(
                int(after) < int(before)
                or before == after != cells[-1]
                or after == cells[0] != cells[-1]
                for before, after in pairwise(cells)
            )
            if column.field == "at_risk_count" or (known and not never_rises):
                return
            ways = ["inspected_count", "at_risk_count"][:: -1 if never_rises else 1]
            self.findings.ask(
                "columns",
                f"The column {shown(column.label)} may count units that were each inspected once, "
                "units that were still on test, or suspensions.",
                column.choices(*ways, "suspension_count", ATTRIBUTE),
            )
            column.field = ways[0]
            return


def _is_typed_number(cell: Cell) -> bool:
    return any(map(str.isdecimal, plain(cell))) and not is_date(cell)


def lives_by_unit(candidates: Candidates) -> bool:
    """Takes an unknown header for the life, if it alone has a unit of life."""
    numeric = [
        column
        for column in candidates.automatic(None, ATTRIBUTE)
        if candidates.holds_lives(column) and life_scale(column.unit or "")
    ]
    if len(numeric) != 1 or not life_unit_named(numeric[0].unit or ""):
        return False
    column = numeric[0]
    is_other = re.search(r"calc|predict|rat(ed|ing)|target|plan|l10|b10|down|interval", column.name)
    if is_other or not candidates.having("status") or recognise(column.header).field:
        return False
    column.field = "life"
    candidates.findings.note(f"The column {shown(column.label)} is taken as the life, by its unit.")
    return True

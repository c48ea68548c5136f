"""From the columns of each layout to observations."""

import functools
from collections.abc import Iterator, Sequence
from decimal import Decimal
from itertools import islice, repeat
from typing import Any

from pydantic import TypeAdapter, ValidationError

from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.files.schemas import Layout
from bearinglife.files.values.conversion import Values
from bearinglife.files.values.fields import OBSERVATION_FIELDS, UNIT_ATTRIBUTES
from bearinglife.files.values.outcomes import (
    FAILED_BEFORE,
    FAILED_BETWEEN,
    FAILURE,
    RUNNING,
    SUSPENSION,
    UNFAILED,
    Outcome,
)
from bearinglife.schemas.common import problems_of

# The row's index, then life, status, count and last_good.
_Entry = tuple[int, Any, Any, Any, Any]
_CORE = ("life", "status", "count", "last_good")
_BATCH = 1000
_COUNTS = {"failure_count", "suspension_count", "inspected_count", "at_risk_count"}


@functools.cache
def _observations() -> TypeAdapter[list[Observation]]:
    return TypeAdapter(list[Observation])


def layout_of(fields: set[str | None]) -> Layout:
    if fields & {"failure_life", "suspension_life", *_COUNTS}:
        return "failure_and_suspension_columns"
    if fields & {"life", "end_reading"}:
        return "lives"
    if fields & {"start", "end"}:
        return "intervals"
    if fields & {"l10", "shape"}:
        return "summaries"
    return "predictions" if "predicted_l10" in fields else "campaigns"


def subtract_readings(values: Values) -> None:
    """The life is the difference of two meter readings, or of two moments."""
    starts, ends = values.by_target.pop("start_reading"), values.by_target.pop("end_reading")
    lives = values.column("life")
    for row, (start, end) in enumerate(zip(starts, ends, strict=True)):
        if row in values.unused_rows or (start is None and end is None):
            continue
        if start is None or end is None:
            field = "start_reading" if start is None else "end_reading"
            values.refuse(row, "the start or the end is missing", field)
        elif end < start:
            values.refuse(row, "the end lies before the start", "end_reading")
        else:
            lives[row] = round(float(Decimal(repr(end)) - Decimal(repr(start))), 9)


def settle_statuses(values: Values, marked: dict[int, str]) -> None:
    """Joins what the status column, the lives' cells and the marks on rows say.

    Afterwards the status column holds plain statuses, and their details stand in other columns.
    """
    given: list[Outcome | None] | None = values.by_target.get("status")
    if given is None and not values.outcomes and not marked:
        return
    if given is None:
        # Beside ">1500" a bare life is a failure. Beside "412 F" it could be anything.
        said = {outcome.status for outcome in values.outcomes.values()}
        bare = None if FAILURE in said and not marked else Outcome(FAILURE)
        given = [None if life is None else bare for life in values.column("life")]
        for row in (*values.outcomes, *marked):
            given[row] = None
    for row, outcome in (values.outcomes | {r: Outcome(s) for r, s in marked.items()}).items():
        stated = given[row]
        if stated and (stated.status in UNFAILED) != (outcome.status in UNFAILED):
            values.refuse(row, "the life and the status contradict each other", "status")
        elif stated is None or outcome.status == FAILED_BEFORE:
            given[row] = Outcome(outcome.status, (stated or outcome).detail)
    kinds = dict(zip(map(id, given), given, strict=True)).values()
    for row, found in enumerate(given) if any(o and o.detail for o in kinds) else ():
        if found and found.detail:
            _add_detail(values, row, found)
    values.by_target["status"] = [outcome and outcome.status for outcome in given]


def _add_detail(values: Values, row: int, outcome: Outcome) -> None:
    is_mode = outcome.status not in UNFAILED and values.column("failure_mode")[row] is None
    cells = values.column("failure_mode" if is_mode else "note")
    cells[row] = "; ".join(filter(None, (outcome.detail, cells[row])))


class ObservationReader:
    """`campaigns` holds the rows of each campaign."""

    def __init__(self, values: Values, campaigns: Sequence[Sequence[int]]) -> None:
        self.table, self.values, self._refuse = values.table, values, values.refuse
        self.campaigns = campaigns

    def read(self, own_last_good: bool) -> Iterator[tuple[int, Observation]]:
        """Each observation with the index of its row. A row without any life yields none."""
        present = self.values.by_target
        if "life" not in present:
            entries = self._intervals() if present.keys() & {"start", "end"} else self._two_lists()
        elif "at_risk_count" in present:
            entries = self._followed_units()
        elif present.keys() & _COUNTS:
            entries = self._two_counts()
        else:
            entries = self._lives(own_last_good)
        while batch := list(islice(entries, _BATCH)):
            yield from self._validated(batch)

    def _validated(self, entries: list[_Entry]) -> Iterator[tuple[int, Observation]]:
        """Many at once, which is quicker than one by one."""
        present, unused = self.values.by_target, self.values.unused_rows
        extras = [
            ("attributes" if name == UNIT_ATTRIBUTES else name, present[name])
            for name in OBSERVATION_FIELDS
            if name in present and name not in _CORE
        ]
        # Equal rows share one observation, which is immutable; ties and suspensions are common.
        distinct: list[dict[str, Any]] = [{}]
        places = []
        for row, life, status, count, last_good in entries:
            if row in unused:
                continue
            given = {"life": life, "status": status}
            if count is not None:
                given["count"] = count
            if last_good is not None:
                given["last_good"] = last_good
            for name, cells in extras:
                if cells[row] is not None:
                    given[name] = cells[row]
            if status == RUNNING:
                given |= {"status": SUSPENSION, "running": True}
            if given != distinct[-1]:
                distinct.append(given)
            places.append((row, len(distinct) - 2))
        try:
            units = _observations().validate_python(distinct[1:])
        except ValidationError as error:
            self._refuse_all(error, places)
            return self._validated(entries)
        return ((row, units[place]) for row, place in places)

    def _refuse_all(self, error: ValidationError, places: list[tuple[int, int]]) -> None:
        faults: dict[int, list[tuple[str, str]]] = {}
        for problem in problems_of(error):
            number, _, field = (problem.field or "").partition(".")
            faults.setdefault(int(number), []).append((problem.message, field or "life"))
        for row, place in places:
            for message, field in faults.get(place, ()):
                self._refuse(row, message, field)

    def _rows(self, *names: str) -> Iterator[tuple[Any, ...]]:
        columns = (self.values.by_target.get(name) or repeat(None) for name in names)
        return zip(range(len(self.table.rows)), *columns, strict=False)

    def _lives(self, own_last_good: bool) -> Iterator[_Entry]:
        has_status = "status" in self.values.by_target
        for row, lower in self.values.lower_ends.items():
            self.values.column("last_good")[row] = lower
        for row, life, status, count, last_good in self._rows(*_CORE):
            if life is None or (status is None and has_status):
                is_started = any(value is not None for value in (life, status, count, last_good))
                if is_started and row not in self.values.unused_rows:
                    field = "life" if life is None else "status"
                    self._refuse(row, f"the {field} is missing", field)
                continue
            # Weibull++ fills Last Inspected on suspensions and exact failures too.
            if last_good is not None and not own_last_good:
                is_idle = last_good == life or (status in UNFAILED and last_good < life)
                last_good = None if is_idle else last_good
            if status == FAILED_BEFORE:
                yield row, life, FAILURE, count, self._first_seen(row)
            elif status != FAILED_BETWEEN:
                yield row, life, status or FAILURE, count, last_good
            elif last_good is None:
                self._refuse(row, "a failure within an interval needs a column last_good", "status")
            else:
                yield row, life, FAILURE, count, last_good

    def _first_seen(self, row: int) -> float:
        entries = self.values.by_target.get("entry_life")
        return (entries and entries[row]) or 0.0

    def _intervals(self) -> Iterator[_Entry]:
        """An open end is a suspension, and an open start is 0."""
        for row, start, end, status, count in self._rows("start", "end", "status", "count"):
            if row in self.values.unused_rows:
                continue
            if start == end and status in UNFAILED:
                end = None
            elif start == end and status == FAILED_BEFORE:
                start = None
            if status is not None and (status in UNFAILED) != (end is None):
                self._refuse(row, "a suspension has an open end, and a failure has not", "status")
            elif end is None:
                if start is not None:
                    yield row, start, status or SUSPENSION, count, None
            elif start is not None and start > end:
                self._refuse(row, "the interval ends before it starts", "end")
            else:
                lower = start or self._first_seen(row)
                yield row, end, FAILURE, count, None if start == end else lower

    def _two_lists(self) -> Iterator[_Entry]:
        counts = ("count", "failure_count", "suspension_count")
        for row, failure, suspension, specimen, count, failures, suspensions in self._rows(
            "failure_life", "suspension_life", "specimen", *counts
        ):
            if None not in (failure, suspension) and (count, specimen) != (None, None):
                self._refuse(row, "one specimen or count has a failure and a suspension", None)
                continue
            for life, status, own_count in (
                (failure, FAILURE, failures),
                (suspension, SUSPENSION, suspensions),
            ):
                if life is not None and own_count != 0:
                    yield row, life, status, count if own_count is None else own_count, None
                elif own_count and row not in self.values.unused_rows:
                    self._refuse(row, f"the life of the {status}s is missing", f"{status}_life")

    def _two_counts(self) -> Iterator[_Entry]:
        """A unit that is inspected once, and found failed, failed at some time before."""
        for row, life, failures, suspensions, inspected, last_good in self._rows(
            "life", "failure_count", "suspension_count", "inspected_count", "last_good"
        ):
            if life is None or row in self.values.unused_rows:
                continue
            if "inspected_count" in self.values.by_target:
                if inspected is None or inspected < (failures or 0):
                    self._refuse(row, "fewer units were inspected than failed", "inspected_count")
                    continue
                suspensions, last_good = inspected - (failures or 0), last_good or 0.0
            if failures:
                yield row, life, FAILURE, failures, last_good
            if suspensions:
                yield row, life, SUSPENSION, suspensions, None

    def _followed_units(self) -> Iterator[_Entry]:
        """The same units are inspected again and again; those that vanish were suspended."""
        lives, at_risk = self.values.column("life"), self.values.column("at_risk_count")
        failed = self.values.column("failure_count")
        for campaign in self.campaigns:
            rows = [row for row in campaign if lives[row] is not None]
            before = 0.0
            for row, after in zip(rows, [*rows[1:], None], strict=False):
                staying = 0 if after is None else at_risk[after] or 0
                leaving = (at_risk[row] or 0) - (failed[row] or 0) - staying
                if leaving < 0 or lives[row] < before:
                    fault = "the lives must rise, and the units on test fall by at least the failed"
                    self._refuse(row, fault, "at_risk_count")
                if failed[row]:
                    yield row, lives[row], FAILURE, failed[row], before
                if leaving > 0:
                    yield row, lives[row], SUSPENSION, leaving, None
                before = lives[row]

"""From the columns of each layout to observations."""

from collections.abc import Iterator
from itertools import repeat
from typing import Any

from pydantic import ValidationError

from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.files.schemas import Layout
from bearinglife.files.values.conversion import Values
from bearinglife.files.values.statuses import FAILED_BEFORE, FAILED_BETWEEN
from bearinglife.schemas.common import problems_of

# The row's index, then life, status, count and last_good.
_Entry = tuple[int, Any, Any, Any, Any]
_TEXTS = ("specimen", "group", "failure_mode", "note")
_POSITIONS = {str(place): name for place, name in enumerate(Observation.__dataclass_fields__)}


def layout_of(fields: set[str | None]) -> Layout:
    if fields & {"failure_life", "suspension_life", "failure_count", "suspension_count"}:
        return "failure_and_suspension_columns"
    if "life" in fields:
        return "lives"
    if fields & {"start", "end"}:
        return "intervals"
    if fields & {"l10", "shape"}:
        return "summaries"
    return "predictions" if "predicted_l10" in fields else "campaigns"


class ObservationReader:
    def __init__(self, values: Values) -> None:
        self.table, self.values, self._refuse = values.table, values, values.refuse

    def read(self, own_last_good: bool) -> Iterator[tuple[int, Observation]]:
        """Each observation with the index of its row. A row without any life yields none."""
        present = self.values.by_target
        if "life" not in present:
            entries = self._intervals() if present.keys() & {"start", "end"} else self._two_lists()
        elif present.keys() & {"failure_count", "suspension_count"}:
            entries = self._two_counts()
        else:
            entries = self._lives(own_last_good)
        nothing = [None] * len(self.table.rows)
        specimen, group, mode, note = (present.get(name, nothing) for name in _TEXTS)
        bad_rows = self.values.bad_rows
        # Equal rows share one observation, which is immutable; ties and suspensions are common.
        previous: tuple[Any, ...] = ()
        for row, life, status, count, last_good in entries:
            if row in bad_rows:
                continue
            count = 1 if count is None else count
            given = (
                life,
                status,
                count,
                specimen[row],
                group[row],
                mode[row],
                last_good,
                note[row],
            )
            try:
                if given != previous:
                    observation, previous = Observation(*given), given
            except ValidationError as error:
                for problem in problems_of(error):
                    self._refuse(row, problem.message, _POSITIONS.get(problem.field or "", "life"))
            else:
                yield row, observation

    def _rows(self, *names: str) -> Iterator[tuple[Any, ...]]:
        columns = (self.values.by_target.get(name) or repeat(None) for name in names)
        return zip(range(len(self.table.rows)), *columns, strict=False)

    def _lives(self, own_last_good: bool) -> Iterator[_Entry]:
        has_status = "status" in self.values.by_target
        for row, life, status, count, last_good in self._rows(
            "life", "status", "count", "last_good"
        ):
            if life is None or (status is None and has_status):
                is_started = any(value is not None for value in (life, status, count, last_good))
                if is_started and row not in self.values.bad_rows:
                    field = "life" if life is None else "status"
                    self._refuse(row, f"the {field} is missing", field)
                continue
            # Weibull++ fills Last Inspected on suspensions and exact failures too.
            if last_good is not None and not own_last_good:
                is_idle = last_good == life or (status == "suspension" and last_good < life)
                last_good = None if is_idle else last_good
            if status == FAILED_BETWEEN:
                self._refuse(row, "a failure within an interval needs columns xl and xr", "status")
            elif status == FAILED_BEFORE:
                yield row, life, "failure", count, 0.0
            else:
                yield row, life, status or "failure", count, last_good

    def _intervals(self) -> Iterator[_Entry]:
        """An open end is a suspension; WeibullR writes it as -1. An open start is 0."""
        for row, start, end, status, count in self._rows("start", "end", "status", "count"):
            if row in self.values.bad_rows:
                continue
            end = None if end == -1 else end
            if start == end and status == "suspension":
                end = None
            elif start == end and status == FAILED_BEFORE:
                start = None
            if status is not None and (status == "suspension") != (end is None):
                self._refuse(row, "a suspension has an open end, and a failure has not", "status")
            elif end is None:
                if start is not None:
                    yield row, start, "suspension", count, None
            elif start is not None and start > end:
                self._refuse(row, "the interval ends before it starts", "end")
            else:
                yield row, end, "failure", count, None if start == end else start or 0.0

    def _two_lists(self) -> Iterator[_Entry]:
        counts = ("count", "failure_count", "suspension_count")
        for row, failure, suspension, specimen, count, failures, suspensions in self._rows(
            "failure_life", "suspension_life", "specimen", *counts
        ):
            if None not in (failure, suspension) and (count, specimen) != (None, None):
                self._refuse(row, "one specimen or count has a failure and a suspension", None)
                continue
            for life, status, own_count in (
                (failure, "failure", failures),
                (suspension, "suspension", suspensions),
            ):
                if life is not None:
                    yield row, life, status, count if own_count is None else own_count, None
                elif own_count and row not in self.values.bad_rows:
                    self._refuse(row, f"the life of the {status}s is missing", f"{status}_life")

    def _two_counts(self) -> Iterator[_Entry]:
        for row, life, failures, suspensions, last_good in self._rows(
            "life", "failure_count", "suspension_count", "last_good"
        ):
            if life is None:
                continue
            if failures:
                yield row, life, "failure", failures, last_good
            if suspensions:
                yield row, life, "suspension", suspensions, None

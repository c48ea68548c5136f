"""A running test's observations after an update.

Rows keep their places and new ones go to the end, so a row's number lasts for the whole test.
"""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from pydantic import ValidationError

from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.errors import ConflictError, InputError, Phrase, Problem
from bearinglife.schemas.common import problems_of
from bearinglife.verdicts.schemas.progress import Failure, Progress, Suspension, Unit
from bearinglife.wording import counted, listed


def after_progress(
    rows: Sequence[Observation],
    progress: Progress,
    unit: str,
    heads: int | None = None,
    sudden_death: bool = False,
) -> list[Observation]:
    """`unit` is the symbol of the lives' unit, for messages."""
    if not (progress.new_units or any(row.running for row in rows)):
        raise ConflictError(
            Phrase("No unit of this test is running. Put some on the rig with {new_units}."),
            code="not_running",
        )
    rig = _Rig(rows, unit, backdate=progress.backdate)
    rig.move(progress)
    for name, leaving in (("failures", progress.failures), ("suspensions", progress.suspensions)):
        for place, event in enumerate(leaving):
            rig.take_off(event, f"{name}.{place}")
    if sudden_death:
        rig.stop_failed_groups()
    for place, new in enumerate(progress.new_units):
        rig.put_on(new.model_dump(), f"new_units.{place}")
    if progress.new_units and heads and _running(rows) <= heads < _running(rig.rows):
        message = f"{_running(rig.rows):,} units would run on {counted(heads, 'head')}"
        raise _refused(Problem(message, "new_units"), code="no_free_head")
    return [replace(row, running=False) for row in rig.rows] if progress.end else rig.rows


def in_words(progress: Progress, unit: str) -> str:
    """The reason that is kept with the revision, unless one is given."""
    who = f" ({listed(progress.specimens)})" if progress.specimens else ""
    parts = [
        progress.life is not None and f"ran to {_life(progress.life, unit)}{who}",
        progress.add_life is not None and f"ran another {_life(progress.add_life, unit)}{who}",
        progress.lives and f"new lives for {counted(len(progress.lives), 'row')}",
        progress.failures and counted(sum(row.count for row in progress.failures), "failure"),
        progress.suspensions and f"{sum(row.count for row in progress.suspensions):,} taken off",
        progress.new_units and counted(sum(row.count for row in progress.new_units), "new unit"),
        progress.end and "ended the test",
    ]
    text = "; ".join(str(part) for part in parts if part)
    return text[0].upper() + text[1:]


class _Rig:
    def __init__(self, rows: Sequence[Observation], unit: str, *, backdate: bool) -> None:
        self.rows, self._before = list(rows), rows
        self._unit, self._backdate = unit, backdate
        self._was_running = [place for place, row in enumerate(rows) if row.running]
        self._moved: set[int] = set()

    def move(self, progress: Progress) -> None:
        own = {
            self._find(unit, f"lives.{place}"): (unit.life, f"lives.{place}.life")
            for place, unit in enumerate(progress.lives)
        }
        named = [
            self._named(name, f"specimens.{place}") for place, name in enumerate(progress.specimens)
        ]
        lives: dict[int, tuple[float, str]] = {}
        for place in named or self._was_running:
            if progress.life is not None:
                lives[place] = (progress.life, "life")
            elif progress.add_life is not None:
                # In decimal, so that 0.1 h and 0.2 h make 0.3 h.
                total = Decimal(repr(self.rows[place].life)) + Decimal(repr(progress.add_life))
                lives[place] = (float(total), "add_life")
        for place, (life, field) in (lives | own).items():
            self._require_forwards(place, life, field)
            self.rows[place] = _checked(self.rows[place], field, life=life)
            self._moved.add(place)

    def take_off(self, event: Suspension, field: str) -> None:
        """Several alike rows serve as one, so each gives what it has."""
        places = self._alike(event, field)
        running = _running([self.rows[place] for place in places])
        if event.count > running:
            message = f"{event.count:,} cannot leave the rig: of these units, {running:,} run"
            raise _refused(Problem(message, f"{field}.count"), code="too_few_running")
        left = event.count
        for place in places:
            if left and self.rows[place].running:
                count = min(left, self.rows[place].count)
                self._take_from(place, count, event, field)
                left -= count

    def stop_failed_groups(self) -> None:
        ends = {row.group: row.life for row in self.rows if row.status == "failure" and row.group}
        for place, row in enumerate(self.rows):
            if row.running and row.group in ends:
                self.rows[place] = _checked(row, "failures", life=ends[row.group], running=False)

    def put_on(self, new: dict[str, Any], field: str) -> None:
        self._require_new_name(new["specimen"], field)
        self.rows.append(Observation(status="suspension", running=True, **new))

    def _take_from(self, place: int, count: int, event: Suspension, field: str) -> None:
        row = self.rows[place]
        life = row.life if event.life is None else event.life
        if not self._backdate:
            advice = Phrase(". If that is right, give {backdate}")
            self._require_forwards(place, life, f"{field}.life", advice)
        if place in self._moved and life > row.life:
            reached = _life(row.life, self._unit)
            message = f"{_life(life, self._unit)} is beyond the {reached} that it has now run"
            raise _refused(Problem(message, f"{field}.life"), code="life_not_reached")
        changes: dict[str, Any] = {"life": life, "count": count, "running": False}
        changes["note"] = event.note or row.note
        if event.specimen and not row.specimen:
            self._require_new_name(event.specimen, field)
            changes["specimen"] = event.specimen
        if isinstance(event, Failure):
            changes |= event.model_dump(include={"failure_mode", "last_good"})
            changes["status"] = "failure"
        gone = _checked(row, field, **changes)
        if count == row.count:
            self.rows[place] = gone
        else:
            self.rows[place] = replace(row, count=row.count - count)
            self.rows.append(gone)

    def _find(self, unit: Unit, field: str) -> int:
        place, *others = self._alike(unit, field)
        if others:
            message = Phrase("several rows are running: give {specimen} or {row}")
            raise _refused(Problem(message, field), code="unit_not_clear")
        return place

    def _alike(self, unit: Unit, field: str) -> list[int]:
        if unit.row is not None:
            return [self._numbered(unit.row, unit.specimen, field)]
        if unit.specimen is not None:
            return [self._named(unit.specimen, f"{field}.specimen")]
        unnamed = [place for place in self._was_running if not self._before[place].specimen]
        kinds = {(self._before[place].life, self._before[place].group) for place in unnamed}
        if len(kinds) != 1:
            message = Phrase("the running units differ: say which, by {specimen} or {row}")
            raise _refused(Problem(message, field), code="unit_not_clear")
        return unnamed

    def _numbered(self, number: int, specimen: str | None, field: str) -> int:
        if number - 1 not in self._was_running:
            problem = Problem(f"row {number} holds no running unit", f"{field}.row")
            raise _refused(problem, code="unknown_specimen")
        name = self._before[number - 1].specimen
        if name and specimen and not _same(name, specimen):
            problem = Problem(f"row {number} is {name}, not {specimen}", f"{field}.specimen")
            raise _refused(problem, code="unknown_specimen")
        return number - 1

    def _named(self, name: str, field: str) -> int:
        rows = self._before
        places = [place for place in self._was_running if _same(rows[place].specimen, name)]
        if len(places) == 1:
            return places[0]
        if places:
            message = Phrase("several running rows are called {}: give {row}", name)
            raise _refused(Problem(message, field), code="unit_not_clear")
        if gone := next((row for row in rows if _same(row.specimen, name)), None):
            left = "failed" if gone.status == "failure" else "was taken off"
            cause = f"{name} is not running: it {left} at {_life(gone.life, self._unit)}"
        else:
            names = [found for place in self._was_running if (found := rows[place].specimen)]
            known = f"running are {listed(names, most=10)}" if names else "the units have no names"
            cause = f"there is no specimen {name}; {known}"
        raise _refused(Problem(cause, field), code="unknown_specimen")

    def _require_forwards(self, place: int, life: float, field: str, advice: str = "") -> None:
        row = self._before[place]
        if life < row.life:
            message = Phrase(
                "{} runs backwards: {} had already reached {}{}",
                _life(life, self._unit),
                row.specimen or ("this unit" if row.count == 1 else "these units"),
                _life(row.life, self._unit),
                advice,
            )
            raise _refused(Problem(message, field), code="life_runs_backwards")

    def _require_new_name(self, name: str | None, field: str) -> None:
        if name and any(_same(row.specimen, name) for row in self.rows):
            problem = Problem(f"the test already has a specimen {name}", f"{field}.specimen")
            raise _refused(problem, code="specimen_in_use")


def _checked(row: Observation, field: str, **changes: Any) -> Observation:
    try:
        return replace(row, **changes)
    except ValidationError as error:
        problem = Problem(problems_of(error)[0].message, field)
        raise _refused(problem, code="invalid_input") from None


def _refused(problem: Problem, *, code: str) -> InputError:
    return InputError(Phrase("{}.", problem.phrase), code=code, problems=[problem])


def _running(rows: Sequence[Observation]) -> int:
    return sum(row.count for row in rows if row.running)


def _same(stored: str | None, typed: str) -> bool:
    return stored is not None and stored.casefold() == typed.casefold()


def _life(life: float, unit: str) -> str:
    return f"{life:,.12g} {unit}"

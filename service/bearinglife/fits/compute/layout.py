"""From a campaign's rows to the sample that is fitted, and the design that produced it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from bearinglife.campaigns.schemas.campaign import Design, LifeData, Observation, Summary
from bearinglife.errors import NoFitError, Notice, Phrase
from bearinglife.fits.compute.modes import failures_by_mode, select_failures, unknown_mode
from bearinglife.fits.compute.notices import late_entry_notices, running_notices, tie_notices
from bearinglife.fits.schemas import FitRequest
from bearinglife.stats import Bools, Sample, infer_design
from bearinglife.wording import counted

_WHAT_THE_DATA_SHOW: dict[Design, str] = {
    "complete": "every unit failed",
    "failure_truncated": "all suspensions are at the last failure",
    "sudden_death": "units were suspended at each failure",
    "time_truncated": "the suspended units outlived every failure",
    "general": "units were suspended at several lives, or before the last failure",
    "interval": "some failures have a last_good",
}
# Declared design: the inferred designs that agree with it.
_AGREES_WITH: dict[Design, tuple[Design, ...]] = {
    "complete": ("complete",),
    "failure_truncated": ("complete", "failure_truncated"),
    "sudden_death": ("sudden_death",),
    "time_truncated": ("complete", "failure_truncated", "time_truncated"),
    "general": ("complete", "failure_truncated", "sudden_death", "time_truncated", "general"),
    "interval": ("interval",),
}


@dataclass(frozen=True)
class Layout:
    """`sample` is None for a summary. `running` counts the units that are still on the rig."""

    sample: Sample | None
    design: Design
    tested: int
    failures: int
    group_size: int | None
    stops_at_failures: bool
    notices: tuple[Notice, ...] = ()
    running: int = 0
    censored_modes: tuple[str, ...] = ()
    censored_failures: int = 0
    units_of_a_row: int = 1


def layout_of(data: LifeData, request: FitRequest) -> Layout:
    declared = request.design or data.design
    size = request.group_size or data.group_size or 1
    if data.summary is not None:
        if request.failure_mode is not None:
            raise unknown_mode("a summary has no failure modes")
        layout = _summary_layout(data.summary, declared, size)
        if data.censored_modes:
            message = "A summary has no failure modes, so none can count as suspensions."
            return replace(layout, notices=(Notice("censored_modes_not_applied", message),))
        return layout
    rows = data.observations
    if not rows:
        raise NoFitError("The campaign has no observations and no summary yet.", code="no_data")

    failed = np.array([row.status == "failure" for row in rows])
    sample, notices = _sample(rows, failed, failed), []
    fill = size if size > 1 and _one_row_a_group(rows, sample, size) else 1
    if fill > 1:
        notices += _suspended_group_notices(sample, size)
        sample = _sample(rows, failed, failed, fill)
    running = fill * sum(row.count for row in rows if row.running)
    design = infer_design(sample)
    if design != "interval" and (size > 1 or _in_groups(rows, sample, design, declared)):
        design = "sudden_death"
    # A declared design says how the test will end, so a running test cannot contradict it.
    if declared is not None and not running:
        _check_declaration(declared, design)
        design = declared

    selection = select_failures(rows, failed, request.failure_mode, data.censored_modes)
    late = any(row.entry_life for row in rows)
    if running or late or (selection.failed != failed).any():
        # Whatever the plan was, these units did not all start new and leave at failures.
        sample = _sample(rows, failed, selection.failed, fill, late=late)
        design = "general" if sample.last_good is None else "interval"
        exact = False
    else:
        exact = sample.stops_at_failures and declared not in ("time_truncated", "general")
    group_size = size if size > 1 else sample.sudden_death_size
    return Layout(
        sample,
        design,
        sample.tested,
        sample.failures,
        group_size if design == "sudden_death" else None,
        exact,
        (
            *running_notices(running),
            *notices,
            *selection.notices,
            *late_entry_notices(sample),
            *tie_notices(sample),
        ),
        running,
        selection.censored_modes,
        selection.censored_failures,
        fill,
    )


def samples_by_mode(data: LifeData, layout: Layout) -> dict[str, Sample]:
    """For each mode, every unit, with the failures of the other modes as suspensions."""
    rows = data.observations
    failed = np.array([row.status == "failure" for row in rows])
    return {
        name: _sample(rows, failed, selected, layout.units_of_a_row, late=True)
        for name, selected in failures_by_mode(rows, data.censored_modes).items()
    }


def _summary_layout(summary: Summary, declared: Design | None, size: int) -> Layout:
    tested, failures = summary.tested, summary.failures
    if size > 1 or declared == "sudden_death":
        size = size if size > 1 else tested // failures
        if size < 2 or tested != size * failures or declared not in (None, "sudden_death"):
            raise _mismatch(
                "A summary with groups must be of sudden death, with one failure in each group: "
                f"tested ({tested:,}) must be failures ({failures:,}) times the group size."
            )
        return Layout(None, "sudden_death", tested, failures, size, True)
    design: Design = "complete" if tested == failures else "failure_truncated"
    if declared not in (None, design, "failure_truncated"):
        raise _mismatch(
            f"A summary with {failures:,} of {tested:,} failed is taken as {design}; "
            f"it cannot be fitted as {declared}. Give the lives, or leave the design out."
        )
    return Layout(None, declared or design, tested, failures, None, True)


def _sample(
    rows: Sequence[Observation], failed: Bools, selected: Bools, fill: int = 1, late: bool = False
) -> Sample:
    """Only `selected` failures count as such; each unit brings `fill` − 1 unfailed mates.

    Entry lives are read only if `late`, since the design shows in how the units left the test.
    """
    entries = np.array([row.entry_life or 0.0 for row in rows]) if late else None
    lives = np.array([row.life for row in rows])
    counts = np.array([row.count for row in rows])
    last_good = np.array([row.last_good for row in rows], dtype=np.float64)
    if fill > 1 and (last_good < lives).any():
        raise _mismatch(
            "With last_good, first failures do not tell how long the rest of each group ran. "
            "Give a row for every unit and leave out the group size."
        )
    # A unit that failed in another way is known to be free of this one only until last_good.
    lives = np.where(failed & ~selected, np.fmin(lives, last_good), lives)
    last_good[~selected] = np.nan
    if fill == 1:
        return Sample.of(lives, selected, counts, last_good, entries)
    return Sample.of(
        np.tile(lives, 2),
        np.concatenate((selected, np.zeros_like(selected))),
        np.concatenate((counts, counts * (fill - 1))),
        entry_life=None if entries is None else np.tile(entries, 2),
    )


def _one_row_a_group(rows: Sequence[Observation], sample: Sample, size: int) -> bool:
    """Whether the rows stand for groups of `size`, as against listing every unit."""
    suspensions = sample.tested - sample.failures
    if suspensions == 0:
        return True
    marks = [row.group for row in rows]
    if None not in marks and len(set(marks)) == sample.tested:
        return True
    if sample.failures:
        tied, suspended = sample.counts[sample.failed], sample.suspensions_after_failures
        if sample.tested % size == 0 and (suspended >= (size - 1) * tied).all():
            if sample.sudden_death_size in (None, size):
                return False
        elif suspensions < sample.failures:
            return True
    raise _mismatch(
        f"{counted(sample.failures, 'failure')} and {counted(suspensions, 'suspension')} are not "
        f"clearly groups of {size}. Give one row for each group, each with its own `group`, "
        "or give every unit and leave out the group size."
    )


def _suspended_group_notices(groups: Sample, size: int) -> list[Notice]:
    suspended = groups.tested - groups.failures
    message = f"{counted(suspended, 'suspension')} counted as whole groups of {size} units."
    return [Notice("suspended_groups", message)] if suspended else []


def _in_groups(
    rows: Sequence[Observation], sample: Sample, inferred: Design, declared: Design | None
) -> bool:
    """Sudden death that the lives alone do not show: unequal groups, or some never failed."""
    if inferred == "complete" or sample.failures == 0:
        return False
    if rows[0].group is not None or declared == "sudden_death":
        groups = defaultdict(list)
        for row in rows:
            groups[row.group].append(row)
        if None not in groups and len(groups) < sample.tested:
            return len(groups) > 1 and all(map(_stopped_together, groups.values()))
    return declared == "sudden_death" and bool((sample.suspensions_after_failures > 0).all())


def _stopped_together(group: Sequence[Observation]) -> bool:
    failures = sum(row.count for row in group if row.status == "failure")
    return failures <= 1 and len({row.life for row in group}) == 1


def _check_declaration(declared: Design, inferred: Design) -> None:
    if inferred in _AGREES_WITH[declared]:
        return
    advice = Phrase("Declare {}, or leave {design} out.", inferred)
    if (declared, inferred) == ("sudden_death", "complete"):
        advice = Phrase(
            "If these are the first failures of groups, give the group size ({group_size})."
        )
    reason = _WHAT_THE_DATA_SHOW[inferred]
    if declared == "interval":
        reason = "no failure has a last_good before its life"
    raise _mismatch(Phrase("The design is declared as {}, but {}. {}", declared, reason, advice))


def _mismatch(message: str) -> NoFitError:
    return NoFitError(message, code="design_mismatch")

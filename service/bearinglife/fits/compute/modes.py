"""Which failures count as failures: those of one mode, or all but the campaign's censored modes."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

import numpy as np

from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.campaigns.schemas.failure_modes import mode_key
from bearinglife.errors import InputError, NoFitError, Notice, Phrase, Problem
from bearinglife.stats import Bools
from bearinglife.wording import counted

NO_MODE = "no mode given"
_MODES_LISTED = 20
_MOST_COMPETING = 12


@dataclass(frozen=True)
class Selection:
    """`failed` marks the rows that count as failures; `censored_modes` is what was applied."""

    failed: Bools
    notices: tuple[Notice, ...]
    censored_modes: tuple[str, ...] = ()
    censored_failures: int = 0


def failure_modes(rows: Iterable[Observation]) -> dict[str, str]:
    """By key, the commonest spelling of each mode that some failure has."""
    spellings = Counter(row.failure_mode for row in rows if row.status == "failure")
    names: dict[str, str] = {}
    for name, _ in spellings.most_common():
        if name is not None:
            names.setdefault(mode_key(name), name)
    return dict(sorted(names.items(), key=lambda item: item[1]))


def select_failures(
    rows: Sequence[Observation], failed: Bools, mode: str | None, censored: Sequence[str]
) -> Selection:
    """A `mode` that is asked for by name is fitted even if the campaign censors it."""
    names = failure_modes(rows)
    if mode is not None:
        return _one_mode(rows, failed, mode, names)
    keys = {mode_key(name) for name in censored}
    notices, left_out = [], np.zeros_like(failed)
    units = 0
    if keys:
        left_out = failed & _have_mode(rows, keys)
        units = sum(rows[index].count for index in np.flatnonzero(left_out).tolist())
        notices.append(Notice("censored_modes", _censoring_sentence(censored, units, names)))
    if len(kept := [name for key, name in names.items() if key not in keys]) > 1:
        message = Phrase(
            "Failures of {} modes ({}) are fitted as one. Give {failure_mode} to fit one alone, "
            "or use {method=competing_modes} to fit each.",
            len(kept),
            _listed(kept),
        )
        notices.append(Notice("mixed_failure_modes", message))
    return Selection(failed & ~left_out, tuple(notices), tuple(censored), units)


def failures_by_mode(rows: Sequence[Observation], censored: Sequence[str]) -> dict[str, Bools]:
    """Which rows failed by each mode that is not censored. Those without one count as a mode."""
    failed, left_out = (
        np.array([row.status == "failure" for row in rows]),
        set(map(mode_key, censored)),
    )
    names = {key: name for key, name in failure_modes(rows).items() if key not in left_out}
    if len(names) > _MOST_COMPETING:
        raise NoFitError(
            f"At most {_MOST_COMPETING} modes can compete, and this test has {len(names):,}. "
            "Give related failures the same mode.",
            code="too_many_modes",
        )
    by_mode = {name: failed & _have_mode(rows, {key}) for key, name in names.items()}
    unnamed = failed & np.array([row.failure_mode is None for row in rows])
    if unnamed.any():
        by_mode[NO_MODE] = unnamed | by_mode.get(NO_MODE, False)
    return by_mode


def unknown_mode(message: str) -> InputError:
    problem = Problem(message, "failure_mode")
    return InputError(
        Phrase("{}.", problem.phrase), code="unknown_failure_mode", problems=[problem]
    )


def _one_mode(
    rows: Sequence[Observation], failed: Bools, mode: str, names: dict[str, str]
) -> Selection:
    if mode_key(mode) not in names:
        have = f"the modes are {_listed(names.values())}" if names else "no failure has a mode"
        raise unknown_mode(f"no failure has the mode {mode!r}; {have}")
    notices = []
    if any(row.failure_mode is None and row.status == "failure" for row in rows):
        message = f"Failures without a mode count as suspensions, not as {mode}."
        notices.append(Notice("failures_without_mode", message))
    return Selection(failed & _have_mode(rows, {mode_key(mode)}), tuple(notices))


def _have_mode(rows: Sequence[Observation], keys: set[str]) -> Bools:
    spellings = {row.failure_mode for row in rows}
    wanted = {name for name in spellings if name is not None and mode_key(name) in keys}
    return np.array([row.failure_mode in wanted for row in rows])


def _censoring_sentence(censored: Sequence[str], units: int, names: dict[str, str]) -> str:
    rule = f"Failures by {_listed(censored)} count as suspensions"
    if units:
        return f"{rule}: {counted(units, 'failure')}. The lives hold for the other modes only."
    have = f" The modes are {_listed(names.values())}." if names else ""
    return f"{rule}, but no failure has such a mode.{have}"


def _listed(names: Iterable[str]) -> str:
    every = list(names)
    return ", ".join(every[:_MODES_LISTED]) + (", …" if len(every) > _MODES_LISTED else "")

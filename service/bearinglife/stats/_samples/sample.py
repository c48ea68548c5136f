"""The lives of one test, checked and in one canonical order."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bearinglife.errors import InputError, NoFitError, Phrase
from bearinglife.stats._numerics.arrays import Bools, Floats, Ints

# Sums of counts stay exact in floating point up to here.
_MAX_TOTAL_COUNT = 2**53


@dataclass(frozen=True, eq=False)
class Sample:
    """The lives of one test. Build it with `Sample.of`.

    Rows are distinct and ordered by life, failures before suspensions.

    Attributes
    ----------
    lives : ndarray
        The life at which each row's units failed or were suspended.
    failed : ndarray of bool
        True for failures, false for suspensions.
    counts : ndarray of int
        The units in each row.
    last_good : ndarray or None
        Where it is not NaN, the failure lies in (`last_good`, life]. None if every life is
        known exactly.
    entry_life : ndarray or None
        The age at which each row's units were first watched. None if all were watched from new.

    Examples
    --------
    >>> sample = Sample.of([120, 180, 180], failed=[True, True, False], counts=[1, 1, 8])
    >>> sample.tested, sample.failures
    (10, 2)
    """

    lives: Floats
    failed: Bools
    counts: Ints
    last_good: Floats | None = None
    entry_life: Floats | None = None

    @classmethod
    def of(
        cls,
        lives: ArrayLike,
        failed: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        last_good: ArrayLike | None = None,
        entry_life: ArrayLike | None = None,
    ) -> "Sample":
        """Check, sort and merge rows.

        Parameters
        ----------
        lives : array_like
            In any one unit. Only a suspension may have the life 0.
        failed : array_like of bool, optional
            By default every row is a failure.
        counts : array_like of int, optional
            By default each row is one unit.
        last_good : array_like, optional
            For a failure found at an inspection, the last life at which it was sound; else NaN.
        entry_life : array_like, optional
            For a unit that had run before watching began, its age then; else 0 or NaN.

        Returns
        -------
        Sample
        """
        times = _numbers("lives", lives)
        if times.size == 0:
            raise InputError("lives must hold at least one life.")
        flags = _column("failed", failed, times.size, default=1)
        units = _column("counts", counts, times.size, default=1)
        earliest = _column("last_good", last_good, times.size, default=np.nan)
        inspected = ~np.isnan(earliest)
        entries = _column("entry_life", entry_life, times.size, default=0)
        entries = np.where(np.isnan(entries), 0.0, entries)

        _refuse("lives", ~np.isfinite(times) | (times < 0), "must be finite and not negative")
        _refuse("failed", (flags != 0) & (flags != 1), "must be true or false")
        _refuse("lives", (flags == 1) & (times == 0), "must be above 0 for a failure")
        whole = (units >= 1) & (units <= _MAX_TOTAL_COUNT) & (units == np.floor(units))
        _refuse("counts", ~whole, "must be a whole number of at least 1")
        _refuse("last_good", inspected & (flags == 0), "belongs to a failure, not a suspension")
        _refuse("last_good", (earliest < 0) | (earliest > times), "must lie from 0 to the life")
        too_late = (entries > times) | ((entries == times) & (flags == 1))
        _refuse("entry_life", (entries < 0) | too_late, "must lie from 0 to before the life")
        _refuse("entry_life", entries > earliest, "cannot be later than last_good")
        if units.sum() > _MAX_TOTAL_COUNT:
            raise InputError(f"counts must add up to at most {_MAX_TOTAL_COUNT:,}.")

        earliest = np.where(inspected, earliest, times)
        order = np.lexsort((entries, earliest, -flags, times))
        times, flags, earliest, entries = (c[order] for c in (times, flags, earliest, entries))
        differs = (np.diff(times) != 0) | (np.diff(flags) != 0) | (np.diff(earliest) != 0)
        differs |= np.diff(entries) != 0
        first = np.flatnonzero(np.concatenate(([True], differs)))
        times, earliest = times[first], earliest[first]
        return cls(
            times,
            flags[first] == 1,
            np.add.reduceat(units[order].astype(np.int64), first),
            np.where(earliest < times, earliest, np.nan) if (earliest < times).any() else None,
            entries[first] if entries.any() else None,
        )

    @classmethod
    def of_first_failures(cls, lives: ArrayLike, group_size: int) -> "Sample":
        """A sudden-death test, in which each failure stopped its group.

        Parameters
        ----------
        lives : array_like
            The first failure of each group.
        group_size : int
            The units in each group, at least 2.

        Returns
        -------
        Sample
            Every unit: one failure and `group_size` − 1 suspensions for each group.
        """
        if not (group_size >= 2 and group_size % 1 == 0):
            raise InputError(f"group_size must be a whole number of at least 2, not {group_size}.")
        groups = cls.of(lives)
        counts = np.concatenate((groups.counts, groups.counts * (group_size - 1.0)))
        return cls.of(np.tile(groups.lives, 2), np.repeat([1, 0], groups.lives.size), counts)

    @cached_property
    def tested(self) -> int:
        """The number of units."""
        return int(self.counts.sum())

    @cached_property
    def failures(self) -> int:
        """The number of units that failed."""
        return int(self.counts[self.failed].sum())

    @cached_property
    def distinct_failures(self) -> int:
        """The number of different lives at which units failed."""
        return int(np.count_nonzero(np.diff(self.lives[self.failed], prepend=0)))

    @property
    def heavily_tied(self) -> bool:
        """Whether failures share lives so often that they cannot have been timed one by one."""
        return self.last_good is None and 2 <= 2 * self.distinct_failures <= self.failures

    @cached_property
    def stops_at_failures(self) -> bool:
        """Whether units started new and left only at failures, which makes bounds exact."""
        sample = self.started
        if sample.last_good is not None or sample.entry_life is not None:
            return False
        if sample.failures == 0 or not sample.failed[0]:
            return False
        return bool((sample.failed[1:] | (np.diff(sample.lives) == 0)).all())

    @cached_property
    def suspensions_after_failures(self) -> Ints:
        """For each row of failures, the units suspended from then until the next failure."""
        suspended = np.where(self.failed, 0, self.counts)
        return np.add.reduceat(suspended, np.flatnonzero(self.failed))

    @property
    def sudden_death_size(self) -> int | None:
        """The size of the groups, if each failure took equally many unfailed units with it."""
        if not self.stops_at_failures:
            return None
        tied, suspended = self.counts[self.failed], self.suspensions_after_failures
        mates = int(suspended[0] // tied[0])
        return mates + 1 if mates and (suspended == mates * tied).all() else None

    @cached_property
    def started(self) -> "Sample":
        """Without the units that never ran while watched, which say nothing about life."""
        ran = self.lives > (0 if self.entry_life is None else self.entry_life)
        if ran.all():
            return self
        last_good = None if self.last_good is None else self.last_good[ran]
        entries = None if self.entry_life is None else self.entry_life[ran]
        if entries is not None and not entries.any():
            entries = None
        return Sample(self.lives[ran], self.failed[ran], self.counts[ran], last_good, entries)

    def refuse_late_entry(self, method: str) -> None:
        """Raise a NoFitError if any unit has an `entry_life`.

        Parameters
        ----------
        method : str
            What cannot use late entry, as the subject of a sentence: "Rank regression".
        """
        if self.entry_life is not None:
            raise NoFitError(
                Phrase(
                    "{} cannot use units that were first watched part-way through their lives "
                    "(entry_life), and ignoring that would make the life too long. "
                    "Fit with {method=weibull2}.",
                    method,
                ),
                code="late_entry_not_supported",
            )


def _numbers(name: str, values: ArrayLike) -> Floats:
    try:
        numbers = np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name} must be a list of numbers.") from None
    if numbers.ndim != 1:
        raise InputError(f"{name} must be a flat list of numbers.")
    return numbers


def _column(name: str, values: ArrayLike | None, rows: int, default: float) -> Floats:
    if values is None:
        return np.full(rows, default, dtype=np.float64)
    numbers = _numbers(name, values)
    if numbers.size != rows:
        raise InputError(f"{name} has {numbers.size} entries, but lives has {rows}.")
    return numbers


def _refuse(name: str, bad: Bools, rule: str) -> None:
    if bad.any():
        raise InputError(f"{name}[{bad.argmax()}] {rule}.")

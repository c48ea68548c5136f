"""The lives of one test, checked and in one canonical order."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from bearinglife.errors import InputError
from bearinglife.stats._numerics.arrays import Bools, Floats, Ints

# Sums of counts stay exact in floating point up to here.
_MAX_TOTAL_COUNT = 2**53


@dataclass(frozen=True, eq=False)
class Sample:
    """Rows of `counts` units that failed, or were suspended, at `lives`. Build it with `of`.

    Rows are distinct and ordered by life, failures before suspensions. Where `last_good` is not
    NaN, the failure lies in (`last_good`, life]; it is None if every life is known exactly.
    """

    lives: Floats
    failed: Bools
    counts: Ints
    last_good: Floats | None = None

    @classmethod
    def of(
        cls,
        lives: ArrayLike,
        failed: ArrayLike | None = None,
        counts: ArrayLike | None = None,
        last_good: ArrayLike | None = None,
    ) -> "Sample":
        """Check, sort and merge rows. By default each row is one unit that failed."""
        times = _numbers("lives", lives)
        if times.size == 0:
            raise InputError("lives must hold at least one life.")
        flags = _column("failed", failed, times.size, default=1)
        units = _column("counts", counts, times.size, default=1)
        earliest = _column("last_good", last_good, times.size, default=np.nan)
        inspected = ~np.isnan(earliest)

        _refuse("lives", ~np.isfinite(times) | (times < 0), "must be finite and not negative")
        _refuse("failed", (flags != 0) & (flags != 1), "must be true or false")
        _refuse("lives", (flags == 1) & (times == 0), "must be above 0 for a failure")
        whole = (units >= 1) & (units <= _MAX_TOTAL_COUNT) & (units == np.floor(units))
        _refuse("counts", ~whole, "must be a whole number of at least 1")
        _refuse("last_good", inspected & (flags == 0), "belongs to a failure, not a suspension")
        _refuse("last_good", (earliest < 0) | (earliest > times), "must lie from 0 to the life")
        if units.sum() > _MAX_TOTAL_COUNT:
            raise InputError(f"counts must add up to at most {_MAX_TOTAL_COUNT:,}.")

        earliest = np.where(inspected, earliest, times)
        order = np.lexsort((earliest, -flags, times))
        times, flags, earliest = times[order], flags[order], earliest[order]
        differs = (np.diff(times) != 0) | (np.diff(flags) != 0) | (np.diff(earliest) != 0)
        first = np.flatnonzero(np.concatenate(([True], differs)))
        times, earliest = times[first], earliest[first]
        return cls(
            times,
            flags[first] == 1,
            np.add.reduceat(units[order].astype(np.int64), first),
            np.where(earliest < times, earliest, np.nan) if (earliest < times).any() else None,
        )

    @classmethod
    def of_first_failures(cls, lives: ArrayLike, group_size: int) -> "Sample":
        """A sudden-death test: each life is the first failure in a group of `group_size`."""
        if not (group_size >= 2 and group_size % 1 == 0):
            raise InputError(f"group_size must be a whole number of at least 2, not {group_size}.")
        groups = cls.of(lives)
        counts = np.concatenate((groups.counts, groups.counts * (group_size - 1.0)))
        return cls.of(np.tile(groups.lives, 2), np.repeat([1, 0], groups.lives.size), counts)

    @cached_property
    def tested(self) -> int:
        return int(self.counts.sum())

    @cached_property
    def failures(self) -> int:
        return int(self.counts[self.failed].sum())

    @cached_property
    def started(self) -> "Sample":
        """Without the units suspended at life 0, which say nothing about life."""
        if self.lives.size == 0 or self.lives[0] > 0:
            return self
        last_good = None if self.last_good is None else self.last_good[1:]
        return Sample(self.lives[1:], self.failed[1:], self.counts[1:], last_good)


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

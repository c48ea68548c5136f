"""When the bearings of a test start to run, and simulated tests on such a schedule."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from bearinglife.errors import InputError
from bearinglife.stats._numerics.arrays import Floats
from bearinglife.stats._samples.sample import Sample

# The cumulative hazard at L10.
HAZARD_AT_L10 = -math.log(0.9)
# Late starts are rounded to this many equal batches, and their delays to powers of √2, so that
# one simulation serves a test from day to day. A delay below the shortest counts as none.
_LATE_BATCHES = 8
_SHORTEST_DELAY = 1 / 16
_LONGEST_DELAY = 1024.0


@dataclass(frozen=True)
class RigSchedule:
    """When the bearings of a test start to run.

    Parameters
    ----------
    units : int
        The bearings that the test begins with, or that start late.
    refilled : bool
        Whether a new bearing takes the place of each one that fails. `units` is then the number
        of the rig's heads.
    delays : tuple of float
        Late starts: the units form equal batches, which start this long after the test began.
        In multiples of the required L10.
    group_size : int
        Sudden death: each of the `units` is a group of this many, which stops at its first failure.

    Examples
    --------
    >>> RigSchedule(30).starts_together
    True
    >>> RigSchedule(8, refilled=True).starts_together
    False
    >>> half_one_l10_late = RigSchedule(30, delays=(0, 1))
    """

    units: int
    refilled: bool = False
    delays: tuple[float, ...] = (0.0,)
    group_size: int = 1

    def __post_init__(self) -> None:
        for name, value in (("units", self.units), ("group_size", self.group_size)):
            if not (value >= 1 and value % 1 == 0):
                raise InputError(f"{name} must be a whole number of at least 1, not {value}.")
        if not self.delays or not all(0 <= delay < math.inf for delay in self.delays):
            raise InputError("delays must hold finite numbers that are not negative.")

    @property
    def starts_together(self) -> bool:
        return not self.refilled and min(self.delays) == max(self.delays)

    @property
    def hazard_at_l10(self) -> float:
        """The cumulative hazard of one unit, or of one whole group, at the bearings' L10."""
        return self.group_size * HAZARD_AT_L10


def schedule_by_ages(
    sample: Sample, running: Sample | None, l10: float, group_size: int
) -> RigSchedule:
    """The late starts that explain the ages of the running units, or else of all unfailed ones."""
    together = RigSchedule(sample.tested // group_size, group_size=group_size)
    unfailed = ~sample.failed
    survivors = running or Sample(
        sample.lives[unfailed], sample.failed[unfailed], sample.counts[unfailed]
    )
    # The unfailed units of a finished sudden-death test left with their groups, at any age.
    if survivors.tested == 0 or (running is None and group_size > 1):
        return together
    batches = min(_LATE_BATCHES, together.units)
    middles = (np.arange(batches)[::-1] + 0.5) / batches * survivors.tested
    ages = survivors.lives[np.searchsorted(np.cumsum(survivors.counts), middles)]
    # A failure at a higher age than the survivors' belongs to a unit that started before them.
    ages[0] = sample.lives[sample.failed].max(initial=ages[0])
    delays = tuple(_rounded(float(ages[0] - age) / l10) for age in ages)
    return replace(together, delays=delays) if any(delays) else together


def _rounded(delay: float) -> float:
    if delay < _SHORTEST_DELAY:
        return 0.0
    return float(2 ** (round(2 * math.log2(min(delay, _LONGEST_DELAY))) / 2))


@dataclass(frozen=True)
class Spell:
    """Simulated tests from one failure to the next. The last axis of each array is the test.

    `failed` holds the lives of the failures so far. The units on the rig form cohorts:
    `counts` of them started at each of `starts`.
    """

    failed: Floats
    starts: Floats
    counts: Floats
    begins: Floats
    ends: Floats

    def ages(self, moment: Floats) -> Floats:
        """Of the cohorts; 0 before their start."""
        return np.maximum(moment - self.starts, 0)


def simulate_spells(
    schedule: RigSchedule, shape: float, failures: int, runs: int, generator: np.random.Generator
) -> Iterator[Spell]:
    """The spells after 0 to `failures` failures, of bearings whose L10 is 1.

    Only the next failure of each cohort is drawn, so the cost does not grow with the units.
    """
    batches = len(schedule.delays)
    sizes = np.diff(np.arange(batches + 1) * schedule.units // batches)
    delays, place = np.unique(np.array(schedule.delays)[sizes > 0], return_inverse=True)
    cohorts = delays.size + schedule.refilled * min(schedule.units, failures)
    starts, counts = np.zeros((2, cohorts, runs))
    starts[: delays.size] = (delays - delays[0])[:, None]
    counts[: delays.size] = np.bincount(place, sizes[sizes > 0])[:, None]
    failed, now, tests = np.empty((failures, runs)), np.zeros(runs), np.arange(runs)

    def wait(units: Floats) -> Floats:
        """The cumulative hazard until the first of these units fails."""
        draws = generator.standard_exponential(units.shape)
        return np.asarray(np.divide(draws, units, out=np.full_like(draws, np.inf), where=units > 0))

    hazards = wait(counts)
    for number in range(failures + 1):
        used = min(cohorts, delays.size + number)
        lives = (hazards[:used] / schedule.hazard_at_l10) ** (1 / shape)
        cohort = (starts[:used] + lives).argmin(axis=0)
        due = starts[cohort, tests] + lives[cohort, tests]
        yield Spell(failed[:number], starts[:used].copy(), counts[:used].copy(), now, due)
        if number == failures:
            return
        failed[number], now = lives[cohort, tests], due
        counts[cohort, tests] -= 1
        hazards[cohort, tests] += wait(counts[cohort, tests])
        if schedule.refilled:
            free = (counts == 0).argmax(axis=0)
            starts[free, tests], counts[free, tests] = now, 1
            hazards[free, tests] = wait(np.ones(runs))

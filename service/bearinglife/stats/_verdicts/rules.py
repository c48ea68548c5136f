"""One look at a test under each rule, and the running time that a rule still asks for."""

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from typing import ClassVar, Literal, NamedTuple, TypeAlias

import numpy as np
from scipy.special import bdtr, bdtrc

from bearinglife.stats._numerics.arrays import Ints
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._verdicts.boundary import StoppingBoundary
from bearinglife.stats._verdicts.evidence import (
    at_any_shape,
    at_known_shape,
    readings,
    shows_scatter,
)
from bearinglife.stats._verdicts.schedule import HAZARD_AT_L10

Outcome: TypeAlias = Literal["met", "not_met", "undecided"]
RuleName: TypeAlias = Literal["bounds", "repeated_looks", "binomial", "demonstration"]

# A test that has run for just the time that was calculated must not fall short by rounding error.
_ROUNDING = 1e-9
# Running on is searched up to this multiple of the required life, or of the longest life.
_LONGEST_WAIT = 64
_DIGITS = 4


class Look(NamedTuple):
    """`evidence` is None where the rule does not apply yet."""

    outcome: Outcome
    evidence: float | None


class Rule(ABC):
    name: ClassVar[RuleName]
    boundary: StoppingBoundary

    @abstractmethod
    def look(self, sample: Sample, running: Sample | None) -> Look: ...

    def _decide(self, evidence: float, against: float = 100.0) -> Look:
        if evidence >= self.boundary.met - _ROUNDING:
            return Look("met", evidence)
        if against < self.boundary.not_met:
            return Look("not_met", against)
        return Look("undecided", evidence)


@dataclass(frozen=True)
class AnyShape(Rule):
    name = "repeated_looks"
    l10: float
    boundary: StoppingBoundary

    def look(self, sample: Sample, running: Sample | None) -> Look:
        either = readings(sample)
        if not all(map(shows_scatter, either)):
            return Look("undecided", None)
        evidence = [at_any_shape(reading, self.l10) for reading in either]
        return self._decide(min(evidence), max(evidence))


@dataclass(frozen=True)
class KnownShape(Rule):
    name = "repeated_looks"
    l10: float
    shape: float
    boundary: StoppingBoundary

    def look(self, sample: Sample, running: Sample | None) -> Look:
        either, failures = readings(sample), sample.failures
        order = failures + (running is not None or not sample.stops_at_failures)
        return self._decide(
            at_known_shape(either[0], self.l10, self.shape, order),
            at_known_shape(either[-1], self.l10, self.shape, failures),
        )


@dataclass(frozen=True)
class Binomial(Rule):
    """How many failed before the required life, once no running unit is younger than that."""

    name = "binomial"
    l10: float
    boundary: StoppingBoundary

    def look(self, sample: Sample, running: Sample | None) -> Look:
        surely_failed = int(sample.counts[sample.failed & (sample.lives < self.l10)].sum())
        if surely_failed > 1:
            against = 100 * float(bdtrc(surely_failed - 1, sample.started.tested, 0.1))
            if against < self.boundary.not_met:
                return Look("not_met", against)
        failed, survived = failed_and_survived(sample, self.l10)
        if survived == 0 or (running is not None and running.lives[0] < self.l10 * (1 - _ROUNDING)):
            return Look("undecided", None)
        return self._decide(100 * (1 - float(bdtr(failed, failed + survived, 0.1))))


@dataclass(frozen=True)
class Demonstration(Rule):
    """Enough units ran for the planned time, and no more than the allowed number failed.

    Fewer failures earn no earlier pass, since the plan's whole risk is spent at its end.
    """

    name = "demonstration"
    l10: float
    shape: float
    test_time: float
    allowed: int
    boundary: StoppingBoundary

    def look(self, sample: Sample, running: Sample | None) -> Look:
        failed, survived = failed_and_survived(sample, self.test_time)
        if failed <= self.allowed < failed + survived:
            log_ratio = self.shape * math.log(self.test_time / self.l10)
            chance = -math.expm1(-HAZARD_AT_L10 * math.exp(min(log_ratio, 600)))
            look = self._decide(100 * (1 - float(bdtr(self.allowed, failed + survived, chance))))
            if look.outcome == "met":
                return look
        return Look("undecided", None)


def failed_and_survived(sample: Sample, life: float) -> tuple[int, int]:
    """The units that may have failed before `life`, and those seen to survive it from new."""
    sound_until = readings(sample)[0] if sample.last_good is not None else sample
    outlived = sound_until.lives >= life * (1 - _ROUNDING)
    from_new = True if sound_until.entry_life is None else sound_until.entry_life == 0
    counts = sound_until.counts
    return int(counts[sound_until.failed & ~outlived].sum()), int(counts[outlived & from_new].sum())


def life_needed(rule: Rule, sample: Sample, running: Sample, l10: float) -> float | None:
    """How much longer every running unit must run, with no failure, for the rule to pass."""
    moving = _running_counts(sample, running)
    counts = np.concatenate((sample.counts - moving, moving))
    rows = np.flatnonzero(counts) % moving.size
    moves, counts = np.flatnonzero(counts) >= moving.size, counts[counts > 0]
    failed, last_good, entry_life = (
        None if column is None else column[rows]
        for column in (sample.failed, sample.last_good, sample.entry_life)
    )

    def passes(added: float) -> bool:
        later = Sample.of(sample.lives[rows] + added * moves, failed, counts, last_good, entry_life)
        aged = Sample(running.lives + added, running.failed, running.counts)
        return rule.look(later, aged).outcome == "met"

    scale = max(l10, float(sample.lives[-1]))
    short, enough = 0.0, scale / 16
    while not passes(enough):
        if enough >= _LONGEST_WAIT * scale:
            return None
        short, enough = enough, 4 * enough
    # The answer has few digits, so the search is among the numbers that have no more.
    while enough > _ROUNDING * scale:
        step = 10.0 ** (math.floor(math.log10(short or enough)) + 1 - _DIGITS)
        middle = round((short + enough) / 2 / step) * step
        if not short * (1 + _ROUNDING) < middle < enough * (1 - _ROUNDING):
            return float(f"{math.ceil(enough / step - _ROUNDING) * step:.12g}")
        short, enough = (short, middle) if passes(middle) else (middle, enough)
    return enough


def _running_counts(sample: Sample, running: Sample) -> Ints:
    """How many of each row's units are running."""
    left = dict(zip(running.lives.tolist(), running.counts.tolist(), strict=True))
    moving = np.zeros(sample.counts.size, dtype=np.int64)
    for row in np.flatnonzero(~sample.failed & np.isin(sample.lives, running.lives)):
        moving[row] = min(left[sample.lives[row]], sample.counts[row])
        left[sample.lives[row]] -= moving[row]
    return moving

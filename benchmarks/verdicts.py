"""How often a test passes when it is looked at again and again, and how much sooner.

    python -m benchmarks.verdicts [TESTS]

Whole tests are simulated here, bearing by bearing, and judged as the service judges them. The
required L10 is 1, and a test stops at its 6th failure at the latest.
"""

import math
import sys
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from bearinglife.stats import Floats, Sample, Verdict, judge_requirement
from benchmarks.lab import print_table

STOP = 6
GOOD_L10 = 3.0
# A good bearing is also looked at after each such share of the required life.
PERIOD = 0.25


@dataclass(frozen=True)
class Rig:
    title: str
    starts: tuple[float, ...]
    shape: float
    heads: int | None = None


RIGS = [
    Rig("30 started together", (0,) * 30, 1.4),
    Rig("8 heads, refilled", (0,) * 8, 1.4, heads=8),
    Rig("4 heads, refilled", (0,) * 4, 3, heads=4),
    Rig("15 of 30 start one required life late", (0,) * 15 + (1,) * 15, 3),
]


@dataclass(frozen=True)
class Run:
    rig: Rig
    starts: Floats
    lives: Floats

    @classmethod
    def simulate(cls, rig: Rig, l10: float, generator: np.random.Generator) -> "Run":
        starts = list(rig.starts)
        size = len(starts) + (STOP if rig.heads else 0)
        lives = l10 * (generator.exponential(size=size) / -math.log(0.9)) ** (1 / rig.shape)
        for failure in range(size - len(starts)):
            starts.append(np.sort(starts + lives[: len(starts)])[failure])
        return cls(rig, np.array(starts, dtype=float), lives)

    @property
    def failure_moments(self) -> Floats:
        return np.sort(self.starts + self.lives)[:STOP]

    def verdict_at(self, moment: float) -> Verdict:
        entered = self.starts <= moment if self.rig.heads else slice(None)
        starts, lives = self.starts[entered], self.lives[entered]
        failed, ages = starts + lives <= moment, np.maximum(moment - starts, 0)
        return judge_requirement(
            Sample.of(np.where(failed, lives, ages), failed),
            1,
            running=Sample.of(ages[~failed], failed[~failed]),
            stop_at_failures=STOP,
            heads=self.rig.heads,
            look_ahead=False,
        )

    def looks(self, period: float = math.inf) -> Iterator[tuple[float, Verdict]]:
        """Just before and at each failure, where the evidence peaks, and after each period."""
        at_failures = self.failure_moments
        regular = np.arange(1, at_failures[-1] // period + 1) * period
        for moment in np.sort([*at_failures * (1 - 1e-9), *at_failures[1:], *regular]):
            yield moment, self.verdict_at(moment)


def marginal_bearing(rig: Rig, tests: int, generator: np.random.Generator) -> list[str]:
    passed = rejected = unguarded = 0
    for _ in range(tests):
        verdicts = [verdict for _, verdict in Run.simulate(rig, 1, generator).looks()]
        passed += any(verdict.outcome == "met" for verdict in verdicts)
        rejected += any(verdict.outcome == "not_met" for verdict in verdicts)
        unguarded += any((verdict.evidence or 0) >= 90 for verdict in verdicts)
    return [f"{100 * count / tests:.1f}" for count in (passed, rejected, unguarded)]


def good_bearing(rig: Rig, tests: int, generator: np.random.Generator) -> list[str]:
    passed = passed_at_end = 0
    time = full_time = 0.0
    for _ in range(tests):
        run = Run.simulate(rig, GOOD_L10, generator)
        end = run.failure_moments[-1]
        looks = run.looks(PERIOD)
        moment, verdict = next(
            (look for look in looks if look[1].outcome != "undecided"), (end, None)
        )
        passed += verdict is not None and verdict.outcome == "met"
        passed_at_end += (run.verdict_at(end).evidence or 0) >= 90
        time, full_time = time + moment, full_time + end
    shares = (passed / tests, passed_at_end / tests, 1 - time / full_time)
    return [f"{100 * share:.0f}" for share in shares]


def main(tests: int = 10_000) -> None:
    generator = np.random.default_rng(281)
    print(f"In percent, of {tests:,} tests at the requirement and {tests // 10:,} at 3 times it.\n")
    headers = ["Passed", "Rejected", "Passed without a boundary"]
    headers += ["Good: passed", "Good: passed by one look at the end", "Good: time saved"]
    rows = (
        [
            rig.title,
            rig.shape,
            *marginal_bearing(rig, tests, generator),
            *good_bearing(rig, tests // 10, generator),
        ]
        for rig in RIGS
    )
    print_table(["Schedule", "Shape", *headers], rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))

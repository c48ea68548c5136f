"""Do the bounds hold their stated confidence? Run `python -m benchmarks.coverage`.

Simulates tests of a known population and counts how often each true value falls below each of
its bounds. Tests with fewer than two failures are drawn again.
"""

import argparse
import math
from collections import Counter
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

import numpy as np
from scipy.optimize import brentq
from scipy.special import ndtr, ndtri

from bearinglife.campaigns.schemas.campaign import LifeData, Observation
from bearinglife.errors import NoFitError
from bearinglife.fits.compute import fit
from bearinglife.fits.schemas import FitRequest
from bearinglife.stats import (
    SCALE_PERCENT,
    Sample,
    competing_modes,
    fixed_shape_bounds,
    goodness_of_fit,
    lognormal_bounds,
    weibull_bounds,
    weibull_or_lognormal,
)

SHAPE = 1.3
LEVELS = np.array([5, 10, 50, 90, 95])
SEED = 1
# The warnings that say that a result's bounds may miss their confidence.
WARNINGS = {"rough_bounds", "stopped_near_percentile"}
# A whole result costs more than its bounds, so its warnings are counted on fewer tests.
WHOLE_RESULTS = 100


@dataclass(frozen=True)
class Population:
    life: Callable
    percent: Callable

    def draw(self, generator, size, older_than=0.0):
        return self.life(generator.uniform(self.percent(older_than), 100, size))


WEIBULL = Population(
    lambda percent: (-np.log1p(-np.asarray(percent) / 100)) ** (1 / SHAPE),
    lambda life: -100 * np.expm1(-(life**SHAPE)),
)
LOGNORMAL = Population(
    lambda percent: np.exp(ndtri(np.asarray(percent) / 100)),
    lambda life: 100 * ndtr(np.log(np.maximum(life, 1e-300))),
)


def suspended_at(lives, stops, entries=None):
    return Sample.of(np.minimum(lives, stops), lives <= stops, entry_life=entries)


def stopped_at_failure(tested, failures, population=WEIBULL):
    def draw(generator):
        lives = np.sort(population.draw(generator, tested))
        return suspended_at(lives, lives[failures - 1])

    return draw


def sudden_death(groups, size, population=WEIBULL):
    def draw(generator):
        lives = population.draw(generator, (groups, size))
        return suspended_at(lives.ravel(), np.repeat(lives.min(axis=1), size))

    return draw


def stopped_at_time(tested, percent, population=WEIBULL):
    stop = population.life(percent)
    return lambda generator: suspended_at(population.draw(generator, tested), stop)


def irregular(tested, longest, population=WEIBULL):
    return lambda generator: suspended_at(
        population.draw(generator, tested), generator.uniform(0, longest, tested)
    )


def late_entry(tested, new, oldest, watched, population=WEIBULL):
    def draw(generator):
        entries = generator.uniform(0, oldest, tested) * (np.arange(tested) >= new)
        return suspended_at(population.draw(generator, tested, entries), entries + watched, entries)

    return draw


def inspected(tested, inspections, percent, population=WEIBULL):
    times = np.linspace(0, population.life(percent), inspections + 1)

    def draw(generator):
        found = np.searchsorted(times, population.draw(generator, tested))
        failed = found <= inspections
        last_good = np.where(failed, times[found - 1], np.nan)
        return Sample.of(times[np.minimum(found, inspections)], failed, last_good=last_good)

    return draw


WEIBULL_DESIGNS = {
    "n 30, stopped at failure 6": stopped_at_failure(30, 6),
    "n 10, complete": stopped_at_failure(10, 10),
    "Sudden death, 6 × 4": sudden_death(6, 4),
    "n 30, stopped at L20": stopped_at_time(30, 20),
    "n 200, stopped at L3": stopped_at_time(200, 3),
    "n 30, suspensions to 0.8": irregular(30, 0.8),
    "n 10, stopped at L70": stopped_at_time(10, 70),
    "n 60, stopped at L10": stopped_at_time(60, 10),
    "n 20, suspensions to 2": irregular(20, 2),
    "n 50, suspensions to 0.6": irregular(50, 0.6),
    "n 30, half late, watched for 0.4": late_entry(30, 15, 0.6, 0.4),
    "n 20, all late, complete": late_entry(20, 0, 0.5, math.inf),
    "n 100, all late, watched for 0.2": late_entry(100, 0, 1, 0.2),
    "n 60, 8 inspections to L60": inspected(60, 8, 60),
}
FIXED_SHAPE_DESIGNS = {
    "n 30, stopped at failure 6": stopped_at_failure(30, 6),
    "n 30, suspensions to 0.8": irregular(30, 0.8),
}
LOGNORMAL_DESIGNS = {
    "n 30, stopped at failure 6": stopped_at_failure(30, 6, LOGNORMAL),
    "Sudden death, 6 × 4": sudden_death(6, 4, LOGNORMAL),
    "n 30, stopped at L20": stopped_at_time(30, 20, LOGNORMAL),
    "n 30, suspensions to 1.2": irregular(30, 1.2, LOGNORMAL),
    "n 30, half late, watched for 0.8": late_entry(30, 15, 0.6, 0.8, LOGNORMAL),
    "n 60, 8 inspections to L60": inspected(60, 8, 60, LOGNORMAL),
}
# Units, each mode's shape and scale, and the time of the stop.
COMPETING_DESIGNS = {
    "n 30, complete, shapes 0.8 and 3": (30, [0.8, 3], [2, 1], math.inf),
    "n 60, stopped at L45, three modes": (60, [1, 1.5, 2.5], [2.5, 1.5, 1], 0.5),
}


def samples(design, tests):
    generator = np.random.default_rng(SEED)
    drawn = iter(lambda: design(generator), None)
    return islice((sample for sample in drawn if sample.failures >= 2), tests)


def below(truth, bounds):
    """A bound that was left out lies beyond the range of numbers, on its own side."""
    return [truth < bounds.get(level, 0 if level < 50 else math.inf) for level in LEVELS]


def lives_below(population, life, percents=(10, 1)):
    return {f"L{p:.0f}": below(population.life(p), life[p]) for p in percents}


def judge_weibull(sample):
    percents = (10, 1, SCALE_PERCENT)
    found = weibull_bounds(sample, percentiles=percents)
    return lives_below(WEIBULL, found.life, percents) | {"shape": below(SHAPE, found.shape)}


def judge_fixed_shape(sample):
    return lives_below(WEIBULL, fixed_shape_bounds(sample, SHAPE, percentiles=(10, 1)).life)


def judge_lognormal(sample):
    found = lognormal_bounds(sample, percentiles=(10, 1))
    return lives_below(LOGNORMAL, found.life) | {
        "μ": below(0, found.mu),
        "σ": below(1, found.sigma),
    }


def rows_of(sample, mode=None):
    nothing = np.full(sample.lives.size, np.nan)
    columns = (
        nothing if column is None else column for column in (sample.last_good, sample.entry_life)
    )
    return [
        Observation(
            life,
            "failure" if failed else "suspension",
            int(count),
            failure_mode=mode,
            last_good=None if np.isnan(last_good) else last_good,
            entry_life=None if np.isnan(entry) else entry,
        )
        for life, failed, count, last_good, entry in zip(
            sample.lives, sample.failed, sample.counts, *columns, strict=True
        )
    ]


def print_study(name, tests, judge, rows, request, extra=lambda test: None):
    """`extra` says of a test whether something happened; its share ends the row."""
    verdicts, warned, extras = [], Counter(), []
    for number, test in enumerate(tests):
        try:
            verdicts.append(judge(test))
            if number < WHOLE_RESULTS:
                result = fit(LifeData(key="test", observations=rows(test)), request)
                warned[any(warning.code in WARNINGS for warning in result.warnings)] += 1
            if (happened := extra(test)) is not None:
                extras.append(happened)
        except NoFitError:
            continue
    shares = {key: 100 * np.mean([each[key] for each in verdicts], axis=0) for key in verdicts[0]}
    misses = (f"{key} {np.abs(share - LEVELS).max():.1f}" for key, share in shares.items())
    cells = [
        name,
        f"{len(verdicts):,}",
        ", ".join(f"{share:.1f}" for share in shares["L10"]),
        ", ".join(misses),
        f"{100 * warned[True] / warned.total():.0f}",
        f"{100 * np.mean(extras):.1f}" if extras else "",
    ]
    print(f"| {' | '.join(cells)} |", flush=True)


def print_head(title, extra=""):
    print(f"\n| {title} | Tests | L10: 5, 10, 50, 90, 95 | Worst miss | Warned, % | {extra} |")
    print("|---|---:|---|---|---:|---:|")


def tests_of(design, tests, slow):
    """Likelihood-ratio bounds take several times as long, so their designs get fewer tests."""
    return samples(design, tests // 4 if slow(next(samples(design, 1))) else tests)


def fits_poorly(sample):
    goodness = goodness_of_fit(sample)
    return goodness and goodness.p_value < 0.05


def study_weibull(tests):
    print_head("Weibull", "Poor fit, %")
    for name, design in WEIBULL_DESIGNS.items():
        drawn = tests_of(design, tests, lambda sample: sample.last_good is not None)
        print_study(name, drawn, judge_weibull, rows_of, FitRequest(), fits_poorly)
    print_head("Fixed shape")
    for name, design in FIXED_SHAPE_DESIGNS.items():
        request = FitRequest(shape=SHAPE)
        print_study(name, samples(design, tests), judge_fixed_shape, rows_of, request)


def study_lognormal(tests):
    print_head("Lognormal", "Weibull favoured, %")
    for name, design in LOGNORMAL_DESIGNS.items():
        print_study(
            name,
            tests_of(design, tests, lambda s: s.last_good is not None or s.entry_life is not None),
            judge_lognormal,
            rows_of,
            FitRequest(method="lognormal"),
            lambda sample: weibull_or_lognormal(sample).favoured == "weibull",
        )


def study_competing(name, tests, tested, shapes, scales, stop):
    generator, shapes, scales = np.random.default_rng(SEED), np.array(shapes), np.array(scales)
    combined = Population(
        lambda p: brentq(lambda t: ((t / scales) ** shapes).sum() + math.log1p(-p / 100), 0, 99),
        None,
    )

    def draw():
        lives = scales * generator.weibull(shapes, (tested, shapes.size))
        ends = np.minimum(lives.min(axis=1), stop)
        return {str(mode): Sample.of(ends, lives[:, mode] == ends) for mode in range(shapes.size)}

    def judge(modes):
        found = competing_modes(modes, percentiles=(10, 1))
        verdicts = lives_below(combined, found.life)
        for number, mode in enumerate(found.modes.values()):
            l10 = scales[number] * (-math.log(0.9)) ** (1 / shapes[number])
            verdicts[f"L10 of {number + 1}"] = below(l10, mode.life[10])
            verdicts[f"shape of {number + 1}"] = below(shapes[number], mode.shape)
        return verdicts

    def rows(modes):
        failures = [
            r for mode, s in modes.items() for r in rows_of(s, mode) if r.status == "failure"
        ]
        stopped = tested - len(failures)
        return failures + ([Observation(stop, "suspension", stopped)] if stopped else [])

    usable = (modes for modes in iter(draw, None) if min(s.failures for s in modes.values()) >= 2)
    print_study(name, islice(usable, tests), judge, rows, FitRequest(method="competing_modes"))


def study_modes(tests):
    print_head("Competing modes")
    for name, design in COMPETING_DESIGNS.items():
        study_competing(name, tests, *design)


# With the tests of each design.
STUDIES = {
    "weibull": (study_weibull, 4000),
    "lognormal": (study_lognormal, 2000),
    "modes": (study_modes, 600),
}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tests", type=int, help="for each design")
    parser.add_argument("--only", choices=STUDIES)
    options = parser.parse_args()
    for name, (study, tests) in STUDIES.items():
        if options.only in (None, name):
            study(options.tests or tests)


if __name__ == "__main__":
    main()

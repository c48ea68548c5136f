"""Simulated labs with a known truth: who finds the true model, and how often the bounds miss."""

import argparse
import math
from contextlib import suppress

import numpy as np

from bearinglife import stats
from bearinglife.errors import NoFitError
from benchmarks.lab import print_table
from tests.support.simulated_labs import World, count_tests_to_separate, simulate_lab

WORLDS = {
    "40 tests, scatter 0.2": World(),
    "Scatter 0.4": World(scatter=0.4),
    "Scatter 0.8": World(scatter=0.8),
    "10 tests": World(campaigns=10),
    "Lognormal lives": World(lives="lognormal"),
    "A threshold at 0.2 L10": World(lives="threshold"),
    "Shapes near 1.1 or 3": World(two_shapes=True),
    "One test in ten an outlier": World(outliers=0.1),
}
RELATED = {
    "6 series of 5": World(30, 0.1, series_size=5, series_scatter=0.3),
    "12 series of 3": World(36, 0.1, series_size=3, series_scatter=0.3),
}
_NEW_CAMPAIGNS = 1000


def first_by_ecl(lab, models) -> str:
    used, bounds = [], []
    for place, (sample, at_time) in enumerate(zip(lab.samples, lab.stopped_at_time, strict=True)):
        with suppress(NoFitError):
            found = stats.weibull_bounds(sample, stopped_at_time=at_time)
            bounds.append(
                (found.life[10][10], found.life[10][50], found.shape[50], found.shape[90])
            )
            used.append(place)
    l10_10, l10_50, shape_50, shape_90 = np.array(bounds).T[..., None]
    lives = np.column_stack(list(models.values()))[used]
    ecl = stats.ecl_scores(
        lives, l10_10=l10_10, l10_50=l10_50, shape_50=shape_50, shape_90=shape_90
    ).ecl
    return list(models)[ecl.mean(axis=0).argmax()]


def misses(line, world, generator) -> list[float]:
    """Of the true model: its factor's two bounds, and its forecast's 10 % bound."""
    errors = world.errors(generator, _NEW_CAMPAIGNS)
    errors += world.series_scatter * generator.normal(size=_NEW_CAMPAIGNS)
    below = np.mean(errors < math.log(line.new_campaign[10]))
    return [line.factor[5] > 1, line.factor[95] < 1, below]


def judge(world, generator) -> list[float]:
    lab = simulate_lab(world, generator)
    models = lab.models(generator)
    ranking = stats.rank_by_accuracy(lab.curves(), models, conditions=lab.conditions(generator))
    lines = {line.model: line for line in ranking.models}
    trends = {(line.model, name) for line in ranking.models for name in line.trends}
    return [
        lines["true"].rank == 1,
        first_by_ecl(lab, models) == "true",
        lines["true"].separated_from_best,
        *misses(lines["true"], world, generator),
        bool(trends - {("exponent", "load")}),
        ("exponent", "load") in trends,
        np.mean([sample.failures < 2 for sample in lab.samples]),
    ]


def judge_related(world, generator) -> list[float]:
    """Without the series' names, then with them."""
    lab = simulate_lab(world, generator)
    curves, found = lab.curves(), []
    wrong = {name: lab.true_model * np.exp(0.3 * world.shared(generator)) for name in "ab"}
    for series in (None, lab.series):
        [line] = stats.rank_by_accuracy(curves, {"true": lab.true_model}, series=series).models
        second = stats.rank_by_accuracy(curves, wrong, series=series).models[1]
        found += [*misses(line, world, generator), second.separated_from_best]
    return found


def percentages(measure, world, labs: int, seed: int) -> list[str]:
    generator = np.random.default_rng(seed)
    shares = np.mean([measure(world, generator) for _ in range(labs)], axis=0)
    return [f"{100 * share:.1f}" for share in shares]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--labs", type=int, default=200, help="For each row; the first has 5 times."
    )
    labs = parser.parse_args().labs
    bounds = ("Factor, 5 % bound missed", "95 % bound missed", "10 % forecast missed")
    headers = ("True model first", "By ECL", "Called behind", *bounds)
    print_table(
        ("% of labs", *headers, "False trend", "True trend found", "Tests with r < 2"),
        [
            (name, *percentages(judge, world, labs * (1 if seed else 5), seed))
            for seed, (name, world) in enumerate(WORLDS.items())
        ],
    )
    rows = []
    for seed, (name, world) in enumerate(RELATED.items()):
        shares = percentages(judge_related, world, 2 * labs, seed)
        rows += [(f"{name}, unnamed", *shares[:4]), (f"{name}, named", *shares[4:])]
    print_table(("% of labs", *bounds, "Equally wrong models separated"), rows)
    rows = []
    for name, follows in (("As next_test advises", True), ("At random", False)):
        generator = np.random.default_rng(0)
        tests, right = np.array(
            [count_tests_to_separate(generator, follows) for _ in range(labs)]
        ).T
        error = tests.std(ddof=1) / math.sqrt(labs)
        rows.append((name, f"{tests.mean():.1f} ± {error:.1f}", f"{100 * right.mean():.1f}"))
    print_table(("Loads chosen", "Mean tests until separated", "Right, %"), rows)


if __name__ == "__main__":
    main()

"""The cases of model_coverage.py. Each test is run unit by unit, from its textbook formula."""

from collections.abc import Callable
from functools import partial
from typing import NamedTuple

import numpy as np

from bearinglife import stats
from bearinglife.stats import Sample

RUNS = 199
SLOW_RUNS = 100
PERCENTS = (0.1, 1, 10, 50, 90)


class Case(NamedTuple):
    """`run(generator, seed)` gives, by quantity, the truth and its bounds in one test.

    `warning` is the code by which every result of this design warns against its bounds, and
    `beyond` names the quantities that a result warns of as `beyond_the_data`.
    """

    name: str
    tests: int
    run: Callable
    warning: str = ""
    beyond: tuple = ()


def hazard(percent):
    return -np.log1p(-percent / 100)


# Distributions, as the life at a cumulative hazard.
def weibull(hazards, shape=1.3, threshold=0.0, l10=1.0):
    return threshold + l10 * (hazards / hazard(10)) ** (1 / shape)


def rosemann(hazards, l0=0.2, c=2):
    scale = ((1 + l0**c) ** (1 / c) - l0) / hazard(10)
    return ((scale * hazards + l0) ** c - l0**c) ** (1 / c)


def houpert(hazards):
    body, tail = np.log(hazards) + 2.3096, 0.5306 * np.log(hazards) + 0.7838
    crossing = -np.expm1(-np.exp((0.7838 - 2.3096) / (1 - 0.5306)))
    return np.exp(body + (tail - body) / (1 + (np.expm1(-hazards) / crossing) ** 2))


def run_test(generator, life, units, failures=None, until=np.inf, group_size=1):
    lives = life(generator.standard_exponential(units))
    if group_size > 1:
        return Sample.of_first_failures(lives.reshape(-1, group_size).min(axis=1), group_size)
    stop = np.sort(lives)[failures - 1] if failures else until
    return Sample.of(np.minimum(lives, stop), lives <= stop)


def lives_of(life, found):
    return {f"L{p:g}": (life(hazard(p)), found.life[p]) for p in PERCENTS}


def p_values(tests):
    """Where what it tests is true, a p-value lies below each level as often as a truth does."""
    shares = {level: level / 100 + 1e-9 for level in stats.STANDARD_LEVELS}
    return {f"p-value of {name}": (test.p_value, shares) for name, test in tests.items() if test}


def curve(fitter, life, shape, generator, seed, **design):
    fit = fitter(run_test(generator, life, **design))
    found = fit.bounds(percentiles=PERCENTS, runs=SLOW_RUNS, seed=seed).run()
    return lives_of(life, found) | {"shape": (shape, found.shape)}


def rank_regression(generator, seed, **design):
    fit = stats.fit_rank_regression(run_test(generator, weibull, **design))
    found = fit.bounds(percentiles=(*PERCENTS, stats.SCALE_PERCENT), runs=RUNS, seed=seed).run()
    scale = weibull(1.0), found.life[stats.SCALE_PERCENT]
    return lives_of(weibull, found) | {"shape": (1.3, found.shape), "scale": scale}


def weibull3(threshold, shape, generator, seed, **design):
    life = partial(weibull, shape=shape, threshold=threshold)
    sample = run_test(generator, life, **design)
    found = stats.threshold_bounds(sample, percentiles=PERCENTS, runs=RUNS, seed=seed).run()
    parameters = {"shape": (shape, found.shape), "scale": (life(1.0) - threshold, found.scale)}
    # A bound of 0 is never wrong, so a true threshold of 0 says nothing of its upper bounds.
    parameters |= {"threshold": (threshold, found.threshold)} if threshold else {}
    return lives_of(life, found) | parameters


def known_threshold(generator, _, **design):
    life = partial(weibull, threshold=0.5)
    sample = run_test(generator, life, **design)
    threshold = stats.fit_threshold(sample).threshold
    found = stats.weibull_bounds(stats.beyond_threshold(sample, threshold), percentiles=(1, 10))
    lives = {f"L{p}": (life(hazard(p)) - threshold, found.life[p]) for p in (1, 10)}
    return lives | {"shape": (1.3, found.shape)}


def relative_lives(life, shape, campaigns, generator, seed):
    samples = [run_test(generator, life, 24, group_size=4) for _ in range(campaigns)]
    found = stats.pool_relative_lives(samples, runs=SLOW_RUNS, seed=seed).run()
    truth = life(hazard(0.1)) / life(hazard(10))
    shapes = {"shape": (shape, found.shape_bounds)} if shape else {}
    return {"L0.1/L10": (truth, found.l01_over_l10_bounds), **shapes}


def predicted_life(generator, _, **design):
    samples = [run_test(generator, weibull, units, **design) for units in (10, 20, 30, 40)]
    found = stats.pooled_bounds(samples, percentiles=PERCENTS)
    return lives_of(weibull, found) | {"shape": (1.3, found.shape)}


def comparison(shapes, generator, seed, **design):
    """The true L10 are equal. Bounds at a common shape count only where the shapes are equal."""
    samples = [run_test(generator, partial(weibull, shape=shape), **design) for shape in shapes]
    found = stats.compare_samples(samples, significance=10, runs=RUNS, seed=seed).run()

    def first_over_second(pair):
        turned = {100 - level: 1 / bound for level, bound in pair.bounds.items()}
        return 1, pair.bounds if pair.longer == 0 else turned

    quantities = {"L10 ratio": first_over_second(found.ratios[0])}
    if found.common_shape_ratios:
        quantities["McCool's ratio"] = first_over_second(found.common_shape_ratios[0])
        if len(set(shapes)) == 1:
            quantities["common shape"] = shapes[0], found.common_shape_bounds
            quantities["L10 at it"] = 1, found.common_shape_l10[0]
    return quantities


def load_life(loads, generator, seed, **design):
    """L10 is 1 at load 1, and the exponent 3. Beyond the loads lies 0.7 times the lowest."""
    samples = [run_test(generator, partial(weibull, l10=load**-3), **design) for load in loads]
    at = {"highest load": max(loads), "lowest load": min(loads), "beyond": 0.7 * min(loads)}
    found = stats.fit_load_life(samples, loads).bounds([*at.values()], runs=RUNS, seed=seed).run()
    lives = {f"L10, {name}": (load**-3, found.l10[load]) for name, load in at.items()}
    tests = {"power law": found.power_law, "equal shapes": found.equal_shapes}
    return {
        "exponent": (3, found.exponent),
        "shape": (1.3, found.shape),
        **lives,
        **p_values(tests),
    }


def case(name, tests, function, *arguments, warning="", beyond=(), **design):
    return Case(name, tests, partial(function, *arguments, **design), warning, beyond)


small = partial(case, warning="three_parameters_small_sample")
timed = partial(case, warning="approximate_bounds")
large = partial(case, beyond=("L0.1",))
L20, L50 = weibull(hazard(20)), weibull(hazard(50))
THREE_LOADS, EIGHT_LOADS = (0.8, 1, 1.3), tuple(np.geomspace(0.7, 1.5, 8))
SHARP = partial(rosemann, c=10)

CASES = [
    case(
        "load_life, 3 loads of 20 units, 4 failures each",
        2000,
        load_life,
        THREE_LOADS,
        units=20,
        failures=4,
    ),
    case("load_life, 8 single bearings", 2000, load_life, EIGHT_LOADS, units=1),
    timed(
        "load_life, 3 loads of 10 units, stopped at L50",
        1000,
        load_life,
        THREE_LOADS,
        units=10,
        until=L50,
    ),
    timed(
        "load_life, 3 loads of 30 units, stopped at L10",
        1000,
        load_life,
        THREE_LOADS,
        units=30,
        until=1,
    ),
    timed(
        "load_life, 8 loads of 2 units, stopped at L50",
        1000,
        load_life,
        EIGHT_LOADS,
        units=2,
        until=L50,
    ),
    small("weibull3, 5 groups of 4", 1000, weibull3, 0.5, 1.3, units=20, group_size=4),
    small("weibull3, 30 units", 1000, weibull3, 0.5, 1.3, units=30),
    small("weibull3, 30 units, no threshold", 1000, weibull3, 0, 1.3, units=30),
    small("weibull3, 30 units, shape 3", 1000, weibull3, 2, 3, units=30),
    case("weibull3, 200 units", 1000, weibull3, 0.5, 1.3, units=200),
    case("weibull3, 200 units, no threshold", 1000, weibull3, 0, 1.3, units=200),
    case(
        "weibull3, 200 units, stopped at L20",
        1000,
        weibull3,
        0.5,
        1.3,
        units=200,
        until=0.5 + L20,
        beyond=("L50", "L90"),
    ),
    case(
        "morariu_zaharia, 30 units",
        500,
        known_threshold,
        warning="threshold_taken_as_known",
        units=30,
    ),
    case("comparison, 30 units, 6 failures", 2000, comparison, (1.3, 1.3), units=30, failures=6),
    timed(
        "comparison, 30 units, stopped at L20", 2000, comparison, (1.3, 1.3), units=30, until=L20
    ),
    case(
        "comparison, 10 units, shapes 1 and 2",
        2000,
        comparison,
        (1, 2),
        units=10,
        warning="small_sample",
    ),
    case("comparison, 30 units, shapes 1 and 1.5", 2000, comparison, (1, 1.5), units=30),
    case("rank_regression, 30 units, 6 failures", 2000, rank_regression, units=30, failures=6),
    case(
        "rank_regression, 30 units, stopped at L20",
        2000,
        rank_regression,
        units=30,
        until=L20,
        beyond=("L50", "L90"),
    ),
    case("predicted_life, 4 campaigns, 3 failures each", 2000, predicted_life, failures=3),
    case("predicted_life, 4 campaigns, stopped at L10", 2000, predicted_life, until=1),
    case("relative_lives, 100 campaigns, the paper's curve", 400, relative_lives, houpert, 1, 100),
    case(
        "relative_lives, 30 campaigns, no bend",
        400,
        relative_lives,
        weibull,
        1.3,
        30,
        warning="beyond_the_data",
    ),
    case("relative_lives, 100 campaigns, c = 10", 400, relative_lives, SHARP, None, 100),
    small("houpert, 30 units, no bend", 600, curve, stats.fit_houpert, weibull, 1.3, units=30),
    large("houpert, 200 units, no bend", 1000, curve, stats.fit_houpert, weibull, 1.3, units=200),
    large(
        "houpert, 200 units, the paper's curve",
        1000,
        curve,
        stats.fit_houpert,
        houpert,
        1,
        units=200,
    ),
    large(
        "houpert by two_lines, 1,000 units, the paper's curve",
        500,
        curve,
        stats.fit_houpert,
        houpert,
        1,
        units=1000,
    ),
    small("rosemann, 30 units, no bend", 300, curve, stats.fit_rosemann, weibull, 1.3, units=30),
    large("rosemann, 200 units, no bend", 300, curve, stats.fit_rosemann, weibull, 1.3, units=200),
    large("rosemann, 200 units, c = 2", 300, curve, stats.fit_rosemann, rosemann, 1, units=200),
]

"""How often the truth lies below the bounds of the methods other than weibull2.

Run `python -m benchmarks.model_coverage [WORD ...]`; words select cases by their names.
Every test is simulated unit by unit, from the textbook formula of its distribution.
"""

import sys
from collections import defaultdict
from functools import partial

import numpy as np

from bearinglife.errors import NoFitError
from bearinglife.stats import (
    Sample,
    compare_samples,
    fit_houpert,
    fit_rank_regression,
    fit_rosemann,
    fit_threshold,
    pool_relative_lives,
    weibull_bounds,
)
from bearinglife.stats._pooling.pool import merged, pooled_bounds
from bearinglife.stats._thresholds.threshold import beyond_threshold

LEVELS = (5, 50, 95)
RUNS = 100


def hazard(percent):
    return -np.log1p(-percent / 100)


# Distributions, as the life at a cumulative hazard.
def weibull(hazards, shape=1.3, threshold=0.0):
    return threshold + (hazards / hazard(10)) ** (1 / shape)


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


# Each case gives, by quantity, the truth and its bounds.
def curve(fitter, life, shape, generator, seed, **design):
    fit = fitter(run_test(generator, life, **design))
    found = fit.bounds(percentiles=(1, 10), runs=RUNS, seed=seed).run()
    lives = {f"L{p}": (life(hazard(p)), found.life[p]) for p in (10, 1)}
    return lives | {"shape": (shape, found.shape)}


def threshold(generator, _, **design):
    life = partial(weibull, threshold=0.5)
    sample = run_test(generator, life, **design)
    gamma = fit_threshold(sample).threshold
    found = weibull_bounds(beyond_threshold(sample, gamma), percentiles=(1, 10))
    lives = {f"L{p}": (life(hazard(p)) - gamma, found.life[p]) for p in (10, 1)}
    return lives | {"shape": (1.3, found.shape)}


def relative_lives(life, shape, campaigns, generator, seed):
    samples = [run_test(generator, life, 24, group_size=4) for _ in range(campaigns)]
    found = pool_relative_lives(samples, runs=RUNS, seed=seed).run()
    truth = life(hazard(0.1)) / life(hazard(10))
    shapes = {"shape": (shape, found.shape_bounds)} if shape else {}
    return {"L0.1/L10": (truth, found.l01_over_l10_bounds), **shapes}


def predicted_life(generator, _):
    samples = [run_test(generator, weibull, units, failures=3) for units in (10, 20, 30, 40)]
    found = pooled_bounds(merged(samples, [1] * 4), (10,), exact=True)
    return {"L10": (1, found.life[10]), "shape": (1.3, found.shape)}


def ratio(shapes, generator, seed, **design):
    samples = [run_test(generator, partial(weibull, shape=shape), **design) for shape in shapes]
    found = compare_samples(samples, runs=2 * RUNS, seed=seed).run()

    def first_over_second(pair):
        turned = {100 - level: 1 / bound for level, bound in pair.bounds.items()}
        return 1, pair.bounds if pair.longer == 0 else turned

    pairs = {"L10 ratio": found.ratios[0], "on own shapes": found.own_shape_ratios[0]}
    return {name: first_over_second(pair) for name, pair in pairs.items()}


# Name: the number of simulated tests, and the case.
CASES = {
    "`rank_regression`, 30 units, 6 failures": (
        2000,
        partial(curve, fit_rank_regression, weibull, 1.3, units=30, failures=6),
    ),
    "`rank_regression`, 30 units, stopped at L20": (
        2000,
        partial(curve, fit_rank_regression, weibull, 1.3, units=30, until=weibull(hazard(20))),
    ),
    "`weibull3`, 5 groups of 4": (1000, partial(threshold, units=20, group_size=4)),
    "`weibull3`, 30 failures": (1000, partial(threshold, units=30)),
    "`weibull3`, 200 failures": (1000, partial(threshold, units=200)),
    "`rosemann`, 30 failures, no bend": (300, partial(curve, fit_rosemann, weibull, 1.3, units=30)),
    "`rosemann`, 100 failures, c = 2": (300, partial(curve, fit_rosemann, rosemann, 1, units=100)),
    "`rosemann` by `ml`, 30 failures, c = 2": (
        300,
        partial(curve, partial(fit_rosemann, estimator="ml"), rosemann, 1, units=30),
    ),
    "`houpert`, 30 failures, no bend": (600, partial(curve, fit_houpert, weibull, 1.3, units=30)),
    "`houpert`, 100 failures, the paper's curve": (
        600,
        partial(curve, fit_houpert, houpert, 1, units=100),
    ),
    "`houpert`, 1,000 failures, the paper's curve": (
        600,
        partial(curve, fit_houpert, houpert, 1, units=1000),
    ),
    "`houpert` by `nonlinear`, 1,000 failures, the paper's curve": (
        300,
        partial(curve, partial(fit_houpert, estimator="nonlinear"), houpert, 1, units=1000),
    ),
    "`relative_lives`, 100 campaigns, the paper's curve": (
        400,
        partial(relative_lives, houpert, 1, 100),
    ),
    "`relative_lives`, 30 campaigns, no bend": (400, partial(relative_lives, weibull, 1.3, 30)),
    "`relative_lives`, 100 campaigns, Rosemann's c = 10": (
        400,
        partial(relative_lives, partial(rosemann, c=10), None, 100),
    ),
    "`predicted_life`, 4 campaigns of 3 failures": (2000, predicted_life),
    "`comparison`, 30 units, 6 failures": (2000, partial(ratio, (1.3, 1.3), units=30, failures=6)),
    "`comparison`, 30 units, stopped at L20": (
        2000,
        partial(ratio, (1.3, 1.3), units=30, until=weibull(hazard(20))),
    ),
    "`comparison`, 10 failures, shapes 1 and 2": (2000, partial(ratio, (1, 2), units=10)),
}


def study(name, tests, case):
    generator, below, refused = np.random.default_rng(0), defaultdict(list), 0
    for seed in range(tests):
        try:
            found = case(generator, seed)
        except NoFitError:
            refused += 1
            continue
        for quantity, (truth, bounds) in found.items():
            below[quantity].append([truth < bounds[level] for level in LEVELS])
    shares = [
        f"{quantity} " + ", ".join(f"{100 * share:.0f}" for share in np.mean(rows, axis=0))
        for quantity, rows in below.items()
    ]
    print(f"| {name} | {tests:,} | {refused:,} | {'; '.join(shares)} |", flush=True)


def main():
    print("| Case | Tests | Refused | Truth below the 5, 50 and 95 % bounds, in % |")
    print("|---|---|---|---|")
    for name, (tests, case) in CASES.items():
        if all(word in name for word in sys.argv[1:]):
            study(name, tests, case)


if __name__ == "__main__":
    main()

"""What one Monte Carlo run of the pivotal bounds costs. Run `python -m benchmarks.monte_carlo`.

Every contender simulates tests of one design and fits each by maximum likelihood. The
contenders take turns, and each one's best round counts, in CPU time.
"""

import argparse
import time
import tracemalloc
import warnings
from functools import partial

import numpy as np

from bearinglife.campaigns.schemas.campaign import LifeData, Observation
from bearinglife.fits.compute import fit
from bearinglife.fits.schemas import FitRequest
from bearinglife.stats import Sample, fit_weibull
from bearinglife.stats._bounds.pivots import SimulatedDesign, draw_pivots
from bearinglife.stats._numerics.simulation import block_generator
from bearinglife.stats._samples.designs import truncated_weights

DESIGNS = [(30, 6), (23, 23), (200, 40)]
RUNS = 100_000
PEER_RUNS = 50
ROUNDS = 7
CAMPAIGNS = 500
LONG_RUNS = 2_000_000


def ours(tested, failures, runs):
    return draw_pivots(truncated_weights(tested, failures), runs, seed=0)


def numpy_variates(tested, failures, runs):
    """NumPy's exponentials from its fastest generator, into one array that stays in cache."""
    generator, block = block_generator(0, 0), np.empty((failures, 1000))
    for _ in range(runs // 1000):
        generator.standard_exponential(out=block)


def our_variates(tested, failures, runs):
    design, generator = SimulatedDesign(truncated_weights(tested, failures)), block_generator(0, 0)
    for start in range(0, runs, design.block_runs):
        design.variates(generator, min(design.block_runs, runs - start))


def plain_numpy(tested, failures, runs):
    """All runs in one array. Like ours, it draws only the failures and stops at the same error."""
    weights = truncated_weights(tested, failures)
    gaps = np.random.default_rng(0).standard_exponential((runs, failures))
    logs = np.log(np.cumsum(gaps / np.cumsum(weights[::-1])[::-1], axis=1))
    relative = logs - logs[:, -1:]
    mean_failed = relative.mean(axis=1)
    shape = -1 / mean_failed
    step = shape
    while np.abs(step / shape).max() > 1e-3:
        terms = weights * np.exp(shape[:, None] * relative)
        total = terms.sum(axis=1)
        mean = (terms * relative).sum(axis=1) / total
        variance = (terms * relative**2).sum(axis=1) / total - mean**2
        step = (mean - mean_failed - 1 / shape) / (variance + 1 / shape**2)
        shape = shape - step
    total = (weights * np.exp(shape[:, None] * relative)).sum(axis=1)
    return np.column_stack((shape, np.log(total / failures) + shape * logs[:, -1]))


def simulated_tests(tested, failures, runs):
    """The lives at failure of each test, with the number suspended at the last of them."""
    lives = np.sort(np.random.default_rng(0).standard_exponential((runs, tested)))
    return [(row[:failures], tested - failures) for row in lives]


def as_rows(failed, suspended):
    """Lives, failure flags and counts."""
    rows = [(life, True, 1) for life in failed] + [(failed[-1], False, suspended)] * (suspended > 0)
    return tuple(map(np.array, zip(*rows, strict=True)))


def predictr_shape(failed, suspended):
    import predictr

    analysis = predictr.Analysis(df=failed.tolist(), ds=[float(failed[-1])] * suspended or None)
    analysis.mle()
    return analysis.beta


def surpyval_shape(failed, suspended):
    import surpyval

    lives, flags, counts = as_rows(failed, suspended)
    return surpyval.Weibull.fit(lives, (~flags).astype(int), counts).params[1]


def loop_over(shape_of, tested, failures, runs):
    return [shape_of(*test) for test in simulated_tests(tested, failures, runs)]


CONTENDERS = {
    "**bearinglife**": (ours, RUNS),
    "Only drawing NumPy's variates": (numpy_variates, RUNS),
    "Only drawing our variates": (our_variates, RUNS),
    "Plain whole-array NumPy": (plain_numpy, RUNS),
    "Loop over predictr": (partial(loop_over, predictr_shape), PEER_RUNS),
    "Loop over surpyval": (partial(loop_over, surpyval_shape), PEER_RUNS),
}


def cpu_seconds(work, *arguments):
    start = time.process_time()
    work(*arguments)
    return time.process_time() - start


def check_that_all_solve_the_same_problem(tested, failures):
    for test in simulated_tests(tested, failures, 5):
        shape = fit_weibull(Sample.of(*as_rows(*test))).shape
        np.testing.assert_allclose([predictr_shape(*test), surpyval_shape(*test)], shape, rtol=1e-3)
    medians = [np.median(draw(tested, failures, RUNS), axis=0) for draw in (ours, plain_numpy)]
    np.testing.assert_allclose(*medians, atol=0.02)


def print_speed():
    best = {name: np.full(len(DESIGNS), np.inf) for name in CONTENDERS}
    for column, design in enumerate(DESIGNS):
        check_that_all_solve_the_same_problem(*design)
        for _ in range(ROUNDS):
            for name, (work, runs) in CONTENDERS.items():
                seconds = cpu_seconds(work, *design, runs) / runs
                best[name][column] = min(best[name][column], seconds)
    print_head("µs a run (times ours)")
    for name, seconds in best.items():
        ratios = seconds / best["**bearinglife**"]
        cells = map("{} ({})".format, map(rounded, 1e6 * seconds), map(rounded, ratios))
        print_row(name, cells)
    for floor in ("NumPy's", "our"):
        ratios = best["**bearinglife**"] / best[f"Only drawing {floor} variates"]
        print_row(f"Ours, over drawing {floor} variates", map(rounded, ratios))


def campaigns(tested, failures, count):
    for test in simulated_tests(tested, failures, count):
        rows = zip(*(column.tolist() for column in as_rows(*test)), strict=True)
        observations = [
            Observation(life, "failure" if failed else "suspension", units)
            for life, failed, units in rows
        ]
        yield LifeData(key="simulated", observations=observations)


def fit_all(tests, request):
    for test in tests:
        fit(test, request)


def extra_megabytes(test):
    """NumPy reports its arrays to tracemalloc."""
    tracemalloc.start()
    fit(test, FitRequest(runs=1_000_000))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def print_whole_fits():
    first, later, memory = [], [], []
    for design in DESIGNS:
        tests = list(campaigns(*design, CAMPAIGNS))
        # A new seed makes the design unknown again.
        first.append(min(cpu_seconds(fit, tests[0], FitRequest(seed=s)) for s in range(ROUNDS)))
        later.append(min(cpu_seconds(fit_all, tests, FitRequest()) for _ in range(3)) / CAMPAIGNS)
        memory.append(extra_megabytes(tests[0]))
    print_head("A whole fit")
    print_row("First of its design, ms", (rounded(1e3 * seconds) for seconds in first))
    print_row("Each later one, ms", (rounded(1e3 * seconds) for seconds in later))
    print_row("Extra memory for a million runs, MB", map(rounded, memory))


def print_long_fit():
    """A whole fit against the draws alone, and against plain NumPy's draws alone."""
    tested, failures = DESIGNS[0]
    [test] = campaigns(tested, failures, 1)
    fit(test, FitRequest())
    rounds = [
        (
            cpu_seconds(fit, test, FitRequest(runs=LONG_RUNS, seed=seed)),
            cpu_seconds(ours, tested, failures, LONG_RUNS),
        )
        for seed in range(ROUNDS)
    ]
    whole, draws = np.min(rounds, axis=0)
    plain = min(cpu_seconds(plain_numpy, tested, failures, LONG_RUNS) for _ in range(2))
    print(f"| {LONG_RUNS:,} runs; n {tested}, r {failures} | Seconds | Over the whole fit |")
    print("|---|---:|---:|")
    for name, seconds in (("Whole fit", whole), ("Its draws", draws), ("Plain NumPy", plain)):
        print_row(name, (rounded(seconds), rounded(seconds / whole)))


def rounded(value):
    return f"{float(f'{value:.3g}'):,g}"


def print_head(title):
    print_row(title, (f"n {tested}, r {failures}" for tested, failures in DESIGNS))
    print(f"|---|{'---:|' * len(DESIGNS)}")


def print_row(name, cells):
    print(f"| {name} | {' | '.join(cells)} |", flush=True)


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--whole-fits", action="store_true", help="leave out the single runs")
    if not parser.parse_args().whole_fits:
        with warnings.catch_warnings(action="ignore"):
            print_speed()
        print()
    print_whole_fits()
    print()
    print_long_fit()


if __name__ == "__main__":
    main()

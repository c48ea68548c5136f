"""The simulation of `load_life` against plain NumPy, and against loops over open peers.

Run `python -m benchmarks.load_life`; the peers come with the extra `benchmarks`. Each contender
simulates and fits the same design, and they take turns. Times are the least CPU time of a turn.
"""

import os

os.environ["OPENBLAS_NUM_THREADS"] = "1"

import contextlib
import io
import time
import warnings
from functools import partial

import numpy as np

from bearinglife.stats import Sample, fit_load_life

RUNS, PEER_RUNS, TURNS = 100_000, 2, 5
LEVELS = (5, 10, 50, 90, 95)
# For each design: the loads, and at each load the units and the failures.
DESIGNS = {
    "4 loads, 10 bearings each, all failed": ((4000, 4600, 5100, 5500), 10, 10),
    "3 loads, 20 bearings each, stopped at 6 failures": ((3000, 4000, 5000), 20, 6),
}


def simulate(generator, runs, loads, units, failures):
    """Failure lives (run, failure) at shape 1 and exponent 0, with each one's load and weight."""
    gaps = generator.standard_exponential((runs, len(loads), failures))
    lives = np.cumsum(gaps / (units - np.arange(failures)), axis=2).reshape(runs, -1)
    weights = np.tile([1.0] * (failures - 1) + [units - failures + 1], len(loads))
    return lives, np.repeat(loads, failures).astype(float), weights


def observed(loads, units, failures):
    lives, at, _ = simulate(np.random.default_rng(0), 1, loads, units, failures)
    lives = (lives[0] * (at / 4000) ** -3.0).reshape(len(loads), -1)
    return [
        Sample.of(np.pad(row, (0, units - failures), "edge"), np.arange(units) < failures)
        for row in lives
    ]


def ours(design):
    """All that a user waits for: the fit, the bounds at each load, and both tests."""
    fit = fit_load_life(observed(*design), design[0])
    return fit.bounds(design[0], runs=RUNS).run().exponent


def plain_numpy(design):
    """The bounds alone, by Newton's method on all runs at once, in double precision."""
    lives, at, weights = simulate(np.random.default_rng(1), RUNS, *design)
    y, x = np.log(lives), np.log(at) - np.log(at).mean()
    shape, slope, mean_y = np.ones(RUNS), np.zeros(RUNS), y.mean(axis=1)
    for _ in range(50):
        terms = weights * np.exp(shape[:, None] * y + slope[:, None] * x)
        total, with_y = terms.sum(axis=1), terms * y
        ex, ey = terms @ x / total, with_y.sum(axis=1) / total
        xx, xy = terms @ (x * x) / total - ex * ex, with_y @ x / total - ex * ey
        yy = (with_y * y).sum(axis=1) / total - ey * ey + shape**-2
        by_shape, determinant = 1 / shape + mean_y - ey, xx * yy - xy * xy
        step = np.array([xx * by_shape + xy * ex, -yy * ex - xy * by_shape]) / determinant
        size = np.maximum(np.abs(step[0]) / shape, np.abs(step[1]) * x.std())
        shape, slope = np.array([shape, slope]) + step / np.maximum(1, 2 * size)
        if size.max() < 1e-3:
            break
    offset = np.log(x.size / total)
    fit = fit_load_life(observed(*design), design[0])
    for each in np.unique(x):
        np.percentile(np.log(-np.log(0.9)) * (1 - shape) - offset - slope * each, LEVELS)
    np.percentile(shape, LEVELS)
    exponents = np.percentile(fit.exponent - slope / fit.shape, LEVELS)
    return dict(zip(LEVELS, exponents, strict=True))


def by_surpyval(lives, at, failed):
    import surpyval

    fit = surpyval.WeibullAFT.fit(x=lives, Z=np.log(at / 4000)[:, None], c=1 - failed)
    return fit.params[1]


def by_lifelines(lives, at, failed):
    import pandas
    from lifelines import WeibullAFTFitter

    table = pandas.DataFrame({"life": lives, "failed": failed, "x": np.log(at / 4000)})
    return np.exp(WeibullAFTFitter().fit(table, "life", "failed").params_["rho_"].iloc[0])


def by_reliability(lives, at, failed):
    from reliability.ALT_fitters import Fit_Weibull_Power

    out = failed == 0
    suspended = {"right_censored": lives[out], "right_censored_stress": at[out]}
    quiet = dict.fromkeys(
        ("show_probability_plot", "show_life_stress_plot", "print_results"), False
    )
    return Fit_Weibull_Power(
        lives[~out], at[~out], **(suspended if out.any() else {}), **quiet
    ).beta


def peer_loop(peer, design):
    all_lives, at, weights = simulate(np.random.default_rng(2), PEER_RUNS, *design)
    counts = weights.astype(int)
    failed = np.concatenate([np.arange(count) == 0 for count in counts]).astype(int)
    with warnings.catch_warnings(), contextlib.redirect_stdout(io.StringIO()):
        warnings.simplefilter("ignore")
        return [peer(lives.repeat(counts), at.repeat(counts), failed) for lives in all_lives]


def main():
    peers = {"surpyval": by_surpyval, "lifelines": by_lifelines, "reliability": by_reliability}
    for name, design in DESIGNS.items():
        contenders = {"bearinglife": ours, "plain NumPy": plain_numpy}
        contenders |= {peer: partial(peer_loop, fit) for peer, fit in peers.items()}
        seconds, found = {}, {}
        for _ in range(TURNS):
            for who, run in contenders.items():
                began = time.process_time()
                try:
                    found[who] = run(design)
                except ImportError:
                    continue
                spent = (time.process_time() - began) * (RUNS / PEER_RUNS if who in peers else 1)
                seconds[who] = min(spent, seconds.get(who, np.inf))
        print(f"\n### {name}\n\n| | {RUNS:,} runs | Times ours | Check |\n|---|---|---|---|")
        for who in contenders:
            if who not in seconds:
                print(f"| {who} | not installed | | |")
                continue
            check = (
                f"first shape {found[who][0]:.3f}"
                if who in peers
                else f"exponent {found[who][5]:.2f} to {found[who][95]:.2f}"
            )
            times = seconds[who] / seconds["bearinglife"]
            print(f"| {who} | {seconds[who]:,.2f} s | {times:,.1f} | {check} |")


if __name__ == "__main__":
    main()

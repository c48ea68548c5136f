"""10,000 Rosemann fits of 100 lives against a loop over SciPy. Run `python -m benchmarks.rosemann`.

The contenders take turns on slices of the same simulated tests, in CPU time. SciPy fits the first
few tests of each slice, within our parameter limits and from our starting points.
"""

import time
from collections import defaultdict

import numpy as np
from scipy.optimize import least_squares

from bearinglife.stats._curves import rosemann_model as model
from bearinglife.stats._samples.ranks import exact_ranks, height_of

TESTS, LIVES, SLICE, PEER_TESTS_A_SLICE = 10_000, 100, 500, 12
L0, EXPONENT = 0.2, 2.0
LOG_HAZARDS = height_of(exact_ranks(np.arange(1.0, LIVES + 1), LIVES, 0.5))
# Name: the starting points, and whether SciPy is given our derivatives.
PEERS = {
    "one start, our derivatives": ([1], True),
    "one start, finite differences": ([1], False),
    "three starts, our derivatives": ([0, 1, 2], True),
}
SAME = 1e-6


def simulated_log_lives():
    """Houpert and Clarke's case: L10 = 1, β = 1, L0 = 0.2, c = 2."""
    scale = ((1 + L0**EXPONENT) ** (1 / EXPONENT) - L0) / -np.log(0.9)
    hazards = np.sort(np.random.default_rng(0).standard_exponential((TESTS, LIVES)))
    return np.log((scale * hazards + L0) ** EXPONENT - L0**EXPONENT) / EXPONENT


def plain_residuals(point, log_lives, in_life):
    """The model in logs, written apart from the library."""
    shape, c = np.exp(point[[0, 3]])
    if in_life:
        power = c * np.logaddexp(0, LOG_HAZARDS / shape + point[1] - point[2])
        return point[2] + (power + np.log(-np.expm1(-power))) / c - log_lives
    power = np.maximum(np.logaddexp(0, c * (log_lives - point[2])) / c, 1e-300)
    return shape * (point[2] + power + np.log(-np.expm1(-power)) - point[1]) - LOG_HAZARDS


def scipy_fit(log_lives, starts, limits, in_life, derivatives):
    columns = model.life_residuals if in_life else model.log_hazard_residuals

    def jacobian(point, log_lives, _):
        return columns(point[None], log_lives[None], LOG_HAZARDS)[:4, 0].T

    slopes = jacobian if derivatives else "2-point"
    fits = [
        least_squares(plain_residuals, start, slopes, limits, args=(log_lives, in_life))
        for start in starts
    ]
    return min(2 * fit.cost for fit in fits)


def measure(log_lives, in_life):
    """Seconds for each fit, each peer's sums of squares over ours, and our lost fits."""
    seconds, ratios, lost = defaultdict(float), defaultdict(list), 0
    for part in np.split(log_lives, TESTS // SLICE):
        began = time.process_time()
        found = model.fit_by_regression(part, LOG_HAZARDS, in_life=in_life)
        seconds["ours"] += (time.process_time() - began) / TESTS
        lost += int((~found.converged).sum())
        starts, (lower, upper) = model.starting_points(part, LOG_HAZARDS), model.limits(part)
        for test in range(PEER_TESTS_A_SLICE):
            ours = (plain_residuals(found.parameters[test], part[test], in_life) ** 2).sum()
            for name, (chosen, derivatives) in PEERS.items():
                began, limits = time.process_time(), (lower[test], upper[test])
                squares = scipy_fit(part[test], starts[test, chosen], limits, in_life, derivatives)
                seconds[name] += (time.process_time() - began) * SLICE / PEER_TESTS_A_SLICE / TESTS
                ratios[name].append(squares / ours)
    return seconds, ratios, lost


def main():
    log_lives = simulated_log_lives()
    for method, in_life in (("Method 1", True), ("Method 2", False)):
        seconds, ratios, lost = measure(log_lives, in_life)
        print(f"\n### {method}\n")
        print(
            "| Solver | 10,000 fits | Times ours | Sum of squares lower, same, higher than ours |"
        )
        print("|---|---|---|---|")
        print(f"| bearinglife, three starts | {TESTS * seconds['ours']:.1f} s | 1 | |")
        for name, values in ratios.items():
            lower, higher = (np.array(values) < 1 - SAME).sum(), (np.array(values) > 1 + SAME).sum()
            print(
                f"| SciPy, {name} | {TESTS * seconds[name]:.0f} s "
                f"| {seconds[name] / seconds['ours']:.0f} "
                f"| {lower}, {len(values) - lower - higher}, {higher} |"
            )
        most = 1 - min(map(min, ratios.values()))
        print(f"\nSciPy's largest gain over ours is {100 * most:.2g} %.", end=" ")
        print(f"Of our {TESTS:,} fits, {lost} did not converge.", flush=True)


if __name__ == "__main__":
    main()

"""Other bounds on the tests of the coverage study. Run `python -m benchmarks.coverage_peers`."""

import argparse
import math
import warnings
from functools import partial

import numpy as np
from scipy.special import gammaincc

from bearinglife.errors import NoFitError
from bearinglife.stats import infer_design, weibull_bounds
from benchmarks.coverage import LEVELS, SHAPE, WEIBULL, WEIBULL_DESIGNS, samples

NO_EXACT_BOUNDS = {"time_truncated", "general"}
DESIGNS = dict(list(WEIBULL_DESIGNS.items())[:6])
true_life = WEIBULL.life


def ours(sample, method="auto"):
    bounds = weibull_bounds(sample, method=method)
    lives, shapes = list(bounds.life[10].values()), list(bounds.shape.values())
    return np.concatenate((true_life(10) < np.array(lives), np.array(shapes) > SHAPE))


def fixed_adjustment(a, g):
    """Conditional bounds with the same a and g for every test, by a plain sum over ln β."""
    shapes = SHAPE * np.exp((np.arange(-400, 600) + 0.5) / 50)

    def judge(sample):
        logs, order = np.log(sample.lives / sample.lives[-1]), sample.failures + g
        sums = np.exp(np.outer(shapes, logs)) @ sample.counts
        log_density = (sample.failures - 1 + a) * np.log(shapes) - order * np.log(sums)
        log_density += shapes * (sample.counts * logs)[sample.failed].sum()
        masses = np.exp(log_density - log_density.max())
        powers = np.minimum(shapes * math.log(sample.lives[-1] / true_life(10)), 100)
        life = masses @ gammaincc(order, -math.log(0.9) * sums * np.exp(powers))
        below = 100 * np.array([life, masses[shapes < SHAPE].sum()]) / masses.sum()
        return (below[:, None] < LEVELS).ravel()

    return judge


def surpyval(method):
    from surpyval import Weibull

    def below(truth, estimate, bound):
        """Asks only for the bounds that can decide, since each one is slow."""
        side = "lower" if truth < estimate else "upper"
        beyond = []
        for tail in (0.1, 0.05):
            if not all(beyond):
                beyond.append(False)
                break
            limit = float(np.ravel(bound(alpha_ci=tail, bound=side, method=method))[0])
            if math.isnan(limit):
                raise NoFitError("The peer gave no bound.")
            beyond.append((truth < limit) == (side == "lower"))
        if side == "lower":
            return [beyond[1], beyond[0], True, True, True]
        return [False, False, False, not beyond[0], not beyond[1]]

    def judge(sample):
        model = Weibull.fit(sample.lives, (~sample.failed).astype(int), sample.counts)
        life = below(true_life(10), model.qf(0.1), lambda **how: model.quantile_cb(0.1, **how))
        shape = below(SHAPE, model.params[1], lambda **how: model.param_cb("beta", **how))
        return np.array(life + shape)

    return judge


def print_row(name, method, judge, design, tests):
    """Returns the verdicts by the number of their test."""
    verdicts = {}
    for number, sample in enumerate(samples(design, tests)):
        try:
            verdicts[number] = judge(sample)
        except NoFitError:
            continue
    shares = 100 * np.mean(list(verdicts.values()), axis=0).reshape(2, -1)
    misses = np.abs(shares - LEVELS)
    cells = [
        name,
        method,
        f"{len(verdicts):,}",
        *(", ".join(f"{share:.1f}" for share in row) for row in shares),
        f"{misses[:, LEVELS != 50].max():.1f}",
        f"{misses[:, LEVELS == 50].max():.1f}",
    ]
    print(f"| {' | '.join(cells)} |", flush=True)
    return verdicts


def print_default_rows(name, design, tests):
    print_row(name, "**bearinglife**", ours, design, tests)
    if {infer_design(s) for s in samples(design, 10)} & NO_EXACT_BOUNDS:
        print_row(name, "a = g = 0", fixed_adjustment(0, 0), design, tests)
        print_row(name, "a = 1, g = ½", fixed_adjustment(1, 0.5), design, tests)


def print_peer_rows(name, design, tests):
    """Returns, for each verdict of the peer's likelihood ratio, whether ours is the same.

    The peer takes a second a test for these bounds, so ours stand in for the larger count.
    """
    with warnings.catch_warnings(action="ignore"):
        print_row(name, "surpyval, Wald", surpyval("wald"), design, tests)
        few = math.ceil(tests / 10)
        theirs = print_row(name, "surpyval, likelihood ratio", surpyval("lr"), design, few)
    by_likelihood = partial(ours, method="likelihood_ratio")
    own = print_row(name, "our likelihood ratio", by_likelihood, design, 4 * tests)
    return [same for number in theirs.keys() & own for same in theirs[number] == own[number]]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--tests", type=int, default=10_000, help="0 leaves our default out")
    parser.add_argument("--peer-tests", type=int, default=500, help="0 leaves surpyval out")
    options = parser.parse_args()
    print(
        "| Design | Bounds | Tests | L10: 5, 10, 50, 90, 95 | Shape: 5, 10, 50, 90, 95 "
        "| Worst miss, tails | Worst miss, 50 |"
    )
    print("|---|---|---:|---|---|---:|---:|")
    agreements = []
    for name, design in DESIGNS.items():
        if options.tests:
            print_default_rows(name, design, options.tests)
        if options.peer_tests:
            agreements += print_peer_rows(name, design, options.peer_tests)
    if agreements:
        share = f"{sum(agreements):,} of {len(agreements):,}"
        print(f"\nOur likelihood-ratio bounds agree with surpyval's on {share} verdicts.")


if __name__ == "__main__":
    main()

"""Do the bounds hold their stated confidence? Run `python -m benchmarks.coverage`.

Simulates tests of a known Weibull population and counts how often the true L10 and the true
shape fall below each bound. Tests with fewer than two failures are drawn again.
"""

import argparse
import math
import warnings
from collections.abc import Callable, Iterator
from functools import partial
from itertools import islice

import numpy as np
from scipy.special import gammaincc

from bearinglife.errors import NoFitError
from bearinglife.stats import Sample, goodness_of_fit, infer_design, weibull_bounds

SHAPE = 1.3
LEVELS = np.array([5, 10, 50, 90, 95])
SEED = 1
NO_EXACT_BOUNDS = {"time_truncated", "general"}
Design = Callable[[np.random.Generator], Sample]


def true_life(percent):
    return (-math.log1p(-percent / 100)) ** (1 / SHAPE)


def suspended_at(lives, stops):
    return Sample.of(np.minimum(lives, stops), lives <= stops)


def stopped_at_failure(tested, failures):
    def draw(generator):
        lives = np.sort(generator.weibull(SHAPE, tested))
        return suspended_at(lives, lives[failures - 1])

    return draw


def sudden_death(groups, size):
    def draw(generator):
        lives = generator.weibull(SHAPE, (groups, size))
        return suspended_at(lives.ravel(), np.repeat(lives.min(axis=1), size))

    return draw


def stopped_at_time(tested, percent):
    return lambda generator: suspended_at(generator.weibull(SHAPE, tested), true_life(percent))


def irregular(tested, longest):
    return lambda generator: suspended_at(
        generator.weibull(SHAPE, tested), generator.uniform(0, longest, tested)
    )


def inspected(tested, inspections, percent):
    times = np.linspace(0, true_life(percent), inspections + 1)

    def draw(generator):
        found = np.searchsorted(times, generator.weibull(SHAPE, tested))
        failed = found <= inspections
        last_good = np.where(failed, times[found - 1], np.nan)
        return Sample.of(times[np.minimum(found, inspections)], failed, last_good=last_good)

    return draw


WITH_PEER: dict[str, Design] = {
    "n 30, stopped at the 6th failure": stopped_at_failure(30, 6),
    "n 10, complete": stopped_at_failure(10, 10),
    "Sudden death, 6 groups of 4": sudden_death(6, 4),
    "n 30, stopped at the true L20": stopped_at_time(30, 20),
    "n 200, stopped at the true L3": stopped_at_time(200, 3),
    "n 30, suspensions uniform to 0.8 η": irregular(30, 0.8),
}
OURS_ONLY: dict[str, Design] = {
    "n 10, stopped at the true L70": stopped_at_time(10, 70),
    "n 24, stopped at the true L50": stopped_at_time(24, 50),
    "n 20, suspensions uniform to 2 η": irregular(20, 2),
    "n 50, suspensions uniform to 0.6 η": irregular(50, 0.6),
    "n 60, stopped at the true L10": stopped_at_time(60, 10),
    "n 60, 8 inspections to the true L60": inspected(60, 8, 60),
}


def samples(design: Design, tests: int) -> Iterator[Sample]:
    generator = np.random.default_rng(SEED)
    drawn = iter(lambda: design(generator), None)
    return islice((sample for sample in drawn if sample.failures >= 2), tests)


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


def print_row(name, method, judge, design, tests, *, with_goodness=False):
    """Returns the verdicts by the number of their test."""
    verdicts, rejections = {}, []
    for number, sample in enumerate(samples(design, tests)):
        try:
            verdicts[number] = judge(sample)
        except NoFitError:
            continue
        # The test of fit is dearer than the bounds on irregular designs, so it gets fewer tests.
        if with_goodness and number < tests // 4 and (goodness := goodness_of_fit(sample)):
            rejections.append(goodness.p_value < 0.05)
    shares = 100 * np.mean(list(verdicts.values()), axis=0).reshape(2, -1)
    misses = np.abs(shares - LEVELS)
    cells = [
        name,
        method,
        f"{len(verdicts):,}",
        *(", ".join(f"{share:.1f}" for share in row) for row in shares),
        f"{misses[:, LEVELS != 50].max():.1f}",
        f"{misses[:, LEVELS == 50].max():.1f}",
        f"{100 * np.mean(rejections):.1f}" if rejections else "",
    ]
    print(f"| {' | '.join(cells)} |", flush=True)
    return verdicts


def print_default_rows(name, design, tests):
    print_row(name, "**bearinglife**", ours, design, tests, with_goodness=True)
    if name in WITH_PEER and {infer_design(s) for s in samples(design, 10)} & NO_EXACT_BOUNDS:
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
        "| Worst miss, tails | Worst miss, 50 | Poor fit, % |"
    )
    print("|---|---|---:|---|---|---:|---:|---:|")
    agreements = []
    for name, design in (WITH_PEER | OURS_ONLY).items():
        if options.tests:
            print_default_rows(name, design, options.tests)
        if options.peer_tests and name in WITH_PEER:
            agreements += print_peer_rows(name, design, options.peer_tests)
    if agreements:
        share = f"{sum(agreements):,} of {len(agreements):,}"
        print(f"\nOur likelihood-ratio bounds agree with surpyval's on {share} verdicts.")


if __name__ == "__main__":
    main()

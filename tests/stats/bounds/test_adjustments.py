"""The adjustments a and g of the conditional bounds, against sums written from their formulas."""

import math

import numpy as np
import pytest
from scipy import stats

from bearinglife.stats import Sample, fit_weibull, goodness_of_fit, lognormal_bounds, weibull_bounds

LEVELS = np.array([5, 10, 50, 90, 95])
K10 = -math.log(0.9)


def shares_below(draw, tests, true_l10, true_shape):
    generator, below = np.random.default_rng(7), []
    for _ in range(tests):
        if (sample := draw(generator)).failures >= 2:
            bounds = weibull_bounds(sample)
            found = [list(bounds.life[10].values()), list(bounds.shape.values())]
            below.append(np.array([[true_l10], [true_shape]]) < found)
    return 100 * np.mean(below, axis=0)


@pytest.mark.parametrize("percent", [0.1, 10, 80])
@pytest.mark.parametrize("suspended", [3, 200])
def test_bounds_of_a_test_stopped_at_a_time_solve_the_documented_integral(percent, suspended):
    sample = Sample.of([11, 25, 37, 62, 80], [1, 1, 1, 1, 0], [1, 1, 1, 1, suspended])
    fit, k = fit_weibull(sample), -math.log1p(-percent / 100)
    log_hazards = fit.shape * np.log(sample.lives / fit.scale)
    weights = sample.counts * np.exp(log_hazards) / 4
    w, middle = weights[-1], weights @ log_hazards
    tau_squared, d = 1 + weights @ (log_hazards - middle) ** 2, math.log(k) - middle
    a, g = w * (2 - w), w * (0.5 - 0.8 * d / (tau_squared + d**2))

    shapes, y = np.exp(np.linspace(-9, 3, 6000)), np.log(sample.lives / 80)
    totals = np.exp(np.outer(shapes, y)) @ sample.counts
    masses = shapes ** (3 + a) * np.exp(shapes * y[:4].sum()) / totals**4
    masses /= masses.sum()
    bounds = weibull_bounds(sample, percentiles=[percent])
    for level, life in bounds.life[percent].items():
        below = masses @ stats.gamma.sf(k * totals * (life / 80) ** -shapes, 4 + g)
        assert 100 * below == pytest.approx(level, abs=0.01)
        assert 100 * masses[shapes < bounds.shape[level]].sum() == pytest.approx(level, abs=0.1)


def test_bounds_hold_their_confidence_far_beyond_the_stop():
    """Few failures among many units, where the percentile's term in g matters most."""
    stop = -math.log(0.97)

    def draw(generator):
        lives = generator.exponential(size=200)
        return Sample.of(np.minimum(lives, stop), lives <= stop)

    assert np.abs(shares_below(draw, 2500, K10, 1) - LEVELS).max() < 3.5


def test_bounds_hold_their_confidence_when_every_unit_entered_late():
    def draw(generator):
        entries = generator.uniform(0, 0.4, 20)
        return Sample.of(entries + generator.exponential(size=20), entry_life=entries)

    assert np.abs(shares_below(draw, 700, K10, 1) - LEVELS).max() < 4.5


def test_poor_fit_holds_its_level_with_irregular_suspensions():
    generator, p_values = np.random.default_rng(0), []
    for _ in range(1200):
        lives, stops = generator.weibull(1.3, 50), generator.uniform(0, 0.6, 50)
        if found := goodness_of_fit(Sample.of(np.minimum(lives, stops), lives <= stops)):
            p_values.append(found.p_value)
    shares = [np.mean(np.less(p_values, level)) for level in (0.05, 0.2)]
    assert shares == [pytest.approx(0.05, abs=0.015), pytest.approx(0.2, abs=0.03)]


def test_two_populations_fail_the_test_of_fit_with_irregular_suspensions():
    generator = np.random.default_rng(0)
    lives, stops = generator.weibull(4, 60) * np.repeat([1, 30], 30), generator.uniform(0, 90, 60)
    assert goodness_of_fit(Sample.of(np.minimum(lives, stops), lives <= stops)).p_value < 0.001


def test_among_countless_late_units_the_shape_has_jeffreys_density():
    # The log lives of the failures then have the density β·e^(βy)/(1 − e^(−βw)) from −w to 0.
    sample = Sample.of([31, 47, 62, 71, 80], [1, 1, 1, 1, 0], [1, 1, 1, 1, 10**8], None, [20] * 5)
    shapes, span = np.linspace(0.005, 30, 3000), math.log(80 / 20)
    information = 1 / shapes**2 - (span / 2 / np.sinh(shapes * span / 2)) ** 2
    masses = (shapes / -np.expm1(-shapes * span)) ** 4 * np.sqrt(information)
    masses *= np.exp(shapes * np.log(sample.lives / 80).sum())
    expected = np.interp(LEVELS / 100, np.cumsum(masses) / masses.sum(), shapes + 0.005)
    assert list(weibull_bounds(sample).shape.values()) == pytest.approx(expected, rel=0.005)


@pytest.mark.parametrize("bounds_of", [weibull_bounds, lognormal_bounds])
def test_the_share_failed_at_the_stop_has_the_median_of_jeffreys_binomial_interval(bounds_of):
    sample = Sample.of([11, 25, 37, 48, 62, 71, 80], [1] * 6 + [0], [1] * 6 + [994])
    percent = 100 * stats.beta.median(6.5, 994.5)
    found = bounds_of(sample, percentiles=[percent], levels=[47.5, 52.5]).life[percent]
    assert found[47.5] < 80 < found[52.5]

import math

import numpy as np
import pytest
from scipy import integrate, optimize, stats

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats import (
    Sample,
    fixed_shape_bounds,
    goodness_of_fit,
    summary_bounds,
    weibull_bounds,
)
from bearinglife.stats._numerics.roots import solve_increasing
from tests.support.inputs import public_data
from tests.support.lives import sample_in, steel_lives

LEVELS = np.array([5, 10, 50, 90, 95])
K10 = -math.log(0.9)
STOPPED_AT_FAILURE = Sample.of([11, 25, 37, 62, 62], [1, 1, 1, 1, 0], [1, 1, 1, 1, 16])
STOPPED_AT_TIME = Sample.of([11, 25, 37, 62, 80], [1, 1, 1, 1, 0], [1, 1, 1, 1, 16])
INSPECTED = Sample.of([10, 20, 30, 30], [1, 1, 1, 0], [2, 5, 4, 9], [0, 10, 20, None])


def assert_bounds(bounds, shapes, l10s, rel):
    assert list(bounds.shape.values()) == pytest.approx(shapes, rel=rel)
    assert list(bounds.life[10].values()) == pytest.approx(l10s, rel=rel)


def test_lieblein_and_zelens_bearings_have_the_known_pivotal_bounds():
    bounds = weibull_bounds(sample_in(public_data("lieblein_zelen_23")), runs=1_000_000)
    assert (bounds.method, bounds.exact) == ("pivotal", True)
    shapes, l10s = [1.495, 1.603, 2.017, 2.479, 2.619], [16.59, 18.76, 26.95, 35.50, 37.96]
    assert_bounds(bounds, shapes, l10s, rel=0.003)


def test_lieblein_and_zelens_bearings_have_the_known_conditional_bounds():
    bounds = weibull_bounds(sample_in(public_data("lieblein_zelen_23")), method="conditional")
    assert bounds.exact
    shapes, l10s = [1.518, 1.624, 2.022, 2.460, 2.591], [16.95, 19.08, 27.01, 35.37, 37.79]
    assert_bounds(bounds, shapes, l10s, rel=0.0005)


def test_mccools_powder_steel_has_the_known_pivotal_bounds():
    bounds = weibull_bounds(Sample.of(steel_lives("pp-m50")), runs=1_000_000)
    shapes, l10s = [1.424, 1.607, 2.345, 3.228, 3.506], [2.228, 2.747, 4.663, 6.573, 7.104]
    assert_bounds(bounds, shapes, l10s, rel=0.004)


@pytest.mark.parametrize("sample", [Sample.of([3, 12]), STOPPED_AT_FAILURE])
def test_conditional_bounds_solve_lawless_integral(sample):
    logs, failures = np.log(sample.lives / sample.lives[-1]), sample.failures

    def total(shape):
        return sample.counts @ np.exp(shape * logs)

    def mean(function, upto=60):
        def term(log_shape):
            shape = math.exp(log_shape)
            density = shape ** (failures - 1) * math.exp(shape * logs[sample.failed].sum())
            return function(shape) * density / total(shape) ** failures

        return integrate.quad(term, -20, math.log(upto), epsabs=0, limit=200)[0]

    bounds = weibull_bounds(sample, method="conditional", levels=[2.5, 50, 99], percentiles=[1])
    whole = mean(lambda _: 1)
    for level, life in bounds.life[1].items():
        ratio = sample.lives[-1] / life

        def below(shape, ratio=ratio):
            hazard = -math.log(0.99) * total(shape) * math.exp(min(shape * math.log(ratio), 99))
            return stats.gamma.sf(hazard, failures)

        assert 100 * mean(below) / whole == pytest.approx(level, abs=0.005)
        share = mean(lambda _: 1, upto=bounds.shape[level]) / whole
        assert 100 * share == pytest.approx(level, abs=0.005)


def test_a_heavily_suspended_test_stopped_at_a_time_has_the_exact_shape_bounds_of_the_limit():
    # Among countless units, β·Σ ln(stop/t) over the r failures has a gamma distribution.
    sample = Sample.of([11, 25, 37, 62, 80], [1, 1, 1, 1, 0], [1, 1, 1, 1, 10**8])
    expected = stats.gamma.ppf(LEVELS / 100, 4) / np.log(80 / sample.lives).sum()
    assert list(weibull_bounds(sample).shape.values()) == pytest.approx(expected, rel=1e-4)


def test_bounds_of_tests_stopped_at_a_time_hold_their_confidence():
    generator, stop, below = np.random.default_rng(7), -math.log(0.8), []
    for lives in generator.exponential(size=(2000, 30)):
        if (lives <= stop).sum() >= 2:
            bounds = weibull_bounds(Sample.of(np.minimum(lives, stop), lives <= stop))
            lives_and_shapes = [list(bounds.life[10].values()), list(bounds.shape.values())]
            below.append(np.array([[K10], [1]]) < lives_and_shapes)
    misses = np.abs(100 * np.mean(below, axis=0) - LEVELS)
    assert (misses <= [3.5, 3.5, 7, 3.5, 3.5]).all()


@pytest.mark.parametrize("sample", [STOPPED_AT_TIME, INSPECTED])
def test_at_a_likelihood_ratio_bound_the_profile_has_fallen_by_half_z_squared(sample):
    def log_likelihood(shape, l10):
        model = stats.weibull_min(shape, scale=l10 / K10 ** (1 / shape))
        terms = np.where(sample.failed, model.logpdf(sample.lives), model.logsf(sample.lives))
        if sample.last_good is not None:
            within = model.sf(sample.last_good) - model.sf(sample.lives)
            terms[sample.failed] = np.log(within[sample.failed])
        return sample.counts @ terms

    def fall(profile, *limits):
        lowest = optimize.minimize_scalar(lambda x: -profile(x), bounds=limits).fun
        return bounds.fit.log_likelihood + lowest

    bounds = weibull_bounds(sample, method="likelihood_ratio", levels=[5, 50, 97.5])
    assert not bounds.exact
    assert bounds.life[10][5] < bounds.life[10][50] == pytest.approx(bounds.fit.l10)
    for level in (5, 97.5):
        shape, l10, half = bounds.shape[level], bounds.life[10][level], stats.norm.ppf(level / 100)
        falls = [
            fall(lambda free, l10=l10: log_likelihood(free, l10), 0.2, 4),
            fall(lambda free, shape=shape: log_likelihood(shape, free), 1, 100),
        ]
        assert falls == pytest.approx([half**2 / 2] * 2, abs=1e-4)


def test_a_likelihood_that_is_steep_far_from_its_top_still_gives_rising_bounds():
    sample = Sample.of(
        [955397367749.6337, 328605102176.8917, 2394694067459.9053, 497357966793.14307],
        [1, 1, 0, 1],
        [1e7, 50, 1, 1],
        [0, 0, None, 492384387125.2116],
    )
    lives = weibull_bounds(sample, percentiles=[0.003, 0.01, 0.03], levels=[95]).life
    assert lives[0.003][95] < lives[0.01][95] < lives[0.03][95]


@pytest.mark.parametrize("start", [-3.0, 0.0, math.log(2), 1.0, 20.0])
def test_a_tiny_step_far_up_an_exponential_is_not_taken_for_a_root(start):
    def capped(points, _):
        value = np.exp(np.minimum(np.exp(points), 200))
        return value - math.exp(2), value * np.exp(points)

    [root] = solve_increasing(capped, np.array([start]), tolerance=1e-7)
    assert root == pytest.approx(math.log(2), abs=1e-9)


@pytest.mark.parametrize(
    ("sample", "options", "method", "exact"),
    [
        (STOPPED_AT_FAILURE, {}, "pivotal", True),
        (STOPPED_AT_FAILURE, {"stopped_at_time": True}, "conditional", False),
        (STOPPED_AT_FAILURE, {"levels": [99.99]}, "conditional", True),
        (Sample.of(np.arange(1, 202)), {}, "conditional", True),
        (Sample.of(np.arange(1, 202)), {"runs": 1000}, "pivotal", True),
        (Sample.of([1, 2, 3], counts=[5, 5, 5]), {}, "pivotal", False),
        (STOPPED_AT_TIME, {}, "conditional", False),
        (INSPECTED, {}, "likelihood_ratio", False),
    ],
)
def test_the_default_bounds_suit_the_design(sample, options, method, exact):
    bounds = weibull_bounds(sample, **options)
    assert (bounds.method, bounds.exact) == (method, exact)


@pytest.mark.parametrize(
    ("sample", "method", "advice"),
    [
        (STOPPED_AT_TIME, "pivotal", "Use bounds conditional"),
        (INSPECTED, "pivotal", "Use bounds likelihood_ratio"),
        (INSPECTED, "conditional", "Use bounds likelihood_ratio"),
    ],
)
def test_bounds_that_do_not_apply_name_those_that_do(sample, method, advice):
    with pytest.raises(NoFitError, match=advice):
        weibull_bounds(sample, method=method)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"levels": [100]}, "levels must lie between 0 and 100"),
        ({"percentiles": [math.nan]}, "percentiles must lie between 0 and 100"),
        ({"percentiles": []}, "at least one value"),
        ({"method": "wald"}, "method must be one of"),
        ({"seed": -1}, "seed not negative"),
        ({"levels": [99.9], "runs": 1000}, "at least 5,000 runs"),
    ],
)
def test_bad_options_are_refused_by_name(options, message):
    with pytest.raises(InputError, match=message):
        weibull_bounds(STOPPED_AT_FAILURE, **options)


@pytest.mark.parametrize("estimate", ["ml", "median_unbiased"])
def test_a_summary_has_the_bounds_of_the_lives_behind_it(estimate):
    full = weibull_bounds(STOPPED_AT_FAILURE)
    raw = estimate == "ml"
    l10, shape = (full.fit.l10, full.fit.shape) if raw else (full.life[10][50], full.shape[50])
    bounds = summary_bounds(20, 4, l10=l10, shape=shape, estimate=estimate)
    assert_bounds(bounds, list(full.shape.values()), list(full.life[10].values()), rel=1e-9)
    assert bounds.fit.scale == pytest.approx(full.fit.scale)


@pytest.mark.parametrize(
    ("sample", "freedoms"), [(STOPPED_AT_FAILURE, 8), (STOPPED_AT_TIME, [10, 10, 9, 8, 8])]
)
def test_a_fixed_shape_has_chi_square_bounds(sample, freedoms):
    total = sample.counts @ sample.lives**1.5
    expected = (K10 * 2 * total / stats.chi2.isf(LEVELS / 100, freedoms)) ** (1 / 1.5)
    bounds = fixed_shape_bounds(sample, 1.5)
    assert list(bounds.life[10].values()) == pytest.approx(expected)
    assert bounds.fit.scale == pytest.approx((total / 4) ** (1 / 1.5))
    assert bounds.exact == (freedoms == 8)


def test_without_failures_the_lower_bound_is_the_life_at_which_all_survive_that_rarely():
    bounds = fixed_shape_bounds(Sample.of([500], [0], [12]), 1.5)
    assert bounds.fit is None
    assert list(bounds.life[10]) == [5, 10]
    for level, l10 in bounds.life[10].items():
        assert 0.9 ** (12 * (500 / l10) ** 1.5) == pytest.approx(level / 100)


def test_a_fixed_shape_fits_a_single_inspection():
    bounds = fixed_shape_bounds(Sample.of([100, 100], [1, 0], [2, 18], [0, None]), 2)
    assert (bounds.method, bounds.fit.l10) == ("likelihood_ratio", pytest.approx(100))
    # At either bound, the binomial likelihood of 2 in 20 has fallen by z²/2.
    shares = 1 - 0.9 ** ((100 / np.array([bounds.life[10][5], bounds.life[10][95]])) ** 2)
    falls = stats.binom.logpmf(2, 20, 0.1) - stats.binom.logpmf(2, 20, shares)
    assert falls == pytest.approx([stats.norm.ppf(0.95) ** 2 / 2] * 2, rel=1e-4)


@pytest.mark.parametrize("failures", [8, 30])
def test_p_values_of_weibull_lives_are_uniform(failures):
    tests = np.sort(np.random.default_rng(0).weibull(2, (400, 30)))
    samples = [Sample.of(np.minimum(t, t[failures - 1]), t <= t[failures - 1]) for t in tests]
    p_values = [goodness_of_fit(sample).p_value for sample in samples]
    assert stats.kstest(p_values, "uniform").pvalue > 0.01


def test_two_separate_populations_fail_the_test_of_fit():
    lives = np.random.default_rng(0).weibull(4, 30) * np.repeat([1, 30], 15)
    assert goodness_of_fit(Sample.of(lives)).p_value < 0.001


@pytest.mark.parametrize("sample", [INSPECTED, Sample.of([1, 2, 3])])
def test_there_is_no_test_of_fit_without_four_timed_failures(sample):
    assert goodness_of_fit(sample) is None

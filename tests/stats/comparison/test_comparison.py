import numpy as np
import pytest
from scipy import optimize, stats

from bearinglife.errors import InputError, NoFitError, TooLargeError
from bearinglife.stats import fit_weibull
from bearinglife.stats._comparison.equality import check_homogeneity, compare_samples
from bearinglife.stats._comparison.joint_fits import NullTests, fit_jointly
from bearinglife.stats._samples.sample import Sample
from tests.support.advanced import WANG_SETTINGS, median_hazards, steel_lives


def stopped(lives, failures):
    lives = np.sort(lives)
    return Sample.of(np.minimum(lives, lives[failures - 1]), np.arange(lives.size) < failures)


def three_designs(generator, scales=(1, 1, 1)):
    first, second, third = (scale * generator.weibull(1.5, 20) for scale in scales)
    groups = Sample.of_first_failures(third.reshape(5, 4).min(axis=1), 4)
    return [Sample.of(first[:8]), stopped(second, 6), groups]


def test_five_steels_give_mccools_statistics():
    found = compare_samples([Sample.of(steel_lives(steel)) for steel in WANG_SETTINGS]).run()
    assert found.shape_ratio.statistic == pytest.approx(1.88, abs=0.005)
    assert found.shape_ratio.critical_values[90] == pytest.approx(2.61, abs=0.05)
    assert not found.shape_ratio.significant
    assert found.common_shape == pytest.approx(2.480, abs=5e-4)
    assert found.equal_l10.statistic == pytest.approx(17.963, abs=5e-4)
    assert found.equal_l10.significant
    assert len(found.ratios) == 10


def test_the_common_shape_fit_is_the_maximum_that_a_general_optimiser_finds():
    samples = three_designs(np.random.default_rng(1), scales=(1, 3, 0.5))

    def cost(point):
        total = 0
        for sample, log_scale in zip(samples, point[1:], strict=True):
            lives = stats.weibull_min(np.exp(point[0]), scale=np.exp(log_scale))
            terms = np.where(sample.failed, lives.logpdf(sample.lives), lives.logsf(sample.lives))
            total -= terms @ sample.counts
        return total

    best = optimize.minimize(cost, np.zeros(4)).x
    fit = fit_jointly(samples).common_shape
    assert [np.log(fit.shapes[0, 0]), *fit.log_scales[0]] == pytest.approx(best, abs=1e-4)


def test_the_simulated_null_matches_tests_that_are_run_unit_by_unit():
    generator = np.random.default_rng(2)
    direct = np.vstack([fit_jointly(three_designs(generator)).statistics for _ in range(500)])
    simulated = NullTests(three_designs(generator)).draw(generator, 5000).statistics
    for column in range(3):
        assert stats.ks_2samp(direct[:, column], simulated[:, column]).pvalue > 0.001


def test_simultaneous_intervals_hold_all_true_ratios_as_often_as_they_say():
    generator, scales, missed = np.random.default_rng(3), np.array([1, 3, 0.5]), []
    for seed in range(200):
        samples = three_designs(generator, scales)
        ratios = compare_samples(samples, significance=20, runs=200, seed=seed).run().ratios
        truths = [(pair.interval, scales[pair.longer] / scales[pair.shorter]) for pair in ratios]
        missed.append(not all(low < truth < high for (low, high), truth in truths))
    # 20 %, give or take three binomial standard errors.
    assert np.mean(missed) == pytest.approx(0.2, abs=0.085)


def test_each_arm_of_a_ratio_is_that_of_the_pivots_of_tests_run_unit_by_unit():
    generator, log_k10 = np.random.default_rng(6), np.log(-np.log(0.9))
    samples = [Sample.of(9 * generator.weibull(1.2, 8)), stopped(generator.weibull(2, 20), 10)]
    fits, errors = [fit_weibull(sample) for sample in samples], []
    for own, units, failures in zip(fits, (8, 20), (8, 10), strict=True):
        repeats = [
            fit_weibull(stopped(row, failures)) for row in generator.weibull(1, (2000, units))
        ]
        errors.append(np.array([r.shape * (np.log(r.l10) - log_k10) / own.shape for r in repeats]))
    logs = np.log(fits[0].l10 / fits[1].l10) - np.subtract.outer(*errors).ravel()
    (pair,) = compare_samples(samples, significance=20).run().ratios
    assert (pair.longer, pair.estimate) == (0, pytest.approx(fits[0].l10 / fits[1].l10))
    expected = pytest.approx(np.percentile(logs, [10, 90]), abs=0.1 * logs.std())
    assert np.log(pair.interval) == expected
    assert np.log([pair.bounds[10], pair.bounds[90]]) == expected


def test_intervals_for_three_like_tests_are_wider_than_for_one_pair_as_in_tukeys_test():
    lives = median_hazards(60)
    found = compare_samples([Sample.of(scale * lives) for scale in (1, 2, 4)], runs=4000).run()
    tukey = stats.studentized_range.ppf(0.95, 3, np.inf) / np.sqrt(2) / stats.norm.ppf(0.95)
    for pair in [*found.ratios, *found.common_shape_ratios]:
        arm = tukey * np.log(pair.bounds[95] / pair.bounds[5]) / 2
        arms = np.log(np.divide(pair.interval, pair.estimate))
        assert arms == pytest.approx([-arm, arm], rel=0.08)


def test_the_leading_ratio_holds_where_unequal_shapes_go_undetected():
    generator, below = np.random.default_rng(7), []
    for seed in range(200):
        hazards = generator.standard_exponential((2, 10)) / -np.log(0.9)
        samples = [Sample.of(hazards[0]), Sample.of(hazards[1] ** 0.5)]
        (pair,) = compare_samples(samples, runs=100, seed=seed).run().ratios
        low, high = pair.bounds[10], pair.bounds[90]
        below.append([low > 1, high > 1] if pair.longer == 0 else [high < 1, low < 1])
    # Three binomial standard errors. At a common shape, the first share is above a half.
    assert np.mean(below, axis=0) == pytest.approx([0.1, 0.9], abs=0.064)


def test_the_bounds_at_a_common_shape_hold_their_levels():
    generator, below = np.random.default_rng(8), []
    for seed in range(150):
        found = compare_samples(three_designs(generator), significance=5, runs=100, seed=seed).run()
        if found.common_shape_bounds:
            l10 = (-np.log(0.9)) ** (1 / 1.5)
            pairs = ((1.5, found.common_shape_bounds), (l10, found.common_shape_l10[0]))
            below.append([truth < bounds[q] for truth, bounds in pairs for q in (10, 90)])
    assert np.mean(below, axis=0) == pytest.approx([0.1, 0.9] * 2, abs=0.07)


def test_a_pair_is_significant_just_when_its_interval_excludes_one():
    generator, verdicts = np.random.default_rng(4), set()
    for seed in range(20):
        samples = three_designs(generator, scales=(1, 2, 4))
        for pair in compare_samples(samples, runs=199, seed=seed).run().ratios:
            assert pair.significant == (pair.interval[0] > 1 or pair.interval[1] < 1)
            verdicts.add(pair.significant)
    assert verdicts == {True, False}


def test_different_shapes_leave_no_common_shape_bounds():
    generator = np.random.default_rng(5)
    samples = [Sample.of(generator.weibull(shape, 30)) for shape in (1, 5)]
    found = compare_samples(samples, runs=1000).run()
    assert found.equal_shapes.significant
    assert (found.common_shape_bounds, found.common_shape_l10) == ({}, [{}, {}])
    # L10 is 0.105 at shape 1 and 0.638 at shape 5.
    assert found.ratios[0].interval[0] < 0.638 / 0.105 < found.ratios[0].interval[1]


def test_a_test_does_not_differ_from_itself():
    sample = Sample.of(steel_lives("PP M50"))
    found = compare_samples([sample, sample], runs=1000).run()
    assert (found.equal_shapes.p_value, found.equal_l10.p_value) == (1, 1)
    assert found.ratios[0].estimate == pytest.approx(1)


def test_homogeneity_passes_over_tests_without_a_shape():
    steel, one_failure = Sample.of(steel_lives("PP M50")), Sample.of([1, 2], [1, 0])
    assert check_homogeneity([steel, one_failure]).run() is None


def test_what_cannot_be_compared_is_refused():
    steel = Sample.of(steel_lives("PP M50"))
    with pytest.raises(InputError, match="at least two"):
        compare_samples([steel])
    with pytest.raises(NoFitError, match="at least 2 failures"):
        compare_samples([steel, Sample.of([1, 2], [1, 0])])
    with pytest.raises(InputError, match="5,000 runs"):
        compare_samples([steel, steel], significance=0.1, runs=1000)
    with pytest.raises(TooLargeError):
        compare_samples([steel, steel], runs=10_000_000)

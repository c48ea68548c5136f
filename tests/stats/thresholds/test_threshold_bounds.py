import numpy as np
import pytest

from bearinglife.errors import NoFitError
from bearinglife.stats import Sample, threshold_bounds, weibull_bounds
from tests.support.advanced import median_hazards, run_in_parts

K1, K10 = -np.log([0.99, 0.9])


@pytest.mark.parametrize(("threshold", "groups", "size"), [(0.5, 30, 1), (0.5, 5, 4), (0, 30, 1)])
def test_the_truth_lies_below_each_bound_as_often_as_its_level_says(threshold, groups, size):
    """With the threshold taken as known, the 20 % bound of L1 fails in about half of the tests."""
    generator, below, levels = np.random.default_rng(0), [], (20, 80)

    def life(hazard):
        return threshold + (hazard / K10) ** (1 / 1.3)

    for seed in range(200):
        firsts = life(generator.standard_exponential((groups, size))).min(axis=1)
        sample = Sample.of_first_failures(firsts, size) if size > 1 else Sample.of(firsts)
        bounds = threshold_bounds(sample, percentiles=(1, 10), levels=levels, runs=100, seed=seed)
        found = bounds.run()
        pairs = [(life(K1), found.life[1]), (life(K10), found.life[10]), (1.3, found.shape)]
        pairs += [(threshold, found.threshold)] if threshold else []
        pairs += [(life(1) - threshold, found.scale)] if size == 1 else []
        below.append([truth < bounds[level] for truth, bounds in pairs for level in levels])
    # Three binomial standard errors.
    assert 100 * np.mean(below, axis=0) == pytest.approx(levels * len(pairs), abs=8.5)


def test_a_large_exponential_test_has_the_textbook_bounds_of_its_threshold():
    """At shape 1, the gap from the threshold to the first failure is exponential with mean η/n."""
    lives = 10 + 1000 * median_hazards(1000)
    found = threshold_bounds(Sample.of(lives), runs=2000).run()
    gaps = [lives[0] - found.threshold[level] for level in (10, 50)]
    assert gaps == pytest.approx(-np.log([0.1, 0.5]), rel=0.12)


def test_without_a_sign_of_a_threshold_the_limits_are_two_parameter_bounds_at_a_fifth_of_the_risk():
    concave = Sample.of([10, 60, 75, 85, 90, 95, 98, 100])
    found = threshold_bounds(concave, percentiles=[1]).run()
    plain = weibull_bounds(concave, percentiles=[1], levels=(2, 98))
    assert np.log(found.life[1][10]) == pytest.approx(np.log(plain.life[1][2]), abs=0.15)
    assert found.shape[90] == pytest.approx(plain.shape[98], rel=0.02)


@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_lives_scale_with_the_unit_however_the_job_is_split(unit):
    lives, failed = np.array([3, 20, 41, 44, 52, 70, 95, 95]), [0, 0, 1, 1, 1, 1, 1, 0]
    plain = threshold_bounds(Sample.of(lives, failed)).run()
    scaled = run_in_parts(threshold_bounds(Sample.of(unit * lives, failed)), 2)
    assert scaled.shape == pytest.approx(plain.shape, rel=1e-4)
    assert scaled.life[10] == pytest.approx({q: unit * v for q, v in plain.life[10].items()}, 1e-4)


def test_awkward_tests_give_ordered_finite_bounds():
    generator = np.random.default_rng(1)
    for case in range(40):
        shape, threshold = generator.choice([0.2, 1, 40]), generator.choice([0, 1, 1e6])
        lives = threshold + generator.weibull(shape, 8 + case % 5)
        failed = np.arange(lives.size) >= case % 4
        sample = Sample.of(lives, failed, np.where(failed, 1, generator.choice([1, 1000])))
        found = threshold_bounds(sample, percentiles=(0.01, 10, 99.9), runs=100).run()
        for bounds in (found.shape, found.scale, *found.life.values()):
            assert list(bounds.values()) == sorted(bounds.values())
            assert 0 < bounds[5] < bounds[95] * (1 + 1e-9) < np.inf
        assert 0 <= found.threshold[5] <= found.threshold[95] <= lives[failed].min()


def test_three_failures_say_nothing_about_a_threshold():
    with pytest.raises(NoFitError, match="4 or more different lives"):
        threshold_bounds(Sample.of([1, 2, 4]))

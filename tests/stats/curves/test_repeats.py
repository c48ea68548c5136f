import numpy as np
import pytest

from bearinglife.stats import Sample, fit_rank_regression
from bearinglife.stats._curves.schedule import Schedule


def test_units_suspended_between_failures_keep_the_risk_that_they_ran():
    sample = Sample.of([1, 2, 3, 4, 5, 7], [0, 1, 0, 1, 0, 1], [3, 1, 5, 1, 2, 1])
    leaving = Schedule.of(sample, shape=1.7).leaving
    assert leaving @ np.array([2, 4, 7]) ** 1.7 == pytest.approx(sample.counts @ sample.lives**1.7)


def test_a_test_stopped_at_a_time_is_repeated_with_half_a_failure_more_of_risk():
    schedule = Schedule.of(Sample.of([1, 2, 3], [1, 1, 0], [1, 1, 18]))
    total_hazards = np.exp(schedule.draw(np.random.default_rng(0), 20_000)) @ schedule.leaving
    assert total_hazards.mean() == pytest.approx(2.5, rel=0.02)


def test_the_stated_monte_carlo_error_is_the_scatter_between_seeds():
    fit = fit_rank_regression(Sample.of([120, 180, 260, 310, 450, 470, 600]))
    found = [fit.bounds(runs=1000, seed=seed).run() for seed in range(100)]
    for level in (10, 90):
        scatter = np.std(np.log([each.life[10][level] for each in found]))
        stated = np.mean([each.life_error[10][level] for each in found])
        assert stated == pytest.approx(scatter, rel=0.25)

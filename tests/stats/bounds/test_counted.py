"""Long simulations count their draws in bins, and must agree with sorting them."""

import numpy as np
import pytest

from bearinglife.stats import Sample, weibull_analysis
from bearinglife.stats._bounds.pivots import draw_pivots
from bearinglife.stats._samples.designs import truncated_weights

LEVELS = np.array([0.1, 5, 50, 95, 99.9])


@pytest.mark.parametrize(("tested", "failures"), [(2, 2), (30, 6), (10**8, 5), (40, 40)])
def test_counted_bounds_are_those_of_the_sorted_draws(tested, failures):
    lives, runs = np.arange(1.0, failures + 1) + 100, 300_001
    sample = Sample.of(lives)
    if tested > failures:
        counts = [1] * failures + [tested - failures]
        sample = Sample.of([*lives, lives[-1]], np.arange(failures + 1) < failures, counts)
    found = weibull_analysis(sample, levels=LEVELS.tolist(), runs=runs).run()

    v, u = draw_pivots(truncated_weights(tested, failures), runs, seed=0).T
    u10 = u + np.log(-np.log(0.9)) * (1 - v)
    shapes = found.fitted_shape / np.quantile(v, 1 - LEVELS / 100)
    log_l10 = (
        np.log(found.fitted_life[10]) - np.quantile(u10, 1 - LEVELS / 100) / found.fitted_shape
    )
    for counted, by_sorting, errors in (
        (found.shape, np.log(shapes), found.shape_errors),
        (found.life[10], log_l10, found.l10_errors),
    ):
        gaps = np.abs(np.log(list(counted.values())) - by_sorting)
        assert (gaps < np.array(list(errors.values()))).all()


def test_the_monte_carlo_error_falls_as_the_root_of_the_runs():
    sample = Sample.of([3, 5, 8, 13, 21])
    few, many = (weibull_analysis(sample, runs=runs).run() for runs in (100_000, 900_000))
    for level, error in many.l10_errors.items():
        assert 3 * error == pytest.approx(few.l10_errors[level], rel=0.2)


def test_the_blocks_of_ten_million_runs_hand_over_a_few_megabytes():
    simulation = weibull_analysis(Sample.of([3, 5, 8, 13, 21]), runs=10_000_000)
    assert simulation.blocks * simulation.simulate(simulation.blocks - 1).nbytes < 10e6

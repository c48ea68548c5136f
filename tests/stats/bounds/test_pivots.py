from itertools import pairwise

import numpy as np
import pytest
from scipy import optimize, stats

from bearinglife.stats import Sample, fit_weibull
from bearinglife.stats._bounds.pivotal import SmallerDesign, _order_statistics
from bearinglife.stats._bounds.pivots import (
    SimulatedDesign,
    draw_pivots,
    expected_ecl,
    life_pivots,
    pivot_simulation,
)
from bearinglife.stats._numerics.simulation import block_generator
from bearinglife.stats._samples.designs import leaving_weights, truncated_weights

DESIGNS = {
    "two failures": [1, 29],
    "30, 6": truncated_weights(30, 6),
    "complete": truncated_weights(23, 23),
    "5321, 13": truncated_weights(5321, 13),
    "sudden death": [4] * 6,
    "lopsided": [10**6, 1, 1, 1, 1],
    "a billion units": truncated_weights(10**9, 4),
    "many failures": truncated_weights(2000, 900),
}
LEVELS = [0.05, 0.1, 0.5, 0.9, 0.95]


def pivots_by_brent(times, weights):
    logs = np.log(times.astype(float) / times[-1])

    def profile(shape):
        terms = weights * np.exp(shape * logs)
        return terms @ logs / terms.sum() - 1 / shape - logs.mean()

    shape = optimize.brentq(profile, 1e-3, 1e9)
    return shape, np.log(weights @ np.exp(shape * logs) / logs.size) + shape * np.log(times[-1])


@pytest.mark.parametrize("name", DESIGNS)
def test_each_simulated_fit_agrees_with_a_plain_root_finder(name):
    design = SimulatedDesign(DESIGNS[name])
    times = design.failure_times(design.variates(block_generator(0, 0), 200))
    expected = np.array([pivots_by_brent(run, design.weights) for run in times.T])
    found = design.pivots(times)
    np.testing.assert_allclose(found[:, 0], expected[:, 0], rtol=1e-4)
    np.testing.assert_allclose(found[:, 1], expected[:, 1], rtol=1e-4, atol=1e-4)


@pytest.mark.parametrize("name", ["30, 6", "complete", "5321, 13", "a billion units"])
def test_single_precision_does_not_move_the_quantiles(name):
    single, double = SimulatedDesign(DESIGNS[name]), SimulatedDesign(DESIGNS[name], double=True)
    variates = single.variates(block_generator(0, 0), 20_000)
    assert variates.dtype == np.float32
    exact = double.pivots(double.failure_times(variates.astype(np.float64)))
    fast = single.pivots(single.failure_times(variates))
    tails = [0.001, *LEVELS, 0.999]
    np.testing.assert_allclose(
        np.quantile(fast, tails, axis=0), np.quantile(exact, tails, axis=0), rtol=1e-4, atol=1e-5
    )


def test_the_fast_variates_are_unit_exponential():
    variates = SimulatedDesign([1] * 5).variates(block_generator(0, 0), 40_001).ravel()
    assert variates.min() > 0
    assert stats.kstest(variates, "expon").pvalue > 0.01


def test_drawing_only_the_failures_equals_testing_every_unit():
    lives = np.random.default_rng(0).exponential(size=(1500, 6, 4)).min(axis=2)
    fits = [fit_weibull(Sample.of_first_failures(firsts, 4)) for firsts in lives]
    pivots = draw_pivots([4] * 6, 50_000, seed=0)
    assert stats.ks_2samp([fit.shape for fit in fits], pivots[:, 0]).pvalue > 0.01
    u_10 = [fit.shape * np.log(fit.l10 / -np.log(0.9)) for fit in fits]
    assert stats.ks_2samp(u_10, life_pivots(pivots, 10)).pvalue > 0.01


def test_five_groups_of_four_have_the_pivots_of_morariu_and_zaharia():
    pivots = draw_pivots([4] * 5, 1_000_000, seed=0)
    draws = np.column_stack((pivots, life_pivots(pivots, 10)))
    np.testing.assert_allclose(draws.mean(axis=0), [1.442, -0.676, 0.319], atol=0.005)
    np.testing.assert_allclose(np.median(draws, axis=0), [1.243, -0.348, 0.135], atol=0.005)
    np.testing.assert_allclose(
        np.quantile(draws, [0.025, 0.975], axis=0),
        [[0.618, -3.97, -1.155], [3.45, 0.671, 2.88]],
        rtol=0.01,
    )


@pytest.mark.parametrize(
    ("tested", "failures", "mean"),
    [(30, 6, 6.4), (30, 30, 38.5), (100, 50, 75.8), (200, 100, 94.1)],
)
def test_a_correct_model_can_expect_the_known_ecl(tested, failures, mean):
    pivots = draw_pivots(truncated_weights(tested, failures), 500_000, seed=0)
    assert expected_ecl(pivots) == pytest.approx(mean, abs=0.5)


@pytest.mark.parametrize("cuts", [(0, 7), (0, 1, 7), (0, 3, 3, 6, 7), range(8)])
def test_any_split_into_parts_gives_the_same_draws(cuts):
    weights = truncated_weights(30, 6)
    # Each part has a simulation of its own, as on another worker, and the last runs first.
    spans = list(pairwise(cuts))[::-1]
    parts = [pivot_simulation(weights, 50_000, 3).rows(*span) for span in spans][::-1]
    joined = np.concatenate([part for part in parts if part.size])
    np.testing.assert_array_equal(joined, draw_pivots(weights, 50_000, 3))


def test_no_two_blocks_or_seeds_share_draws():
    draws = [pivot_simulation([1, 1, 1], 10**5, seed).rows(0, 3)[:, 0] for seed in (0, 1)]
    assert np.unique(draws).size == np.size(draws)


def test_a_scaled_design_has_nearly_the_quantiles_of_the_full_one():
    full = draw_pivots(truncated_weights(4000, 800), 20_000, seed=0)
    scaled = SmallerDesign.truncated(4000, 800).pivots(20_000, seed=1)
    gap = np.quantile(scaled, LEVELS, axis=0) - np.quantile(full, LEVELS, axis=0)
    assert (np.abs(gap) < 0.08 * full.std(axis=0)).all()


@pytest.mark.parametrize("arrange", [np.copy, np.sort, np.round])
def test_sorting_only_the_tails_finds_the_same_order_statistics(arrange):
    draws = arrange(np.random.default_rng(0).normal(size=50_000))
    ranks = np.array([0, 2500, 2501, 47_499, 49_999])
    np.testing.assert_array_equal(_order_statistics(draws, ranks), np.sort(draws)[ranks])


@pytest.mark.parametrize(
    ("sample", "weights"),
    [
        (Sample.of([1, 2, 2]), [1, 1, 1]),
        (Sample.of([1, 2, 2], [1, 1, 0], [1, 2, 7]), [1, 1, 8]),
        (Sample.of_first_failures([1, 2, 2], 4), [4, 4, 4]),
        (Sample.of([1, 1, 2, 3, 3], [1, 0, 1, 1, 0], [1, 2, 1, 1, 5]), [3, 1, 6]),
    ],
)
def test_weights_count_the_units_that_leave_at_each_failure(sample, weights):
    assert leaving_weights(sample).tolist() == weights

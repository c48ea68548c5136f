import numpy as np
import pytest
from scipy.optimize import elementwise

from bearinglife.stats import LifeTestDesign, plan_outlook


def fitted_shapes_and_l10s(tested, failures, shape, runs):
    """Of whole simulated tests whose true L10 is 1, by a solver that the library does not use."""
    lives = np.sort(np.random.default_rng(4).weibull(shape, (runs, tested)))
    lives = np.minimum(lives, lives[:, [failures - 1]]) / (-np.log(0.9)) ** (1 / shape)
    longest = lives[:, -1]
    logs = np.log(lives / longest[:, None])

    def profile(shapes, run):
        own = logs[run.astype(int)]
        powers = np.exp(shapes[:, None] * own)
        return (powers * own).sum(1) / powers.sum(1) - 1 / shapes - own[:, :failures].mean(1)

    shapes = elementwise.find_root(profile, (0.05, 200), args=(np.arange(runs),)).x
    totals = np.exp(shapes[:, None] * logs).sum(axis=1)
    return shapes, longest * (-np.log(0.9) * totals / failures) ** (1 / shapes)


def test_half_and_nine_tenths_of_tests_give_narrower_bounds_than_stated():
    shapes, l10s = fitted_shapes_and_l10s(20, 8, 1.5, 20_000)
    low, high = np.quantile(shapes * np.log(l10s), [0.05, 0.95])
    ratios = np.exp((high - low) / shapes)
    outlook = plan_outlook(LifeTestDesign(20, 8), shape=1.5).run()
    assert (ratios < outlook.bound_ratio).mean() == pytest.approx(0.5, abs=0.03)
    assert (ratios < outlook.bound_ratio_90).mean() == pytest.approx(0.9, abs=0.015)

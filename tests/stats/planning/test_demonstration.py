import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

from bearinglife.errors import InputError
from bearinglife.stats import plan_demonstration


def test_minitabs_example_of_the_scale():
    percentile = 100 * (1 - math.exp(-1))
    plan = plan_demonstration(1000, percentile=percentile, confidence=95, shape=1.3, tested=3)
    assert plan.test_time == pytest.approx(998.906, abs=0.001)


@pytest.mark.parametrize(
    ("test_time", "shape", "tested"), [(1000, 1, 45), (1000, 3, 45), (1500, 1, 30), (1500, 3, 14)]
)
def test_abernethys_case_study_of_l5(test_time, shape, tested):
    assert plan_demonstration(1000, percentile=5, shape=shape, test_time=test_time).tested == tested


@given(
    st.integers(0, 8),
    st.integers(1, 500),
    st.floats(0.5, 6),
    st.floats(0.1, 70),
    st.floats(50, 99.9),
)
def test_the_time_and_the_bearings_lead_to_each_other(failures, more, shape, percent, confidence):
    given = {"shape": shape, "percentile": percent, "confidence": confidence, "failures": failures}
    time = plan_demonstration(7, tested=failures + more, **given).test_time
    failing = 1 - (1 - percent / 100) ** ((time / 7) ** shape)
    assert binom.cdf(failures, failures + more, failing) == pytest.approx(1 - confidence / 100)
    assert plan_demonstration(7, test_time=time, **given).tested == failures + more
    assert plan_demonstration(7, test_time=0.9999 * time, **given).tested == failures + more + 1


def test_the_chance_to_pass_is_that_of_simulated_tests():
    plan = plan_demonstration(1000, percentile=5, shape=1.5, failures=2, tested=12)
    lives = np.random.default_rng(2).weibull(1.5, (40_000, 12)) / (-math.log(0.95)) ** (1 / 1.5)
    for ratio, chance in ((2, plan.chance_to_pass(2)), (plan.life_ratio_to_pass(0.9), 0.9)):
        passed = (1000 * ratio * lives < plan.test_time).sum(axis=1) <= 2
        assert passed.mean() == pytest.approx(chance, abs=0.008)
    assert np.quantile(1000 * lives, 0.1) == pytest.approx(plan.required_l10, rel=0.01)


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({}, "either"),
        ({"tested": 3, "test_time": 5}, "either"),
        ({"tested": 3, "failures": 3}, "above failures"),
        ({"test_time": 1e-9}, "more than"),
        ({"tested": 3, "confidence": 100}, "confidence"),
    ],
)
def test_an_impossible_demonstration_is_refused(given, cause):
    with pytest.raises(InputError, match=cause):
        plan_demonstration(1000, shape=2, **given)

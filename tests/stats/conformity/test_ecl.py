import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearinglife.errors import InputError
from bearinglife.stats import conformity, ecl_ceiling, ecl_scores

FIRST_TEST = {"l10_10": 71.14, "l10_50": 100, "shape_50": 1.87, "shape_90": 2.36}
WEAK_TEST = {"l10_10": 10, "l10_50": 100, "shape_50": 1.5, "shape_90": 3}


@pytest.mark.parametrize(
    ("shape_90", "l10_10", "shape_50", "expected"),
    [
        (2.36, 71.14, 1.87, (12.98, 6.71, 74.12)),
        (2.38, 46.7, 1.56, (31.57, 7.17, 0)),
        (0.79, 31.35, 0.63, (19.82, 8.75, 51.84)),
    ],
)
def test_the_papers_three_tests_have_their_scores(shape_90, l10_10, shape_50, expected):
    found = conformity(80, l10_10=l10_10, l10_50=100, shape_50=shape_50, shape_90=shape_90)
    assert (found.p1, found.p2, found.ecl) == pytest.approx(expected, abs=0.005)


def test_a_weak_test_has_ceiling_zero_and_no_best_life():
    found = conformity(100, **WEAK_TEST)
    assert (found.ecl, found.ceiling, found.best_l10) == (0, 0, None)


@given(st.floats(0.2, 1), st.floats(0.3, 6), st.floats(1, 2.5))
def test_the_ceiling_is_reached_and_never_passed(low_life, shape, shape_ratio):
    bounds = {"l10_10": low_life, "l10_50": 1, "shape_50": shape, "shape_90": shape * shape_ratio}
    top, best = ecl_ceiling(**bounds)
    assert ecl_scores(best, **bounds)[0] == pytest.approx(top, abs=1e-9)
    assert ecl_scores(np.geomspace(1e-3, 20, 20_000), **bounds)[0].max() <= top + 1e-5


def test_many_tests_at_once_have_the_ceilings_of_each_alone():
    tops, _ = ecl_ceiling(**{name: [FIRST_TEST[name], WEAK_TEST[name]] for name in FIRST_TEST})
    assert tops.tolist() == [conformity(1, **FIRST_TEST).ceiling, 0]


@pytest.mark.parametrize(("life", "risk"), [(1e-300, 0), (1e300, 100)])
def test_an_absurd_life_scores_zero_without_overflow(life, risk):
    found = conformity(life, **FIRST_TEST)
    assert (found.ecl, found.p1, found.p2) == (0, risk, risk)


@pytest.mark.parametrize("life", [0, -1, math.nan, math.inf])
def test_a_calculated_life_must_be_positive_and_finite(life):
    with pytest.raises(InputError, match="calculated_l10"):
        conformity(life, **FIRST_TEST)

"""The figures beside a fit's bounds: its expected ECL, and the levels of its warnings."""

import numpy as np
import pytest
from scipy import stats

from tests.support.lives import failed, fit_rows, suspended, warning_codes

SIX = failed(120, 180, 260, 300, 410, 520)


def test_a_test_stopped_at_a_time_expects_the_ecl_of_as_many_units_and_failures():
    # 30 units stopped at the 6th failure expect 6.4, and 30 that all fail expect 38.5.
    assert fit_rows(SIX + suspended(600, count=24)).expected_ecl == pytest.approx(6.4, abs=0.3)
    all_fail = fit_rows(failed(*range(1, 31)), bounds="conditional")
    assert all_fail.expected_ecl == pytest.approx(38.5, abs=0.7)


def test_a_fixed_shape_expects_the_mean_ecl_of_its_chi_square_bounds():
    totals = np.random.default_rng(0).gamma(6, size=200_000)
    p1, p2 = (100 * (1 - 0.9 ** (stats.gamma.ppf(share, 6) / totals)) for share in (0.9, 0.5))
    ecls = np.maximum(np.clip(10 * (25 - p1), 0, 100) + np.clip(20 * (p2 - 3), 0, 100) - 100, 0)
    assert fit_rows(SIX, shape=2).expected_ecl == pytest.approx(ecls.mean(), abs=0.3)


def test_poor_fit_is_raised_below_five_percent_and_only_then():
    results = [
        fit_rows(failed(*range(10, 16), *range(gap, gap + 6)), bounds="conditional")
        for gap in range(16, 30)
    ]
    p_values = [result.goodness_of_fit.p_value for result in results]
    assert any(0.02 < p < 0.05 for p in p_values)
    assert any(0.05 < p < 0.12 for p in p_values)
    assert ["poor_fit" in warning_codes(r) for r in results] == [p < 0.05 for p in p_values]


@pytest.mark.parametrize(("level", "contradicted"), [(99.3, False), (99.7, True)])
def test_a_fixed_shape_is_contradicted_beyond_the_two_sided_99_percent(level, contradicted):
    shape = fit_rows(SIX, bounds="likelihood_ratio", levels=[level]).shape[str(level)]
    assert ("shape_contradicted" in warning_codes(fit_rows(SIX, shape=shape))) == contradicted

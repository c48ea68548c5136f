"""Units that were first watched part-way through their lives."""

import numpy as np
import pytest
from scipy import optimize, stats

from bearinglife.errors import InputError, NoFitError
from bearinglife.fits.methods import METHODS
from bearinglife.stats import Sample, fit_weibull, fixed_shape_bounds, weibull_bounds
from tests.support.inputs import ROOT, csv_rows
from tests.support.lives import failed, fit_rows, suspended, warning_codes

LIVES = np.array([31.0, 44, 52, 58, 63, 71, 80, 95, 60, 100])
FAILED = np.arange(10) < 8
ENTRIES = np.array([0.0, 20, 40, 10, 50, 0, 60, 70, 30, 80])
ROWS = [
    (failed if broke else suspended)(life, entry_life=entry)[0]
    for life, broke, entry in zip(LIVES, FAILED, ENTRIES, strict=True)
]


def log_likelihood(shape, scale, last_good=None):
    law = stats.weibull_min(shape, scale=scale)
    terms = np.where(FAILED, law.logpdf(LIVES), law.logsf(LIVES))
    if last_good is not None:
        terms[FAILED] = np.log(law.cdf(LIVES) - law.cdf(last_good))[FAILED]
    return (terms - law.logsf(ENTRIES)).sum()


@pytest.mark.parametrize(
    "last_good", [None, np.where(FAILED, np.maximum(LIVES - 15, ENTRIES), np.nan)]
)
def test_the_fit_is_the_top_of_the_truncated_likelihood(last_good):
    top = optimize.minimize(
        lambda logs: -log_likelihood(*np.exp(logs), last_good),
        [1, 4],
        method="Nelder-Mead",
        options={"xatol": 1e-8, "fatol": 1e-12},
    )
    fit = fit_weibull(Sample.of(LIVES, FAILED, last_good=last_good, entry_life=ENTRIES))
    assert [fit.shape, fit.scale] == pytest.approx(np.exp(top.x), rel=1e-5)
    assert fit.log_likelihood == pytest.approx(-top.fun)


def test_likelihood_ratio_bounds_lie_where_the_truncated_profile_has_fallen():
    found = weibull_bounds(Sample.of(LIVES, FAILED, entry_life=ENTRIES), method="likelihood_ratio")
    for level in (5, 95):
        l10 = found.life[10][level]
        profile = optimize.minimize_scalar(
            lambda shape, l10=l10: -log_likelihood(shape, l10 / (-np.log(0.9)) ** (1 / shape)),
            bounds=(0.1, 20),
        )
        fall = found.fit.log_likelihood + profile.fun
        assert 2 * fall == pytest.approx(stats.norm.ppf(0.95) ** 2, rel=1e-3)


def test_a_fixed_shape_counts_only_the_watched_part_of_each_life():
    found = fixed_shape_bounds(Sample.of(LIVES, FAILED, entry_life=ENTRIES), 2)
    total = (LIVES**2 - ENTRIES**2).sum()
    assert found.fit.scale == pytest.approx(np.sqrt(total / 8))
    lower = np.sqrt(-np.log(0.9) * 2 * total / stats.chi2.ppf(0.95, 18))
    assert found.life[10][5] == pytest.approx(lower)


def test_circuit_breakers_give_the_reference_fit():
    path = ROOT.parent / "shared" / "reported" / "late_entry.csv"
    if not path.exists():
        pytest.skip("RTE's circuit breakers are not beside this checkout")
    rows = [(row["time"], row["event"], row["entry"]) for row in csv_rows(path)]
    lives, events, entries = np.array(rows, dtype=float).T
    fit = fit_weibull(Sample.of(lives, events, entry_life=entries))
    assert fit.shape == pytest.approx(3.0275, abs=5e-5)
    assert fit.l10 == pytest.approx(42.07, abs=0.005)
    assert fit_weibull(Sample.of(lives, events)).l10 == pytest.approx(48.0, abs=0.05)


def test_the_result_says_so_and_is_not_exact():
    result = fit_rows(ROWS)
    assert (result.design, result.exact) == ("late_entry", False)
    assert "late_entry" in warning_codes(result)
    assert result.estimate.shape == fit_weibull(Sample.of(LIVES, FAILED, entry_life=ENTRIES)).shape


def test_an_entry_at_zero_is_no_late_entry():
    assert fit_rows(failed(3, 5, 8, entry_life=0)) == fit_rows(failed(3, 5, 8))


def test_failures_that_differ_only_in_their_entry_are_still_tied():
    rows = [failed(life, entry_life=entry)[0] for life in (10, 20) for entry in (1, 2, 3)]
    assert "tied_failures" in warning_codes(fit_rows(rows))


@pytest.mark.parametrize("method", [name for name, each in METHODS.items() if not each.late_entry])
def test_other_methods_refuse_it(method):
    with pytest.raises(NoFitError) as refusal:
        fit_rows(ROWS, method=method)
    assert refusal.value.code == "late_entry_not_supported"


def test_a_rate_that_falls_too_fast_has_no_fit():
    sample = Sample.of([101, 102, 103, 5000], [1, 1, 1, 0], [1, 1, 1, 20], entry_life=[100] * 4)
    with pytest.raises(NoFitError, match="entered late"):
        fit_weibull(sample)


@pytest.mark.parametrize("entry", [-1, 5, 6, np.inf])
def test_an_entry_outside_the_life_is_refused(entry):
    with pytest.raises(InputError, match=r"entry_life\[1\]"):
        Sample.of([3, 5], entry_life=[0, entry])

"""Failure modes that count as suspensions, and tests that are still running."""

import pytest

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.cli.fit_text import print_fit
from bearinglife.fits.compute import fit
from bearinglife.fits.schemas import FitRequest
from tests.support.lives import failed, fit_rows, suspended, warning_codes

SPALLS = failed(200, 340, failure_mode="IR spall") + failed(410, 520, failure_mode="ir  Spall")
CAGES = failed(50, failure_mode="Cage wear") + failed(90, failure_mode="cage  WEAR", count=2)


def fit_campaign(rows, request=None, **fields):
    return fit(LifeData(key="test", observations=rows, **fields), request or FitRequest())


def test_censored_modes_count_as_suspensions_whatever_their_spelling(capsys):
    result = fit_campaign(SPALLS + CAGES, censored_modes=["CAGE wear"])
    by_hand = fit_rows(SPALLS + suspended(50, 90, 90))
    assert (result.l10, result.failures, result.exact) == (by_hand.l10, 4, False)
    assert (result.censored_modes, result.censored_failures) == (["CAGE wear"], 3)
    assert "censored_modes" in warning_codes(result)
    assert "mixed_failure_modes" not in warning_codes(result)
    print_fit(result)
    assert "Counted as suspensions: CAGE wear (3 units)" in capsys.readouterr().out


def test_a_censored_mode_that_no_failure_has_is_stated_and_changes_nothing():
    result = fit_campaign(SPALLS, censored_modes=["cage"])
    assert (result.l10, result.exact) == (fit_rows(SPALLS).l10, True)
    assert "no failure has such a mode" in result.warnings[0].message


def test_a_censored_mode_can_be_fitted_by_name():
    request = FitRequest(failure_mode="cage wear")
    result = fit_campaign(SPALLS + CAGES, request, censored_modes=["Cage wear"])
    assert (result.failures, result.censored_modes) == (3, [])


@pytest.mark.parametrize("now", [520, 600])
@pytest.mark.parametrize("declared", [None, "complete", "failure_truncated", "time_truncated"])
def test_a_running_test_says_so_and_is_never_exact(now, declared, capsys):
    result = fit_campaign(SPALLS + suspended(now, count=16, running=True), design=declared)
    assert (result.design, result.running, result.exact) == ("running", 16, False)
    assert "test_running" in warning_codes(result)
    print_fit(result)
    assert "running, 16 units on the rig" in capsys.readouterr().out

import math

import numpy as np
import pytest

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.errors import InputError, NoFitError
from bearinglife.fits.compute import fit
from bearinglife.fits.schemas import FitRequest
from bearinglife.stats import Sample, competing_modes, weibull_bounds
from tests.support.lives import failed, fit_rows, suspended, warning_codes

CAGES = failed(20, 130, failure_mode="Cage") + failed(420, failure_mode="cage ")
SPALLS = failed(310, 380, 470, 530, failure_mode="IR spall")
ROWS = CAGES + SPALLS + suspended(600, count=5)


def test_each_mode_has_the_fit_that_it_has_alone():
    result = fit_rows(ROWS, method="competing_modes")
    assert [(mode.mode, mode.failures) for mode in result.modes] == [("Cage", 3), ("IR spall", 4)]
    for mode in result.modes:
        alone = fit_rows(ROWS, failure_mode=mode.mode)
        assert mode.estimate == alone.estimate
        assert mode.l10 == pytest.approx(alone.l10, rel=1e-4)
        assert mode.shape == pytest.approx(alone.shape, rel=1e-3)
    assert "mixed_failure_modes" not in warning_codes(result)


def test_at_the_combined_life_the_survivals_of_the_modes_multiply():
    result = fit_rows(ROWS, method="competing_modes")
    for point in result.curve:
        hazard = sum((point.life / m.estimate.scale) ** m.estimate.shape for m in result.modes)
        assert -100 * math.expm1(-hazard) == pytest.approx(point.percent, rel=1e-6)
        assert point.lower < point.life < point.upper


def test_a_mode_that_acts_far_later_leaves_the_early_bounds_to_the_other():
    lives = [*range(10, 130, 10), *range(1000, 1012)]
    early = Sample.of(lives, np.arange(24) < 12)
    found = competing_modes({"early": early, "late": Sample.of(lives, np.arange(24) >= 12)})
    assert found.life[10] == pytest.approx(weibull_bounds(early).life[10], rel=0.02)


def test_with_many_failures_the_combined_bounds_are_those_of_the_delta_method():
    # Two like modes: the sum of their fits varies as one fit to all the failures does.
    generator = np.random.default_rng(0)
    lives, first = generator.weibull(2, 2000), generator.random(2000) < 0.5
    found = competing_modes({"a": Sample.of(lives, first), "b": Sample.of(lives, ~first)})
    assert found.life[10] == pytest.approx(weibull_bounds(Sample.of(lives)).life[10], rel=0.002)


def test_the_median_of_the_combined_life_is_not_pulled_down_by_adding_skewed_hazards():
    """Of three like modes, it should be about that of one fit to all the failures."""
    generator, below = np.random.default_rng(0), []
    for _ in range(100):
        lives, modes = generator.exponential(size=15), np.arange(15) % 3
        found = competing_modes({str(m): Sample.of(lives, modes == m) for m in range(3)})
        below.append(math.log(found.life[10][50] / weibull_bounds(Sample.of(lives)).life[10][50]))
    assert np.median(below) == pytest.approx(0, abs=0.08)


def test_a_mode_with_one_failure_takes_the_shape_of_all_and_says_so():
    rows = ROWS + failed(250)
    result = fit_rows(rows, method="competing_modes")
    assert (result.modes[-1].mode, result.modes[-1].shape) == ("no mode given", {})
    assert result.modes[-1].estimate.shape == fit_rows(rows).estimate.shape
    assert "mode_shape_assumed" in warning_codes(result)


def test_censored_modes_do_not_compete():
    rows = ROWS + failed(50, 70, failure_mode="Rig fault")
    data = LifeData(key="test", observations=rows, censored_modes=["rig fault"])
    by_hand = fit_rows(ROWS + suspended(50, 70), method="competing_modes")
    result = fit(data, FitRequest(method="competing_modes"))
    assert (result.modes, result.l10) == (by_hand.modes, by_hand.l10)


def test_late_entry_enters_each_mode():
    rows = ROWS + suspended(900, entry_life=800, count=4)
    [cage, _] = fit_rows(rows, method="competing_modes").modes
    assert cage.estimate == fit_rows(rows, failure_mode="cage").estimate


@pytest.mark.parametrize(
    ("rows", "code"),
    [
        (SPALLS, "too_few_modes"),
        (ROWS + failed(700, last_good=650, failure_mode="cage"), "not_applicable"),
        ([failed(n, failure_mode=str(n))[0] for n in range(1, 14)], "too_many_modes"),
    ],
)
def test_data_without_competing_modes_are_refused(rows, code):
    with pytest.raises(NoFitError) as refusal:
        fit_rows(rows, method="competing_modes")
    assert refusal.value.code == code


def test_one_named_mode_cannot_compete():
    with pytest.raises(InputError, match="fits every mode"):
        fit_rows(ROWS, method="competing_modes", failure_mode="cage")

import numpy as np
import pytest
from scipy import optimize, stats

from bearinglife.errors import NoFitError
from bearinglife.fits.compute import fit
from bearinglife.fits.schemas import FitRequest
from tests.support.advanced import (
    NO_WANG_SOLUTION,
    campaign,
    median_hazards,
    wang_lives,
    warning_codes,
)
from tests.support.inputs import CASES, csv_rows

K10 = -np.log(0.9)


def weibull3(data, **options):
    return fit(data, FitRequest(method="weibull3", **options))


@pytest.fixture(scope="module")
def morariu():
    """The paper prints no lives, so these are five with its γ, β̂ and η̂_s."""
    pattern = np.array([1.0, 2, 3, 4, 5])
    shape, _, scale = stats.weibull_min.fit(pattern, floc=0)
    firsts = 63.759 + 157.909 * (pattern / scale) ** (shape / 1.817)
    options = {"threshold": 63.759, "group_size": 4, "levels": [2.5, 97.5], "runs": 1_000_000}
    return weibull3(campaign("lm11949", firsts), **options)


def test_morariu_and_zaharias_example_has_their_estimates(morariu):
    estimate = morariu.estimate
    assert (estimate.shape, estimate.l10) == pytest.approx((1.817, 161.9), rel=3e-4)
    assert estimate.scale == pytest.approx(157.909 * 4 ** (1 / 1.817), rel=1e-4)
    assert (morariu.design, morariu.tested, morariu.exact) == ("sudden_death", 20, False)


def test_five_groups_of_four_have_the_recomputed_pivots(morariu):
    raw, mean = morariu.estimate, morariu.details["mean_unbiased"]

    def pivots(name):
        bounds = getattr(morariu, name)
        return np.array([mean[name], bounds["97.5"], bounds["50"], bounds["2.5"]])

    v = raw.shape / pivots("shape")
    s = raw.shape * np.log(raw.scale / pivots("scale"))
    q = raw.shape * np.log((raw.l10 - raw.threshold) / (pivots("l10") - raw.threshold))
    assert v == pytest.approx([1.442, 0.618, 1.243, 3.45], rel=0.007)
    assert s == pytest.approx([-0.676, -3.97, -0.348, 0.671], rel=0.007, abs=0.012)
    assert q == pytest.approx([0.319, -1.155, 0.135, 2.88], rel=0.007, abs=0.012)
    assert morariu.details["median_unbiased"]["shape"] == morariu.shape["50"]


def test_the_bounds_apply_to_the_life_beyond_the_threshold(morariu):
    """The paper's 10,000 runs put its q at 3.038, against 2.88: hence 3 % on the lower bound."""
    bounds = [morariu.l10[level] for level in ("2.5", "50", "97.5")]
    assert bounds == pytest.approx([82.2, 155.1, 248.5], rel=0.03)
    assert min(point.lower for point in morariu.curve) > 63.759


def test_lives_on_a_three_parameter_curve_give_its_threshold():
    result = weibull3(campaign("exact", 40 + 100 * median_hazards(12) ** (1 / 1.5)))
    assert result.estimate.threshold == pytest.approx(40, rel=1e-5)
    assert result.details["correlation"] == pytest.approx(1)
    assert {"threshold_taken_as_known", "three_parameters_small_sample"} <= warning_codes(result)
    assert result.goodness_of_fit is None


def test_an_estimated_threshold_widens_the_bounds_and_the_published_ones_stay_in_the_details():
    data = campaign("exact", 40 + 100 * median_hazards(12) ** (1 / 1.5))
    result = weibull3(data, percentiles=[1])
    known = weibull3(data, percentiles=[1], threshold=result.estimate.threshold)
    published = result.details["morariu_zaharia"]
    assert (published["l10"], published["l1"]) == (known.l10, known.percentiles["1"].bounds)
    assert result.percentiles["1"].bounds["5"] < 40 < published["l1"]["5"]
    assert result.details["threshold_bounds"]["10"] < 40 < result.details["threshold_bounds"]["90"]
    (at_l10,) = (point for point in result.curve if point.percent == 10)
    assert (at_l10.lower, at_l10.upper) == (result.l10["5"], result.l10["95"])
    assert (result.bounds, result.exact) == ("simulated", False)


def test_wangs_automatic_fit_falls_back_to_two_parameters_and_says_so():
    data = campaign("concave", NO_WANG_SOLUTION)
    result = fit(data, FitRequest(method="moments", calculated_l10=1))
    shape, _, scale = stats.weibull_min.fit(NO_WANG_SOLUTION, floc=0)
    assert (result.estimate.shape, result.estimate.scale) == pytest.approx((shape, scale), rel=1e-4)
    assert (result.estimate.threshold, result.details["nominal_life"]) == (0, 20)
    assert (result.l10, result.conformity) == (fit(data, FitRequest()).l10, None)
    assert "two_parameter_fallback" in warning_codes(result)
    assert "observation_changed" not in warning_codes(result)


def test_the_threshold_of_sudden_death_maximises_the_correlation():
    firsts, heights = np.array([101.0, 140, 175, 250, 370]), np.log(median_hazards(5))
    best = optimize.minimize_scalar(
        lambda gamma: -stats.pearsonr(np.log(firsts - gamma), heights)[0], bounds=(0, 100)
    )
    estimate = weibull3(campaign("groups", firsts), group_size=4).estimate
    shape, _, scale = stats.weibull_min.fit(firsts - best.x, floc=0)
    assert estimate.threshold == pytest.approx(best.x, rel=1e-4)
    l10 = best.x + scale * (4 * K10) ** (1 / shape)
    assert (estimate.shape, estimate.l10) == pytest.approx((shape, l10), rel=1e-3)


def test_four_points_fit_two_parameters_and_three_are_flagged():
    lives = [float(row["life"]) for row in csv_rows(CASES / "three_param_four_points.csv")]
    plain = fit(campaign("four", lives), FitRequest()).estimate
    assert (plain.shape, plain.scale) == pytest.approx((6.684485, 697.4550), rel=1e-6)
    assert "three_parameters_small_sample" in warning_codes(weibull3(campaign("four", lives)))


@pytest.mark.parametrize(
    ("lives", "code"),
    [
        ([10, 90, 95, 98, 100], "threshold_diverges"),
        (100 * median_hazards(8) ** 0.5 - 20, "threshold_at_zero"),
    ],
)
def test_a_threshold_below_zero_gives_the_two_parameter_fit_and_says_why(lives, code):
    data = campaign("concave", lives)
    result = weibull3(data)
    assert result.estimate.threshold == 0
    plain = fit(data, FitRequest())
    assert result.estimate.l10 == plain.estimate.l10
    assert result.details["morariu_zaharia"]["l10"] == plain.l10
    assert 0 < result.l10["5"] < plain.l10["5"]
    assert code in warning_codes(result)


def test_a_threshold_close_to_the_first_failure_is_flagged():
    result = weibull3(campaign("close", 100 + 100 * median_hazards(10) ** 2))
    assert "threshold_near_first_failure" in warning_codes(result)


@pytest.mark.parametrize(
    ("lives", "options", "code"),
    [
        ([1, 1 + 2e-10, 1 + 1e-8, 1.0001, 1e6], {}, "threshold_at_first_failure"),
        ([1, 2, 4], {}, "too_few_failures"),
        ([5, 6, 8, 12], {"threshold": 5}, "threshold_too_high"),
    ],
)
def test_a_threshold_that_cannot_be_is_refused(lives, options, code):
    with pytest.raises(NoFitError) as refusal:
        weibull3(campaign("odd", lives), **options)
    assert refusal.value.code == code


def test_units_suspended_before_the_threshold_change_no_estimate():
    failures = [120, 150, 200, 260, 400]
    with_early = weibull3(campaign("early", failures, [20, 90, 400]), threshold=100)
    assert (
        with_early.estimate == weibull3(campaign("late", failures, [400]), threshold=100).estimate
    )


def test_wangs_method_says_what_it_changed_and_never_gives_an_ecl():
    options = {"threshold": 2.9359, "nominal_life": 16.5, "calculated_l10": 3}
    result = fit(campaign("cevm", wang_lives("CEVM M50")), FitRequest(method="moments", **options))
    assert result.estimate.l10 == pytest.approx(2.9359 + 3.7341 * K10 ** (1 / 1.0319), rel=1e-4)
    assert (result.details["replaced_life"], result.details["nominal_life"]) == (12.75, 16.5)
    assert (result.conformity, result.l10, result.bounds) == (None, {}, "none")
    assert {"observation_changed", "ecl_not_defined"} <= warning_codes(result)
    assert "moments_disagree" not in warning_codes(result)


@pytest.mark.parametrize(("steel", "longest"), [("CEVM M50", 12.75), ("PP T15", 13.41)])
def test_given_settings_that_miss_wangs_aim_are_flagged(steel, longest):
    request = FitRequest(method="moments", threshold=0, nominal_life=longest)
    assert "moments_disagree" in warning_codes(fit(campaign(steel, wang_lives(steel)), request))

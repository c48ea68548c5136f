import json

import numpy as np
import pytest
from scipy import stats

from bearinglife.errors import BearinglifeError, InputError, NoFitError
from bearinglife.fits.compute import fit, prepare_fit
from bearinglife.fits.schemas import FitRequest
from tests.support.advanced import (
    campaign,
    median_hazards,
    rosemann_life,
    run_in_parts,
    steel_lives,
    warning_codes,
)
from tests.support.commands import run_command

METHODS = ["weibull3", "moments", "rank_regression", "rosemann", "houpert"]


def bent(size):
    return campaign("bent", rosemann_life(median_hazards(size), 3))


def test_rank_regression_is_least_squares_in_either_direction():
    lives = steel_lives("PP M50")
    heights, logs = np.log(median_hazards(10)), np.log(lives)
    first, second = (
        fit(campaign("pp", lives), FitRequest(method="rank_regression", estimator=name, runs=100))
        for name in ("method1", "method2")
    )
    line = stats.linregress(heights, logs)
    assert first.estimate.shape == pytest.approx(1 / line.slope)
    assert first.estimate.scale == pytest.approx(np.exp(line.intercept))
    line = stats.linregress(logs, heights)
    assert second.estimate.shape == pytest.approx(line.slope)
    assert second.estimate.scale == pytest.approx(np.exp(-line.intercept / line.slope))
    assert first.details["correlation"] == pytest.approx(line.rvalue)
    # The first of ten has the rank 1 − (1 − P)^(1/10).
    rank = first.details["ranks"][0]
    expected = [100 * (1 - (1 - level) ** 0.1) for level in (0.05, 0.5, 0.95)]
    assert [rank["lower_percent"], rank["percent"], rank["upper_percent"]] == pytest.approx(
        expected
    )


def test_rank_regression_bounds_are_the_pivots_of_tests_run_unit_by_unit():
    lives = np.sort(np.random.default_rng(0).standard_exponential((40_000, 30)))[:, :6]
    slopes, intercepts = np.polyfit(np.log(median_hazards(30)[:6]), np.log(lives).T, 1)
    log_k10 = np.log(-np.log(0.9))
    u = np.percentile((intercepts + (slopes - 1) * log_k10) / slopes, [95, 50, 5])
    v = np.percentile(1 / slopes, [95, 50, 5])
    data = campaign("stopped", lives[0], [lives[0, -1]] * 24)
    result = fit(data, FitRequest(method="rank_regression", calculated_l10=0.1))
    raw, levels = result.estimate, ("5", "50", "95")
    assert [raw.shape / result.shape[q] for q in levels] == pytest.approx(v, rel=0.02)
    assert [raw.shape * np.log(raw.l10 / result.l10[q]) for q in levels] == pytest.approx(
        u, abs=0.04
    )
    assert (result.bounds, result.exact) == ("pivotal", True)
    assert result.conformity is not None


def test_rank_regression_of_a_test_stopped_at_a_time_is_not_exact():
    data = campaign("timed", [1, 2, 3, 5], [8] * 10)
    result = fit(data, FitRequest(method="rank_regression", runs=1000))
    assert (result.bounds, result.exact) == ("simulated", False)
    with pytest.raises(NoFitError, match="Use bounds auto"):
        fit(data, FitRequest(method="rank_regression", bounds="pivotal"))


@pytest.mark.parametrize(("method", "size"), [("rosemann", 310), ("houpert", 450)])
def test_a_long_fit_is_the_same_however_it_is_split(method, size):
    request = FitRequest(method=method, runs=100, seed=3)
    result = fit(bent(size), request)
    assert run_in_parts(prepare_fit(bent(size), request), 3) == result
    assert (result.runs, result.exact, result.details["not_converged"]) == (100, False, 0)
    assert result.l10["5"] < 1 < result.l10["95"]


def test_the_seed_moves_the_bounds_but_not_the_estimate():
    first, second = (fit(bent(40), FitRequest(method="houpert", runs=200, seed=s)) for s in (1, 2))
    assert first.estimate == second.estimate
    assert first.l10 != second.l10


def test_a_small_test_is_warned_against_trusting_l0_and_c():
    result = fit(bent(30), FitRequest(method="rosemann", runs=100, calculated_l10=1))
    expected = {"l0_c_trade_off", "three_parameters_small_sample", "bend_not_significant"}
    assert expected | {"ecl_not_defined"} <= warning_codes(result)
    assert (result.details["l0"], result.details["c"]) == pytest.approx((0.2, 3), rel=1e-3)
    assert result.conformity is None


@pytest.mark.parametrize(
    ("method", "size", "curve", "code"),
    [
        ("rosemann", 30, {"c": 2, "l0": 10}, "bend_among_long_lives"),
        ("rosemann", 30, {"c": 300, "l0": 0.99}, "exponent_at_limit"),
        ("houpert", 400, {"c": 100, "l0": 0.5}, "slope_at_limit"),
        ("houpert", 30, {"c": 3}, "few_tail_failures"),
        ("houpert", 30, {"c": 3}, "three_parameters_small_sample"),
    ],
)
def test_a_bend_that_cannot_be_read_as_usual_is_flagged(method, size, curve, code):
    data = campaign("odd", rosemann_life(median_hazards(size), **curve))
    assert code in warning_codes(fit(data, FitRequest(method=method, runs=100)))


@pytest.mark.parametrize(("method", "name"), [("rosemann", "l0"), ("houpert", "crossing_percent")])
def test_a_straight_plot_has_no_bend_to_report(method, name):
    result = fit(campaign("line", median_hazards(20) ** 0.5), FitRequest(method=method, runs=100))
    assert result.details[name] is None
    assert result.estimate.shape == pytest.approx(2, rel=1e-3)
    assert "no_bend" in warning_codes(result)


@pytest.mark.parametrize("method", ["rank_regression", "weibull3"])
def test_an_approximate_life_beyond_the_last_failure_is_flagged(method):
    data = campaign("timed", [1, 2, 3, 5], [8] * 10)
    reached, beyond = (
        fit(data, FitRequest(method=method, percentiles=[p], runs=100)) for p in (20, 50)
    )
    assert warning_codes(beyond) - warning_codes(reached) == {"beyond_the_data"}


def test_a_large_test_is_told_below_which_share_its_bounds_are_unsound():
    result = fit(bent(400), FitRequest(method="houpert", runs=100))
    messages = {warning.code: warning.message for warning in result.warnings}
    # The fifth of 400 has a median rank of about 4.67/400.
    assert messages["beyond_the_data"].startswith("Below 1.2 % failed")
    assert "bounds_of_nonlinear_fit" in messages


def test_a_level_too_extreme_for_the_runs_is_refused():
    with pytest.raises(InputError, match="50,000 runs"):
        fit(bent(30), FitRequest(method="houpert", levels=[0.01]))


@pytest.mark.parametrize("method", METHODS)
def test_summaries_and_inspection_data_are_sent_to_weibull2(method):
    summary = {"tested": 30, "failures": 8, "l10": 5, "shape": 1.2, "estimate": "ml"}
    rows = [{"life": life, "last_good": life - 1, "status": "failure"} for life in range(2, 12)]
    for data in (campaign("s", [], summary=summary), campaign("i", [], observations=rows)):
        with pytest.raises(NoFitError, match="weibull2"):
            fit(data, FitRequest(method=method))


@pytest.mark.parametrize("method", METHODS)
def test_awkward_tests_give_ordered_finite_bounds_or_a_refusal(method):
    generator, fitted = np.random.default_rng(1), 0
    for case in range(5):
        shape, unit = generator.choice([0.3, 1, 30]), generator.choice([1e-9, 1, 1e12])
        lives = np.array([float(f"{x:.3g}") for x in unit * generator.weibull(shape, 5 + 2 * case)])
        suspended = generator.permutation(lives)[: case % 3] * generator.uniform(0.5, 2)
        try:
            result = fit(campaign("odd", lives, suspended), FitRequest(method=method, runs=100))
        except BearinglifeError:
            continue
        fitted += 1
        for values in (result.shape.values(), result.l10.values(), [p.life for p in result.curve]):
            assert list(values) == sorted(values)
    assert fitted


def test_the_command_line_runs_a_four_parameter_fit(tmp_path):
    path = tmp_path / "lives.csv"
    path.write_text("life\n" + "\n".join(map(str, rosemann_life(median_hazards(30), 3))))
    options = ["--method", "rosemann", "--estimator", "method1", "--runs", 100, "--json"]
    details = json.loads(run_command("fit", path, *options).stdout)["details"]
    assert (details["estimator"], details["c"]) == ("method1", pytest.approx(3, rel=1e-3))


def test_band_never_turns_back_to_shorter_lives():
    curve = fit(campaign("steel", steel_lives("PP M50")), FitRequest(method="rosemann")).curve
    for side in ("lower", "upper"):
        lives = [getattr(point, side) for point in curve]
        assert lives == sorted(lives)
    assert all(point.lower <= point.upper for point in curve)

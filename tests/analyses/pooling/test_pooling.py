import numpy as np
import pytest

from bearinglife.analyses.pooling.compute import prepare_pooling
from bearinglife.analyses.pooling.schemas import PoolingRequest
from bearinglife.errors import InputError, NoFitError, TooLargeError
from bearinglife.schemas.common import parse
from tests.support.advanced import (
    NO_WANG_SOLUTION,
    WANG_SETTINGS,
    campaign,
    houpert_life,
    median_hazards,
    run_in_parts,
    steel_lives,
    wang_lives,
    warning_codes,
)
from tests.support.inputs import csv_rows, public_data

PP_M50 = np.array(steel_lives("PP M50"))


def pool(campaigns, predicted=None, **options):
    request = PoolingRequest(**{"runs": 200} | options)
    return prepare_pooling(campaigns, request, predicted or {}).run()


def sudden_death(count, unit=1.0):
    firsts = houpert_life(np.random.default_rng(0).standard_exponential((count, 6, 4))).min(axis=2)
    return [campaign(f"c{i}", row * unit**i, group_size=4) for i, row in enumerate(firsts)]


def test_relative_lives_bound_the_true_ratio_however_the_job_is_split():
    simulation = prepare_pooling(sudden_death(100), PoolingRequest(runs=200), {})
    result = simulation.run()
    assert run_in_parts(simulation, 5) == result
    assert (result.method, result.tested, result.failures) == ("relative_lives", 2400, 600)
    assert result.l01_over_l10.bounds["5"] < 0.056 < result.l01_over_l10.bounds["95"]
    assert result.shape["5"] < 1 < result.shape["95"]
    assert result.points[0].percent == pytest.approx(2.888e-2, abs=5e-6)
    assert "L15.91" in result.life_axis


def test_relative_lives_ignore_each_campaigns_own_scale():
    plain, scaled = pool(sudden_death(15)), pool(sudden_death(15, unit=3))
    assert scaled.l01_over_l10.bounds == pytest.approx(plain.l01_over_l10.bounds)
    assert "beyond_the_data" in warning_codes(plain)


def test_relative_lives_keep_the_commonest_group_size():
    others = [campaign("fives", PP_M50, group_size=5), campaign("timed", PP_M50, [20])]
    result = pool([*others, *sudden_death(15)])
    assert [each.campaign for each in result.excluded] == ["fives", "timed"]
    assert result.details["group_size"] == 4


def test_too_small_a_pool_of_relative_lives_points_to_the_other_method():
    with pytest.raises(NoFitError, match="predicted life"):
        pool(sudden_death(3))


def test_lives_over_their_predictions_are_fitted_as_one_sample():
    """McCool's PP M50 (β̂ 2.5881, L̂10 5.0554), dealt out to two campaigns on other scales."""
    halves = [campaign("a", 10 * PP_M50[::2]), campaign("b", 0.1 * PP_M50[1::2], life_unit="mrev")]
    result = pool([*halves, campaign("unpredicted", PP_M50)], {"a": 10, "b": 0.1}, model="own")
    assert (result.estimate.shape, result.estimate.l10) == pytest.approx((2.5881, 5.0554), rel=1e-4)
    assert result.l10["5"] < result.l10["50"] < result.estimate.l10 < result.l10["95"]
    assert (result.exact, result.equal_l10.significant) == (True, False)
    assert [each.reference_life for each in result.campaigns] == [10, 0.1]
    assert [each.campaign for each in result.excluded] == ["unpredicted"]


def test_a_campaign_without_failures_lengthens_the_pooled_life():
    failed, survived = campaign("failed", PP_M50), campaign("survived", [], [15] * 10)
    result = pool([failed, survived], {"failed": 1, "survived": 1}, model="own")
    assert result.estimate.l10 > 5.0554
    assert (result.tested, result.exact, result.campaigns[1].shape) == (20, False, None)
    assert "agreement_not_tested" in warning_codes(result)


def test_a_campaign_that_survived_a_failure_mode_stays_in_its_pool():
    def failed_by(key, mode):
        rows = [{"life": life, "status": "failure", "failure_mode": mode} for life in PP_M50]
        return campaign(key, [], observations=rows)

    campaigns = [failed_by("a", "ring"), failed_by("b", "ball"), failed_by("unknown", None)]
    result = pool(campaigns, {"a": 1, "b": 1, "unknown": 1}, model="own", failure_mode="ring")
    assert (result.tested, result.failures) == (20, 10)
    # The same lives twice over keep the shape and halve the hazard.
    assert result.estimate.l10 == pytest.approx(5.0554 * 2 ** (1 / 2.5881), rel=1e-4)
    assert [each.campaign for each in result.excluded] == ["unknown"]


def test_censored_modes_running_tests_and_late_entry_are_never_passed_over():
    rows = [{"life": life, "status": "failure", "failure_mode": "cage"} for life in PP_M50]
    on_rig = [{"life": life, "status": "suspension", "running": True} for life in PP_M50]
    campaigns = [
        campaign("failed", PP_M50),
        campaign("censored", [], observations=rows, censored_modes=["cage"]),
        campaign("on-rig", [], observations=on_rig),
        campaign("late", [], observations=[row | {"entry_life": 1} for row in rows]),
    ]
    result = pool(campaigns, {each.key: 1 for each in campaigns}, model="own")
    # The same lives three times over keep the shape, and divide the hazard by three.
    assert result.estimate.l10 == pytest.approx(5.0554 * 3 ** (1 / 2.5881), rel=1e-4)
    assert {"censored_modes", "test_running"} <= warning_codes(result)
    assert [each.campaign for each in result.excluded] == ["late"]


def test_the_bounds_of_a_pool_are_the_conditional_ones_of_all_its_lives():
    """Lieblein and Zelen's 23 have conditional 5 % and 95 % bounds of 16.95 and 37.79 on L10."""
    lives = [float(row["life"]) for row in csv_rows(public_data("lieblein_zelen_23"))]
    halves = [campaign("a", lives[::2]), campaign("b", lives[1::2])]
    result = pool(halves, {"a": 1, "b": 1}, model="own")
    assert (result.l10["5"], result.l10["95"]) == pytest.approx((16.95, 37.79), abs=0.01)
    assert (result.shape["5"], result.shape["95"]) == pytest.approx((1.518, 2.591), abs=0.001)


def test_a_campaign_without_wangs_solution_enters_his_pool_as_tested():
    concave = campaign("concave", NO_WANG_SOLUTION)
    result = pool([concave, campaign("steel", wang_lives("CEVM M50"))], method="moments")
    assert (result.campaigns[0].threshold, result.campaigns[0].nominal_life) == (0, 20)
    assert "two_parameter_fallback" in warning_codes(result)


def test_too_much_work_is_refused():
    with pytest.raises(TooLargeError, match="at most 200 campaigns"):
        pool([campaign(f"c{number}", [1]) for number in range(201)], method="moments")


@pytest.mark.parametrize(
    ("power", "predicted", "code"), [(1, 20, "lives_differ"), (0.2, 1, "shapes_differ")]
)
def test_campaigns_that_do_not_come_together_are_flagged(power, predicted, code):
    campaigns = [campaign("a", median_hazards(20)), campaign("b", median_hazards(20) ** power)]
    result = pool(campaigns, {"a": 1, "b": predicted}, model="own")
    assert warning_codes(result) == {code}
    assert not result.exact
    assert result.warnings[0].message in result.conclusion


def test_wangs_five_steels_pool_to_a_shape_of_1_047():
    steels = [campaign(steel, wang_lives(steel)) for steel in WANG_SETTINGS]
    thresholds, nominal_lives = (
        {each.key: value for each, value in zip(steels, values, strict=True)}
        for values in zip(*WANG_SETTINGS.values(), strict=True)
    )
    result = pool(steels, method="moments", thresholds=thresholds, nominal_lives=nominal_lives)
    assert (result.failures, result.estimate.shape) == (45, pytest.approx(1.047, abs=5e-4))
    assert (result.shape, result.l10) == ({}, {})
    assert warning_codes(result) == {"observation_changed"}
    with pytest.raises(InputError, match="thresholds: other is not among"):
        pool(steels, method="moments", thresholds={"other": 1})


@pytest.mark.parametrize(
    "options",
    [{"method": "predicted_life"}, {"method": "moments", "model": "m"}, {"thresholds": {"a": 1}}],
)
def test_options_of_another_method_are_refused(options):
    with pytest.raises(InputError, match="method"):
        parse(PoolingRequest, options)

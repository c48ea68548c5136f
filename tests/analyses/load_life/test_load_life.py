import numpy as np
import pytest
from scipy import stats

from bearinglife.analyses.load_life.compute import prepare_load_life
from bearinglife.analyses.load_life.schemas import LoadLifeRequest
from bearinglife.errors import NoFitError
from bearinglife.plots.load_life import load_life_plot
from tests.support.advanced import campaign, median_hazards, warning_codes
from tests.support.inputs import csv_rows, public_data

LIVES = 100 * median_hazards(8) ** 0.5
BALL = {"bearing_type": "deep_groove_ball"}


def loaded(load, suspensions=(), *, key=None, unit=1, conditions=None, **fields):
    """Made-up lives that fall as the cube of the load."""
    conditions = {"radial_load_n": load} | (conditions or {})
    lives = unit * LIVES * (load / 4000) ** -3
    return campaign(key or f"at-{load}", lives, suspensions, conditions=conditions, **BALL | fields)


def fit(*campaigns, **options):
    return prepare_load_life(campaigns, LoadLifeRequest(**{"runs": 1000} | options)).run()


def published(name):
    rows = csv_rows(public_data(name))
    fields = ("speed_rpm", "radial_load_n", "dynamic_load_rating_n")
    return [
        campaign(
            key,
            [float(row["life"]) for row in rows if row["campaign"] == key],
            bearing_type=first["bearing_type"],
            conditions={field: float(first[field]) for field in fields},
        )
        for key, first in {row["campaign"]: row for row in rows}.items()
    ]


def test_pronostia_is_fitted_in_revolutions_since_its_speeds_differ():
    campaigns = published("pronostia")
    result = fit(*campaigns)
    assert result.estimate.exponent == pytest.approx(4.04, abs=0.005)
    # The shape is quoted as 1.98. At this exponent, SciPy's own Weibull fit gives 1.9745.
    at_one_load = [
        row.life * each.conditions.speed_rpm * (each.conditions.radial_load_n / 4000) ** 4.04 / 1e4
        for each in campaigns
        for row in each.observations
    ]
    shape, _, _ = stats.weibull_min.fit(at_one_load, floc=0)
    assert result.estimate.shape == pytest.approx(shape, abs=5e-4)
    assert result.estimate.shape == pytest.approx(1.98, abs=0.01)
    assert result.life_unit == "mrev"
    assert [each.field for each in result.differences] == ["speed_rpm"]
    assert "conditions_differ" in warning_codes(result)


def test_ferrara_uses_its_loads_with_a_single_bearing():
    result = fit(*published("ferrara"))
    assert dict(result.estimate) == pytest.approx({"exponent": 3.76, "shape": 2.38}, abs=0.005)
    assert (result.failures, result.excluded, result.exact) == (6, [], True)
    assert (result.life_unit, result.warnings, result.equal_shapes) == ("hours", [], None)


def test_mccools_four_stresses_say_that_the_power_law_fits_badly():
    rows = csv_rows(public_data("mccool_1980_four_stresses"))
    campaigns = [
        campaign(
            f"s{stress}",
            [float(row["life"]) for row in rows if row["stress_mpsi"] == stress],
            conditions={"contact_stress_mpa": 1000 * float(stress)},
        )
        for stress in {row["stress_mpsi"] for row in rows}
    ]
    result = fit(*campaigns, against="contact_stress_mpa", at=[750], runs=None)
    (life,) = result.lives
    assert [life.l10[q] for q in ("5", "50", "95")] == pytest.approx(
        [7.86, 19.08, 40.65], rel=0.015
    )
    assert warning_codes(result) == {"power_law_rejected", "extrapolation"}
    assert "fits these tests badly" in result.conclusion


def test_only_loads_outside_the_failures_are_extrapolated():
    result = fit(loaded(2000), loaded(3000), loaded(4000), at=[1000, 2000, 3500])
    assert result.estimate.exponent == pytest.approx(3)
    assert [life.extrapolated for life in result.lives] == [True, False, False]
    assert result.lives[0].estimate == pytest.approx(8 * result.lives[1].estimate)
    (warning,) = result.warnings
    assert (warning.code, "L10 at 1 kN is" in warning.message) == ("extrapolation", True)


def test_by_default_l10_is_given_at_the_tested_loads_with_no_warning():
    result = fit(loaded(4000), loaded(2000), loaded(2000, key="again"))
    assert ([life.at for life in result.lives], result.warnings) == ([2000, 4000], [])
    assert "The power law is assumed" in result.conclusion


def test_hours_at_different_speeds_do_not_distort_the_exponent():
    slow = loaded(2000, conditions={"speed_rpm": 1000})
    fast = loaded(4000, unit=0.5, conditions={"speed_rpm": 2000})
    assert fit(slow, fast).estimate.exponent == pytest.approx(3)
    assert fit(slow, fast, life_unit="hours").estimate.exponent == pytest.approx(4)


def test_conclusion_starts_by_saying_that_the_bearings_differ():
    tests = [loaded(2000, designation="6205"), loaded(4000, designation="6305")]
    assert fit(*tests).conclusion.startswith("These are different bearings")
    assert "differ" not in fit(loaded(2000), loaded(4000)).conclusion


def test_bearings_of_two_sizes_are_sent_to_the_load_ratio():
    small = loaded(2000, conditions={"dynamic_load_rating_n": 20_000})
    large = loaded(8000, unit=8, conditions={"dynamic_load_rating_n": 40_000})
    (warning,) = fit(small, large).warnings
    assert "against load_ratio" in warning.message
    assert fit(small, large, against="load_ratio").estimate.exponent == pytest.approx(3)


def test_life_that_does_not_fall_with_load_is_not_said_to():
    assert "do not show life falling" in fit(loaded(2000), loaded(4000, unit=8)).conclusion


def test_censored_modes_and_running_tests_are_honoured_and_stated():
    rows = [{"life": life, "status": "failure", "failure_mode": "ring"} for life in LIVES]
    cage = {"life": 50, "status": "failure", "failure_mode": "Cage"}
    on_rig = {"life": 50, "status": "suspension", "running": True}
    expected = fit(loaded(2000), loaded(4000, [50])).estimate
    censored = fit(loaded(2000), loaded(4000, observations=[*rows, cage], censored_modes=["cage"]))
    running = fit(loaded(2000), loaded(4000, observations=[*rows, on_rig]))
    assert censored.estimate == running.estimate == expected
    assert warning_codes(censored) == {"censored_modes", "approximate_bounds"}
    assert warning_codes(running) == {"test_running", "approximate_bounds"}
    assert (censored.campaigns[1].censored_modes, running.campaigns[1].running) == (["cage"], 1)


def test_a_test_declared_as_stopped_at_a_time_is_not_exact():
    assert not fit(loaded(2000), loaded(4000, design="time_truncated")).exact


def test_unusable_campaigns_are_listed_and_too_few_are_refused_with_the_reasons():
    late = loaded(2500, observations=[{"life": 9, "status": "failure", "entry_life": 3}])
    unusable = [campaign("unloaded", LIVES, **BALL), late]
    result = fit(loaded(2000), loaded(4000), *unusable)
    assert [each.campaign for each in result.excluded] == ["unloaded", "at-2500"]
    with pytest.raises(NoFitError, match=r"unloaded: Missing input.*at-2500: .*entry_life"):
        fit(loaded(2000), *unusable)


def test_the_plot_shows_run_outs_and_where_it_extrapolates():
    run_outs = campaign("low", [], [5000] * 4, conditions={"radial_load_n": 1000}, **BALL)
    picture = load_life_plot(fit(run_outs, loaded(2000), loaded(4000))).render("svg").decode()
    for words in ("Equivalent load P (N)", "Life (h)", "Suspensions (4)", "Extrapolated"):
        assert words in picture


def test_a_script_gets_the_fields_that_it_relies_on(lab):
    for load in (2000, 3000, 4000):
        lab.post("/campaigns", loaded(load).model_dump(mode="json", exclude_defaults=True))
    result = lab.run("/analyses/load_life", {"filter": {}, "at": [2500]})
    assert result["estimate"]["exponent"] == pytest.approx(3)
    assert np.mean([result["exponent"][level] for level in ("5", "95")]) == pytest.approx(3, 0.01)
    assert result["shape"]["5"] < 2 < result["shape"]["95"]
    (life,) = result["lives"]
    true_l10 = 100 * (-np.log(0.9)) ** 0.5 * (2500 / 4000) ** -3
    assert life["at"] == 2500
    assert life["l10"]["10"] < true_l10 < life["l10"]["90"]
    assert (result["exact"], result["warnings"]) == (True, [])
    lab.post("/analyses/load_life", {"against": "speed_rpm"}, status=422)

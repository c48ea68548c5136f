import numpy as np
import pytest

from bearinglife.analyses.comparison.compute import prepare_comparison
from bearinglife.analyses.comparison.schemas import ComparisonRequest
from bearinglife.errors import NoFitError, TooLargeError
from tests.support.advanced import (
    WANG_SETTINGS,
    campaign,
    median_hazards,
    run_in_parts,
    steel_lives,
    warning_codes,
)

PP_M50 = np.array(steel_lives("PP M50"))


def compare(*campaigns, **options):
    return prepare_comparison(campaigns, ComparisonRequest(**{"runs": 1000} | options)).run()


def test_five_steels_share_a_shape_and_differ_in_l10_however_the_job_is_split():
    steels = [campaign(steel, steel_lives(steel)) for steel in WANG_SETTINGS]
    simulation = prepare_comparison(steels, ComparisonRequest(runs=4000))
    result = simulation.run()
    assert run_in_parts(simulation, 3) == result
    assert (result.basis, result.exact, result.equal_l10.significant) == (
        "common_shape",
        True,
        True,
    )
    assert "PP-CRB-7 has" in result.conclusion
    assert "times the L10 of CEVM-M50" in result.conclusion
    own = next(each for each in result.campaigns if each.campaign == "PP-M50")
    assert (own.l10["5"], own.l10["95"]) == pytest.approx((2.228, 7.104), rel=0.01)
    assert [point.life for point in own.points] == PP_M50.tolist()


def test_lives_three_times_as_long_have_a_ratio_of_three_with_symmetric_bounds():
    (ratio,) = compare(campaign("short", PP_M50), campaign("long", 3 * PP_M50), runs=10_000).ratios
    assert (ratio.campaign, ratio.reference, ratio.significant) == ("long", "short", True)
    assert ratio.estimate == pytest.approx(3)
    assert ratio.bounds["50"] == pytest.approx(3, rel=0.01)
    assert ratio.bounds["5"] * ratio.bounds["95"] == pytest.approx(9, rel=0.03)


def test_lives_are_converted_to_the_unit_that_keeps_most_campaigns():
    result = compare(
        campaign("hours", PP_M50, conditions={"speed_rpm": 6000}),
        campaign("mrev", PP_M50 * 0.36, life_unit="mrev"),
        campaign("cycles", PP_M50, life_unit="mcycles"),
    )
    first, second = result.campaigns
    assert (result.life_unit, result.ratios[0].estimate) == ("mrev", pytest.approx(1))
    assert first.l10 == pytest.approx(second.l10)
    assert first.curve[5].upper == pytest.approx(second.curve[5].upper)
    assert [each.campaign for each in result.excluded] == ["cycles"]
    assert "show no difference" in result.conclusion


def test_different_shapes_are_compared_each_on_its_own():
    hazards = median_hazards(30)
    result = compare(campaign("flat", hazards), campaign("steep", hazards**0.2))
    assert (result.basis, result.exact, result.common_shape_bounds) == ("own_shapes", False, {})
    assert "shapes_differ" in warning_codes(result)
    flat, steep = (each.estimate.l10 for each in result.campaigns)
    assert result.ratios[0].estimate == pytest.approx(steep / flat)


def test_a_lead_that_needs_the_common_shape_is_flagged():
    """The true L10 are equal, but ten lives do not reveal that the shapes are 1 and 1.7."""
    lives = median_hazards(10) / -np.log(0.9)
    result = compare(campaign("flat", lives), campaign("steep", lives ** (1 / 1.7)))
    (ratio,), (leading,) = result.common_shape_ratios, result.ratios
    assert leading.bounds["10"] < 1 < leading.bounds["90"]
    assert "show no difference" in result.conclusion
    assert (result.basis, ratio.campaign, ratio.significant) == ("common_shape", "flat", True)
    assert ratio.own_shapes_interval[0] < 1 < ratio.own_shapes_interval[1]
    assert "rests_on_common_shape" in warning_codes(result)
    clear = compare(campaign("short", lives), campaign("long", 100 * lives))
    assert "rests_on_common_shape" not in warning_codes(clear)


def test_a_test_stopped_at_a_time_makes_the_comparison_approximate():
    result = compare(campaign("complete", PP_M50), campaign("timed", PP_M50[:5], [11] * 5))
    assert not result.exact
    assert "approximate_bounds" in warning_codes(result)


def test_unusable_campaigns_are_listed_and_too_few_are_refused_with_the_reasons():
    summary = {"tested": 30, "failures": 8, "l10": 5, "shape": 1.2, "estimate": "ml"}
    unusable = [campaign("summary", [], summary=summary), campaign("one", [1], [2])]
    result = compare(campaign("a", PP_M50), campaign("b", PP_M50), campaign("empty", []), *unusable)
    assert [each.campaign for each in result.excluded] == ["empty", "summary", "one"]
    with pytest.raises(NoFitError, match=r"summary: It has only a summary.*one: .*2 failures"):
        compare(campaign("a", PP_M50), *unusable)


def at_load(key, lives, load, bearing_type="deep_groove_ball", **conditions):
    conditions |= {"radial_load_n": load}
    return campaign(key, lives, bearing_type=bearing_type, conditions=conditions)


def test_the_conclusion_starts_with_the_loads_and_gives_the_ratio_after_allowing_for_them():
    result = compare(
        at_load("light", (59 / 37) ** 3 * PP_M50, 3700), at_load("heavy", PP_M50, 5900)
    )
    assert result.conclusion.startswith(
        "The tests differ in load (3.7 kN in light, 5.9 kN in heavy). As tested, their L10 differ"
    )
    assert "After allowing for load (load-life exponent 3), light has 0." in result.conclusion
    (ratio,) = result.ratios
    after = ratio.after_load
    assert (after.estimate, ratio.significant, after.significant) == (pytest.approx(1), True, False)
    assert np.divide(ratio.simultaneous_interval, after.simultaneous_interval) == pytest.approx(
        [(59 / 37) ** 3] * 2
    )
    assert after.bounds["5"] == pytest.approx(ratio.bounds["5"] * (37 / 59) ** 3)
    assert "loads_differ" in warning_codes(result)


@pytest.mark.parametrize(
    ("first", "second", "options", "expected"),
    [
        ({}, {}, {}, 8),
        ({}, {}, {"load_exponent": 4}, 16),
        ({"speed_rpm": 3000}, {"speed_rpm": 1000}, {}, 24),
        ({"speed_rpm": 1000}, {"speed_rpm": 1000}, {"life_unit": "mrev"}, 8),
        ({"dynamic_load_rating_n": 80_000}, {"dynamic_load_rating_n": 20_000}, {}, 1 / 8),
        ({"bearing_type": "needle_roller"}, {"bearing_type": "needle_roller"}, {}, 2 ** (10 / 3)),
        ({"bearing_type": "needle_roller"}, {}, {}, None),
        ({"bearing_type": "test_specimen"}, {"bearing_type": "test_specimen"}, {}, None),
        (
            {"bearing_type": "test_specimen"},
            {"bearing_type": "test_specimen"},
            {"load_exponent": 3},
            8,
        ),
    ],
)
def test_twice_the_load_is_allowed_for_by_the_load_life_equation(first, second, options, expected):
    pair = at_load("a", 2 * PP_M50, 4000, **first), at_load("b", PP_M50, 2000, **second)
    result = compare(*pair, runs=100, **options)
    after = result.ratios[0].after_load
    assert (after and after.factor) == (expected and pytest.approx(expected))
    assert "loads_differ" in warning_codes(result)


def test_only_conditions_with_different_known_values_are_named():
    first = at_load("a", PP_M50, 4000, temperature_c=60, speed_rpm=3000)
    second = at_load("b", PP_M50, 4000, temperature_c=90)
    first.material, second.material = "100Cr6", "100 cr6"
    result = compare(
        first, second, campaign("c", PP_M50, bearing_type="deep_groove_ball"), runs=100
    )
    assert result.conditions == (
        "The tests differ in temperature (60 °C in a, 90 °C in b). The load of c is not known."
    )
    assert [ratio.after_load for ratio in result.ratios] == [None] * 3
    assert "loads_differ" not in warning_codes(result)


def test_censored_modes_running_tests_and_late_entry_are_never_passed_over():
    rows = [{"life": life, "status": "failure", "failure_mode": "ring"} for life in PP_M50]
    cage = {"life": 1, "status": "failure", "failure_mode": "cage"}
    result = compare(
        campaign("suspended", PP_M50, [1]),
        campaign("censored", [], observations=[*rows, cage], censored_modes=["Cage"]),
        campaign(
            "on-rig", [], observations=[*rows, {"life": 1, "status": "suspension", "running": True}]
        ),
        campaign("late", [], observations=[row | {"entry_life": 1} for row in rows]),
        runs=100,
    )
    assert [ratio.estimate for ratio in result.ratios] == pytest.approx([1] * 3)
    messages = {warning.code: warning.message for warning in result.warnings}
    assert messages["censored_modes"] == (
        "In censored, failures by Cage count as suspensions: 1 failure."
    )
    assert messages["test_running"].startswith("on-rig is still running, with 1 unit")
    (late,) = result.excluded
    assert (late.campaign, "entry_life" in late.reason) == ("late", True)


def test_more_than_fifty_campaigns_are_refused():
    with pytest.raises(TooLargeError, match="Narrow the filter"):
        compare(*(campaign(f"c{number}", [1, 2]) for number in range(51)))

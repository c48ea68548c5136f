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


def test_more_than_fifty_campaigns_are_refused():
    with pytest.raises(TooLargeError, match="Narrow the filter"):
        compare(*(campaign(f"c{number}", [1, 2]) for number in range(51)))

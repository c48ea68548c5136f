import heapq
import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearinglife.analyses.plan.compute import prepare_plan
from bearinglife.analyses.plan.schemas import PlanRequest
from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.errors import InputError
from bearinglife.fits.compute import fit
from bearinglife.fits.schemas import FitRequest
from bearinglife.schemas.common import parse
from bearinglife.stats._planning.search import smallest_size

K10 = -math.log(0.9)


def plan(**fields):
    return prepare_plan(parse(PlanRequest, {"runs": 20_000} | fields)).run()


def planned(**fields):
    (design,) = plan(**fields).designs
    return design


def bearing_lives(shape, size):
    """With an L10 of 1."""
    return np.random.default_rng(7).weibull(shape, size) / K10 ** (1 / shape)


@pytest.mark.parametrize(
    ("tested", "failures", "ecl"), [(30, 6, 6.4), (30, 30, 38.5), (100, 50, 75.8), (200, 100, 94.1)]
)
def test_expected_ecl_of_a_correct_model(tested, failures, ecl):
    """A million runs, since 100,000 leave a standard error of up to 0.4."""
    design = planned(tested=tested, failures=failures, runs=1_000_000)
    assert design.expected_ecl == pytest.approx(ecl, abs=0.5)


def test_the_stated_error_of_the_expected_ecl_is_its_scatter_between_seeds():
    designs = [planned(tested=30, failures=15, runs=5000, seed=seed) for seed in range(100)]
    scatter = np.std([design.expected_ecl for design in designs], ddof=1)
    stated = np.mean([design.expected_ecl_error for design in designs])
    assert stated == pytest.approx(scatter, rel=0.21)


def test_the_outlook_is_what_fits_of_simulated_tests_show():
    fits = []
    for lives in np.sort(bearing_lives(1.5, (300, 50))):
        observations = [{"life": life, "status": "failure"} for life in lives[:20]]
        observations.append({"life": lives[19], "status": "suspension", "count": 30})
        request = FitRequest(calculated_l10=1, runs=5000)
        fits.append(fit(LifeData(key="test", observations=observations), request))
    ratios = np.array([result.l10["95"] / result.l10["5"] for result in fits])
    ecls = np.array([result.conformity.ecl for result in fits])
    design = planned(tested=50, failures=20, shape=1.5, target_ecl=40)
    # Three standard errors of 300 tests.
    assert (ratios < design.bound_ratio).mean() == pytest.approx(0.5, abs=0.087)
    assert (ratios < design.bound_ratio_90).mean() == pytest.approx(0.9, abs=0.052)
    assert (ecls >= 40).mean() == pytest.approx(design.probability, abs=0.087)
    assert ecls.mean() == pytest.approx(design.expected_ecl, abs=3 * ecls.std() / 300**0.5)


def test_the_shape_changes_the_bounds_but_not_the_ecl():
    flat, steep = (planned(tested=30, failures=15, shape=shape) for shape in (1, 2))
    assert flat.expected_ecl == steep.expected_ecl
    assert flat.bound_ratio == pytest.approx(steep.bound_ratio**2)


def test_a_ratio_too_large_to_represent_is_null():
    assert planned(tested=10**6, failures=2, shape=0.1).bound_ratio_90 is None


@pytest.mark.parametrize(
    ("design", "running", "bearing_hours"),
    [
        ({"tested": 30, "failures": 6}, [30, 29, 28, 27, 26, 25], 6),
        ({"tested": 30, "failures": 6, "rigs": 10}, [10] * 6, 6),
        ({"tested": 6, "failures": 5, "rigs": 4}, [4, 4, 4, 3, 2], 5),
        ({"tested": 6, "failures": 6, "rigs": 3}, [3, 3, 3, 3, 2, 1], 6),
        ({"groups": 5, "group_size": 4, "rigs": 2}, [8, 8, 8, 8, 4], 5),
        ({"groups": 3, "group_size": 4, "rigs": 100}, [12, 8, 4], 3),
    ],
)
def test_exponential_lives_wait_a_mean_life_over_the_bearings_running(
    design, running, bearing_hours
):
    result = planned(**design, shape=1)
    assert result.duration.mean * K10 == pytest.approx(sum(1 / n for n in running), rel=0.015)
    assert result.bearing_hours.mean * K10 == pytest.approx(bearing_hours, rel=0.015)


def assert_cost(cost, values):
    assert cost.mean == pytest.approx(np.mean(values), rel=0.015)
    quantiles = np.quantile(values, [0.5, 0.05, 0.95])
    assert (cost.median, *cost.interval) == pytest.approx(quantiles, rel=0.03)


def test_costs_of_a_test_stopped_at_a_failure_match_whole_samples():
    lives = np.sort(bearing_lives(1.5, (20_000, 30)))
    design = planned(tested=30, failures=6, shape=1.5)
    assert_cost(design.duration, lives[:, 5])
    assert_cost(design.bearing_hours, np.minimum(lives, lives[:, [5]]).sum(axis=1))


def test_costs_of_sudden_death_match_a_queue_of_groups():
    first_failures = bearing_lives(1.5, (20_000, 7, 4)).min(axis=2)
    durations = []
    for groups in first_failures.tolist():
        free_at = [0.0] * 3
        for life in groups:
            heapq.heapreplace(free_at, free_at[0] + life)
        durations.append(max(free_at))
    design = planned(groups=7, group_size=4, rigs=3, shape=1.5)
    assert (design.design, design.tested, design.failures) == ("sudden_death", 28, 7)
    assert_cost(design.duration, durations)
    assert_cost(design.bearing_hours, 4 * first_failures.sum(axis=1))


@pytest.mark.parametrize(
    ("targets", "reaches"),
    [
        ({"target_ecl": 30}, lambda design: design.expected_ecl >= 30),
        ({"target_ecl": 40, "min_probability": 0.6}, lambda design: design.probability >= 0.6),
        ({"max_bound_ratio": 4}, lambda design: design.bound_ratio <= 4),
        (
            {"target_ecl": 40, "max_bound_ratio": 10},
            lambda design: design.expected_ecl >= 40 and design.bound_ratio <= 10,
        ),
    ],
)
def test_a_search_finds_designs_that_are_just_large_enough(targets, reaches):
    options = {"runs": 8000, "target_ecl": targets.get("target_ecl")}
    result = plan(**options | targets, group_size=3)
    assert result.reached
    assert sorted(found.tested / found.failures for found in result.designs) == [1, 2, 3, 5]
    assert result.designs == sorted(result.designs, key=lambda found: found.tested)
    for found in result.designs:
        each = found.tested // found.failures
        same, smaller = (
            planned(groups=failures, group_size=each, **options)
            if found.group_size
            else planned(tested=failures * each, failures=failures, **options)
            for failures in (found.failures, found.failures - 1)
        )
        assert same == found
        assert reaches(found)
        assert not reaches(smaller)


def test_a_target_out_of_reach_says_how_far_the_largest_test_gets():
    result = plan(target_ecl=90, max_tested=30)
    assert (result.reached, result.designs) == (False, [])
    (warning,) = result.warnings
    assert warning.code == "target_unreachable"
    assert "30 bearings with 30 failures" in warning.message


def test_kinds_of_design_that_need_too_many_bearings_are_named():
    result = plan(target_ecl=35, max_tested=30)
    assert [design.design for design in result.designs] == ["complete"]
    assert "sudden death in groups of 4" in result.warnings[-1].message


def test_a_small_design_warns():
    assert [warning.code for warning in plan(tested=10, failures=3).warnings] == ["small_sample"]


def test_a_search_warns_once_of_all_its_small_designs():
    result = plan(max_bound_ratio=100, runs=2000)
    (warning,) = result.warnings
    assert warning.code == "small_sample"
    assert "5 bearings with 5 failures" in warning.message
    assert "3 groups of 4" in warning.message


@given(st.integers(0, 320), st.integers(2, 300))
def test_the_search_finds_the_first_size_that_suffices_from_any_guess(first, guess):
    expected = max(first, 2) if first <= 300 else None
    assert smallest_size(lambda size: size >= first, 2, 300, guess) == expected


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({}, "Give a design"),
        ({"required_life": 5}, "either tested or test_time"),
        ({"required_life": 5, "tested": 3, "failures": 3}, "fewer than tested"),
        ({"required_life": 5, "tested": 3, "rigs": 2}, "rigs does not apply"),
        ({"tested": 30, "failures": 6, "confidence": 95}, "belongs to a demonstration"),
        ({"tested": 30}, "either tested and failures"),
        ({"tested": 30, "failures": 6, "group_size": 5}, "either tested and failures"),
        ({"tested": 5, "failures": 6}, "cannot exceed tested"),
        ({"tested": 5, "failures": 1}, "failures"),
        ({"tested": 30, "failures": 6, "max_bound_ratio": 3}, "leave out either"),
        ({"tested": 30, "failures": 6, "shape": 0}, "shape"),
        ({"tested": 10**6, "failures": 10**5}, "failures"),
        ({"tested": 10**4, "failures": 10**4, "runs": 10**6}, "runs times failures"),
        ({"groups": 100, "group_size": 10**8}, "groups times group_size"),
        ({"target_ecl": 50, "max_tested": 10_000, "runs": 10**6}, "runs times max_tested"),
        ({"target_ecl": 50, "group_size": 600}, "twice group_size"),
    ],
)
def test_a_bad_or_oversized_request_is_refused_before_any_simulation(fields, cause):
    with pytest.raises(InputError, match=cause):
        parse(PlanRequest, fields)

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.stats import binom

from bearinglife.errors import InputError
from bearinglife.stats import (
    RigSchedule,
    Sample,
    StoppingBoundary,
    confidence_in_life,
    judge_requirement,
    plan_demonstration,
    weibull_bounds,
)

K10 = -math.log(0.9)
SIX = [410, 520, 640, 700, 830, 900]


def judge(failures, survivors, l10, *, running=True, **plan):
    """`survivors` gives their counts by age."""
    ages, counts = list(survivors), list(survivors.values())
    failed = [True] * len(failures) + [False] * len(ages)
    sample = Sample.of([*failures, *ages], failed, [1] * len(failures) + counts)
    on_rig = Sample.of(ages, [False] * len(ages), counts) if running else None
    return judge_requirement(sample, l10, running=on_rig, **plan)


def unsimulated(plan):
    return StoppingBoundary(96, 3, exact=False)


def bounds_of_six(*levels):
    sample = Sample.of([*SIX, 900], [1] * 6 + [0], [1] * 6 + [24])
    return weibull_bounds(sample, levels=levels, method="conditional").life[10]


def test_a_finished_test_is_judged_by_its_one_sided_bounds():
    lives = [3.19, 5.56, 6.06, 6.51, 6.82, 9.40, 11.72, 12.88, 15.06, 18.5]
    bounds = weibull_bounds(Sample.of(lives)).life[10]
    required = [0.99 * bounds[10], 1.01 * bounds[10], 0.99 * bounds[90], 1.01 * bounds[90]]
    outcomes = [judge_requirement(Sample.of(lives), life).outcome for life in required]
    assert outcomes == ["met", "undecided", "undecided", "not_met"]
    assert judge_requirement(Sample.of(lives), required[0], confidence=95).outcome == "undecided"


def test_a_planned_stop_asks_for_more_than_one_look_would():
    lives = bounds_of_six(7, 9, 95, 98)
    outcomes = [
        judge(SIX, {900: 24}, life, running=False, stop_at_failures=6).outcome
        for life in lives.values()
    ]
    assert outcomes == ["met", "undecided", "undecided", "not_met"]


def test_a_running_test_without_a_plan_allows_for_looks_until_all_have_failed():
    verdict = judge([410, 520], {700: 10}, 300, boundary_of=unsimulated)
    assert (verdict.rule, verdict.plan.failures) == ("repeated_looks", 12)


@pytest.mark.parametrize(
    ("survivors", "plan", "schedule"),
    [
        ({700: 28}, {}, RigSchedule(30)),
        ({700: 14, 699: 14}, {}, RigSchedule(30)),
        ({700: 28}, {"heads": 30}, RigSchedule(30)),
        ({700: 6, 290: 1, 180: 1}, {"heads": 8}, RigSchedule(8, refilled=True)),
        ({700: 14, 400: 14}, {}, RigSchedule(30, delays=(0,) * 4 + (1,) * 4)),
        ({220: 28}, {}, RigSchedule(30, delays=(0,) + (1,) * 7)),
    ],
)
def test_the_schedule_follows_from_the_heads_or_the_ages(survivors, plan, schedule):
    verdict = judge([410, 520], survivors, 300, stop_at_failures=6, boundary_of=unsimulated, **plan)
    assert verdict.plan.schedule == schedule


@pytest.mark.parametrize(
    ("failures", "survivors", "outcome", "needed"),
    [
        ([], {1000: 22}, "met", None),
        ([], {5000: 21}, "undecided", None),
        ([], {400: 22}, "undecided", 600),
        ([], {2000: 22, 750: 3}, "undecided", 250),
        ([1200], {1300: 21}, "met", None),
        ([900], {1300: 36}, "undecided", None),
        ([900], {1300: 37}, "met", None),
    ],
)
def test_before_the_second_failure_only_the_binomial_bound_decides(
    failures, survivors, outcome, needed
):
    verdict = judge(failures, survivors, 1000)
    assert (verdict.rule, verdict.outcome, verdict.life_needed) == ("binomial", outcome, needed)


def test_bearings_that_wait_for_a_head_do_not_hold_up_the_binomial_bound():
    assert judge([], {1000: 22, 0: 8}, 1000, heads=22).outcome == "met"
    assert judge([], {1000: 22, 0: 8}, 1000).outcome == "undecided"


def test_failures_found_together_are_not_taken_for_a_life_without_scatter():
    assert judge([700, 700], {700: 8}, 650, boundary_of=unsimulated).outcome == "undecided"
    assert judge([24] * 8, {24: 12}, 1000, boundary_of=unsimulated).outcome == "not_met"


def test_with_a_shape_and_no_failure_the_time_needed_is_the_textbook_one():
    total = 1000 * (math.log(10) / (10 * K10)) ** (1 / 1.5)
    verdict = judge([], {500: 10}, 1000, shape=1.5)
    assert verdict.life_needed == math.ceil(total - 500)
    assert judge([], {total: 10}, 1000, shape=1.5).outcome == "met"
    assert judge([], {0.999 * total: 10}, 1000, shape=1.5).outcome == "undecided"


def test_extending_a_failed_demonstration_states_the_added_risk():
    """One look at one failure would pass at a cumulative hazard of 3.89."""
    verdicts = [judge([100], {hazard / K10 * 100: 10}, 1000, shape=1) for hazard in (5, 12)]
    assert [verdict.outcome for verdict in verdicts] == ["undecided", "met"]
    assert verdicts[1].confidence == 89
    assert [notice.code for notice in verdicts[1].notices] == ["past_planned_stop"]


def test_a_demonstration_passes_at_its_planned_time_and_no_sooner():
    time = plan_demonstration(1000, shape=1.5, failures=1, tested=6).test_time
    plan = {"shape": 1.5, "stop_at_failures": 2, "test_time": time}
    assert judge([5], {time: 5}, 1000, **plan).outcome == "met"
    assert judge([5], {time: 5}, 1000, running=False, **plan).outcome == "met"
    early = judge([], {time - 100: 6}, 1000, **plan)
    assert (early.outcome, early.life_needed) == ("undecided", 100)
    assert judge([900, 2000], {time: 4}, 1000, **plan).outcome == "undecided"
    assert judge([1, 2], {3: 4}, 1000, **plan).outcome == "not_met"


def test_running_on_after_the_planned_stop_cannot_win_the_plans_verdict():
    def as_for_one_look(plan):
        return StoppingBoundary(plan.confidence, 100 - plan.confidence, exact=True)

    sample = Sample.of([500, 510, 520, 900], [1, 1, 1, 0], [1, 1, 1, 97])
    assert 90 < confidence_in_life(sample, 1300) < 99
    verdict = judge(
        [500, 510, 520], {900: 97}, 1300, stop_at_failures=3, boundary_of=as_for_one_look
    )
    assert verdict.outcome == "undecided"


def test_a_failure_noticed_after_the_planned_stop_leaves_the_verdict_at_the_stop():
    verdict = judge([*SIX, 910], {920: 23}, bounds_of_six(5)[5], stop_at_failures=6)
    assert (verdict.outcome, verdict.confidence) == ("met", 90)


def test_inspection_data_decide_only_if_any_time_within_the_spans_would():
    def outcome(last_good):
        sample = Sample.of([900, 950, 1000], [1, 1, 0], [1, 1, 28], [*last_good, np.nan])
        running = Sample.of([1000], [0], [28])
        return judge_requirement(sample, 500, running=running, stop_at_failures=6).outcome

    assert (outcome([880, 930]), outcome([0, 0])) == ("met", "undecided")


def test_life_that_was_not_watched_is_no_evidence():
    def verdict(entry, **plan):
        sample = Sample.of([2000], [0], [30], entry_life=[entry])
        return judge_requirement(sample, 1000, running=Sample.of([2000], [0], [30]), **plan)

    assert verdict(1900).outcome == "undecided"
    assert verdict(1900, shape=1).evidence == pytest.approx(100 * (1 - 0.9**3))


@given(
    st.lists(st.floats(0.05, 1), max_size=4, unique=True),
    st.dictionaries(st.floats(0.5, 1.5), st.integers(1, 40), min_size=1, max_size=3),
    st.floats(0.2, 3),
    st.sampled_from([None, 1.5]),
)
def test_the_life_needed_is_just_enough(failures, survivors, l10, shape):
    def after(added):
        older = {}
        for age, count in survivors.items():
            older[age + added] = older.get(age + added, 0) + count
        plan = {"stop_at_failures": 6, "heads": 200, "shape": shape, "boundary_of": unsimulated}
        return judge(failures, older, l10, **plan)

    if (needed := after(0).life_needed) and needed > 1e-6:
        assert after(needed).outcome == "met"
        assert after(0.998 * needed).outcome != "met"


def test_a_marginal_bearing_passes_and_fails_as_often_as_stated():
    """Looking just before and after every failure of 20 bearings, up to the fourth."""
    lives = np.sort(np.random.default_rng(11).weibull(1.4, (1200, 20)))[:, :4] / K10 ** (1 / 1.4)
    plan = {"running": False, "stop_at_failures": 4}
    seen = [
        {
            judge(test[:failed], {test[now] * nudge: 20 - failed}, 1, **plan).outcome
            for now in range(1, 4)
            for failed, nudge in ((now, 1 - 1e-9), (now + 1, 1))
        }
        for test in lives
    ]
    low, high = binom.interval(0.995, len(lives), 0.1)
    assert low <= sum("met" in outcomes for outcomes in seen) <= high
    assert low <= sum("not_met" in outcomes for outcomes in seen) <= high


def test_a_marginal_bearing_passes_sudden_death_as_often_as_stated():
    """Five groups of 4, looked at just before and at each failure."""
    firsts = np.random.default_rng(12).weibull(1.4, (1000, 5, 4)).min(axis=2) / K10 ** (1 / 1.4)

    def passes(lives, failed, now):
        left = 4 * (5 - failed)
        rows = [(life, flag, 3 - 2 * flag) for life in lives[:failed] for flag in (1, 0)]
        sample = Sample.of(*zip(*rows, *[(now, 0, left)] * (left > 0), strict=True))
        running = Sample.of([now], [0], [left]) if left else None
        plan = {"stop_at_failures": 5, "group_size": 4, "look_ahead": False}
        return judge_requirement(sample, 1, running=running, **plan).outcome == "met"

    passed = sum(
        any(passes(lives, n + 1, lives[n]) for n in (1, 2, 3, 4))
        or any(passes(lives, n, lives[n] * (1 - 1e-9)) for n in (2, 3, 4))
        for lives in np.sort(firsts)
    )
    assert passed / len(firsts) == pytest.approx(0.1, abs=0.025)


@pytest.mark.parametrize(
    "options",
    [{"confidence": 40}, {"heads": 0}, {"test_time": 5}, {"running": Sample.of([7], [0])}],
)
def test_bad_arguments_are_refused(options):
    with pytest.raises(InputError):
        judge_requirement(Sample.of([1, 2, 3], [1, 1, 0]), 1, **options)

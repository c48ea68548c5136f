import numpy as np
import pytest
from scipy.stats import gamma, poisson

from bearinglife.errors import InputError
from bearinglife.stats import (
    RigSchedule,
    Sample,
    StoppingPlan,
    confidence_in_life,
    stopping_boundary,
    weibull_bounds,
)
from bearinglife.stats._verdicts.looks import extremes
from bearinglife.stats._verdicts.schedule import simulate_spells

SCHEDULES = [RigSchedule(30), RigSchedule(4, refilled=True), RigSchedule(30, delays=(0, 1))]


@pytest.mark.parametrize(
    ("failures", "schedule", "expected", "exact"),
    [
        (6, RigSchedule(30), 92.1, True),
        (10, RigSchedule(20), 95.5, True),
        (6, RigSchedule(8, refilled=True), 96.5, False),
        (6, RigSchedule(4, refilled=True), 97.3, False),
        (6, RigSchedule(30, delays=(0, 1)), 96.2, False),
    ],
)
def test_boundaries_agree_with_an_independent_simulation(failures, schedule, expected, exact):
    boundary = stopping_boundary(StoppingPlan(failures, schedule), runs=30_000)
    assert boundary.met == pytest.approx(expected, abs=0.5)
    assert boundary.exact == exact


def test_a_single_look_needs_just_the_stated_confidence():
    boundary = stopping_boundary(StoppingPlan(2, RigSchedule(12), 80))
    assert (boundary.met, boundary.not_met) == pytest.approx((80, 20), abs=0.4)


def risks_at_a_known_shape(boundary, failures):
    """Exactly, by following the counts of a Poisson process from one limit to the next."""
    risks = []
    for level, passing in ((boundary.met, True), (boundary.not_met, False)):
        alive, before = np.eye(failures + 1)[0], 0
        for number in range(1, failures + 1):
            limit = gamma.ppf(level / 100, number)
            step = poisson.pmf(np.arange(200), limit - before)
            alive, before = np.convolve(alive, step)[:200], limit
            alive[slice(number) if passing else slice(number, None)] = 0
        risks.append(1 - alive.sum())
    return risks


@pytest.mark.parametrize(("failures", "confidence"), [(1, 90), (3, 90), (6, 95), (20, 90)])
def test_at_a_known_shape_both_risks_are_the_stated_one(failures, confidence):
    boundary = stopping_boundary(StoppingPlan(failures, None, confidence))
    risk = 1 - confidence / 100
    assert risks_at_a_known_shape(boundary, failures) == pytest.approx([risk] * 2, abs=0.005)


def test_failures_that_are_not_simulated_err_a_little_on_the_safe_side():
    boundary = stopping_boundary(StoppingPlan(90, None))
    assert all(0.075 < risk < 0.1 for risk in risks_at_a_known_shape(boundary, 90))
    assert not boundary.exact


def test_the_binomial_look_is_paid_for():
    """Of 38 bearings at most one may fail before L10, which alone passes 9.5 % of tests."""
    plan = StoppingPlan(6, RigSchedule(38))
    met = stopping_boundary(plan).met / 100
    highest, _, early = extremes(plan.schedule, 1.5, 6, 0.1, 20_000, np.random.default_rng(5))
    assert early.mean() == pytest.approx(0.9**38 + 3.8 * 0.9**37, abs=0.006)
    assert (early | (highest >= met)).mean() == pytest.approx(0.1, abs=0.008)


@pytest.mark.parametrize("schedule", SCHEDULES)
def test_the_fast_simulation_finds_the_extremes_of_the_exact_confidence(schedule):
    runs, seen = 40, []
    for spell in list(simulate_spells(schedule, 1.4, 5, runs, np.random.default_rng(3)))[2:]:
        failures = len(spell.failed)
        for share in (0, 0.2, 0.6, 1) if failures < 5 else (0,):
            ages = spell.ages(spell.begins + share * (spell.ends - spell.begins))
            seen.append([])
            for run in range(runs):
                on_rig = spell.counts[:, run] > 0
                sample = Sample.of(
                    [*spell.failed[:, run], *ages[on_rig, run]],
                    [True] * failures + [False] * on_rig.sum(),
                    [1] * failures + [*spell.counts[on_rig, run]],
                )
                seen[-1].append(confidence_in_life(sample, 1) / 100)
    found = extremes(schedule, 1.4, 5, 0.1, runs, np.random.default_rng(3))
    # Only the tails decide a boundary.
    high, low = np.max(seen, axis=0), np.min(seen, axis=0)
    assert found.highest[high > 0.9] == pytest.approx(high[high > 0.9], abs=0.005)
    assert (high > 0.9).any()
    assert (low < 0.3).any()
    assert found.lowest[low < 0.3] == pytest.approx(low[low < 0.3], abs=0.005)


def test_the_confidence_is_the_level_of_the_conditional_bound():
    sample = Sample.of([410, 520, 640, 700, 830, 900, 900], [1] * 6 + [0], [1] * 6 + [24])
    for level, life in weibull_bounds(sample, method="conditional").life[10].items():
        assert confidence_in_life(sample, life) == pytest.approx(100 - level, abs=0.001)


@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_the_confidence_is_free_of_the_unit(unit):
    def confidence(unit):
        sample = Sample.of(np.array([3, 5, 8]) * unit, [1, 1, 0], [1, 1, 5000])
        return confidence_in_life(sample, 40 * unit)

    assert confidence(unit) == pytest.approx(confidence(1))


@pytest.mark.parametrize(
    "make",
    [
        lambda: RigSchedule(0),
        lambda: RigSchedule(5, delays=(0, -1)),
        lambda: StoppingPlan(6, RigSchedule(5)),
        lambda: StoppingPlan(2, None, confidence=50),
    ],
)
def test_an_impossible_plan_is_refused(make):
    with pytest.raises(InputError):
        make()

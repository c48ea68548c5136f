"""Accuracy on made-up labs with a known truth, and on input that it must refuse."""

import math

import numpy as np
import pytest

from bearinglife import stats
from bearinglife.errors import InputError, NoFitError
from tests.support.simulated_labs import K10, World, run_test, simulate_lab

SHAPES = stats.ShapeSpread(1.4, 0.1)


def curves_of(l10s, failures=20):
    size = {"tested": failures, "failures": failures}
    return stats.LifeCurves.of(
        [stats.LifeEvidence.of_summary(**size, l10=l10, shape=2) for l10 in l10s]
    )


def test_true_model_comes_first_and_its_forecast_holds():
    generator, world = np.random.default_rng(0), World()
    first, below, false_trend, true_trend = [], [], [], []
    for _ in range(50):
        lab = simulate_lab(world, generator)
        ranking = stats.rank_by_accuracy(
            lab.curves(), lab.models(generator), conditions=lab.conditions(generator)
        )
        true = next(line for line in ranking.models if line.model == "true")
        trends = {(line.model, name) for line in ranking.models for name in line.trends}
        first.append(true.rank == 1)
        below.append(np.mean(world.errors(generator, 500) < math.log(true.new_campaign[10])))
        false_trend.append(bool(trends - {("exponent", "load")}))
        true_trend.append(("exponent", "load") in trends)
    assert np.mean(first) >= 0.85
    assert np.mean(below) == pytest.approx(0.1, abs=0.03)
    assert np.mean(false_trend) <= 0.12 < 0.85 < np.mean(true_trend)


def test_series_widen_the_factor_to_the_interval_of_their_means():
    """Tests that agree within each series say no more than one precise test of each would."""
    means = np.array([-0.3, -0.15, 0, 0, 0.15, 0.3])
    curves, lives = curves_of(np.exp(np.repeat(means, 5)), failures=40), {"own": np.ones(30)}
    widths = [
        math.log(factor[95] / factor[5]) / 2
        for series in (None, np.repeat(np.arange(6), 5).tolist())
        for factor in [stats.rank_by_accuracy(curves, lives, series=series).models[0].factor]
    ]
    # t(0.95; 5) = 2.015.
    assert widths[1] == pytest.approx(2.015 * means.std(ddof=1) / math.sqrt(6), rel=0.12)
    assert widths[0] < 0.5 * widths[1]


def test_models_are_separated_at_students_t_on_the_sums_of_each_series():
    curves = curves_of(np.exp(np.repeat([-0.5, -0.1, 0.1, 0.5], 3) + np.tile([-0.1, 0, 0.1], 4)))
    series, outcomes = np.repeat(np.arange(4), 3).tolist(), set()
    for factor in np.geomspace(1.1, 4, 40):
        lives = {"near": np.ones(12), "far": np.full(12, factor)}
        ranking = stats.rank_by_accuracy(curves, lives, series=series)
        leads = ranking.scores["near"] - ranking.scores["far"]
        plain, by_series = (
            each.sum() / math.sqrt(each.size) / each.std(ddof=1)
            for each in (leads, leads.reshape(4, 3).sum(axis=1))
        )
        # t(0.95; 11) and t(0.95; 3).
        expected = plain > 1.796, by_series > 2.353
        assert ranking.models[1].separated_from_best == all(expected)
        outcomes.add(expected)
    assert outcomes == {(True, True), (True, False), (False, False)}


def test_models_that_hardly_differ_are_not_separated():
    lives = {"short": np.full(8, 50.0), "shorter": np.full(8, 49.9)}
    second = stats.rank_by_accuracy(curves_of(np.linspace(99, 101, 8)), lives).models[1]
    assert second.behind_best > 10 * second.behind_best_se
    assert not second.separated_from_best


def test_a_condition_that_only_goes_along_with_the_load_is_no_trend():
    generator = np.random.default_rng(3)
    load = generator.uniform(-1, 1, 40)
    conditions = {"speed": load + generator.normal(0, 0.3, 40), "load": load}
    curves = curves_of(np.exp(load + generator.normal(0, 0.2, 40)))
    [line] = stats.rank_by_accuracy(curves, {"own": np.ones(40)}, conditions=conditions).models
    assert list(line.trends) == ["load"]
    assert stats.fit_trend(curves, np.ones(40), conditions["speed"]).slope[5] > 0.5


@pytest.mark.parametrize("unit", [1e-20, 1e20])
def test_the_unit_of_life_does_not_matter(unit):
    lab = simulate_lab(World(10), np.random.default_rng(0))
    scaled = [stats.Sample.of(unit * each.lives, each.failed, each.counts) for each in lab.samples]
    curves = stats.LifeCurves.of([stats.LifeEvidence.of(sample) for sample in scaled])
    expected = stats.forecast_l10(lab.curves(), lab.true_model, 1)
    assert stats.forecast_l10(curves, unit * lab.true_model, 1) == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("tested", "failures", "shape"), [(30, 1, 1.5), (10**9, 10**8, 1.5), (50, 50, 60)]
)
@pytest.mark.parametrize("factor", [1, 1e6])
def test_extreme_summaries_and_errors_give_their_factor_back(tested, failures, shape, factor):
    test = stats.LifeEvidence.of_summary(tested=tested, failures=failures, l10=70, shape=shape)
    lives = {"own": np.full(30, 70 / factor)}
    [line] = stats.rank_by_accuracy(stats.LifeCurves.of([test] * 30), lives).models
    assert line.factor[50] == pytest.approx(factor, rel=0.02 if failures > 1 else 0.35)


@pytest.mark.parametrize("design", [("failures", 20, 8), ("sudden_death", 24, 6)])
def test_chance_and_hours_of_a_next_test_are_those_of_simulated_ones(design):
    generator = np.random.default_rng(0)
    kind, tested, failures = design
    [worth] = stats.weigh_candidates(
        [[100, 170]],
        tested=tested,
        failures=failures,
        sudden_death=kind == "sudden_death",
        shapes=SHAPES,
        scatter=0.2,
        true_l10=[100],
    )
    samples = [run_test(design, 100, 1.4, generator) for _ in range(1500)]
    assert worth.duration == pytest.approx(np.mean([s.lives[-1] for s in samples]), rel=0.03)
    total = np.mean([sample.lives @ sample.counts for sample in samples])
    assert worth.running_time == pytest.approx(total, rel=0.03)
    # At a known shape, the L10 follows from the sum of life^shape.
    logs = np.log([s.lives**1.4 @ s.counts * K10 / (failures - 1 / 3) for s in samples]) / 1.4
    logs += 0.2 * generator.standard_t(4, logs.size)
    assert worth.chance == pytest.approx(_nearer(logs), abs=0.04)


def _nearer(logs):
    """The share of outcomes that lie nearer to the truth than to a life that is off by 1.7."""
    errors = logs - math.log(100)
    return (np.mean(errors < math.log(1.7) / 2) + np.mean(errors > -math.log(1.7) / 2)) / 2


def test_too_little_data_is_refused_in_a_sentence():
    unfailed = stats.LifeEvidence.of(stats.Sample.of([5], [False], [20]))
    for curves, cause in (
        (curves_of([]), "no campaign"),
        (curves_of([1]), "One campaign"),
        (stats.LifeCurves.of([unfailed] * 3), "No unit failed"),
    ):
        with pytest.raises(NoFitError, match=cause):
            stats.rank_by_accuracy(curves, {"own": np.ones(len(curves))})
    with pytest.raises(NoFitError, match="No unit has run"):
        stats.LifeEvidence.of(stats.Sample.of([0], [False]))


@pytest.mark.parametrize(
    ("lives", "options", "cause"),
    [
        ([1, 2], {}, "own needs"),
        ([1, 2, math.nan], {}, "own needs"),
        ([1, 2, 3], {"series": "ab"}, "series has 2"),
        ([1, 2, 3], {"conditions": {"load": [1, 2, math.inf]}}, "load needs"),
    ],
)
def test_bad_input_is_named(lives, options, cause):
    with pytest.raises(InputError, match=cause):
        stats.rank_by_accuracy(curves_of([1, 2, 3]), {"own": lives}, **options)

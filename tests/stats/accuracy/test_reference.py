"""Accuracy against values recomputed for the Harris-McCool tests, and against brute force."""

import csv

import numpy as np
import pytest
from scipy import stats as scipy_stats

from bearinglife import stats
from bearinglife.stats._accuracy import posterior
from tests.support.inputs import EXAMPLES

# Behind the best and its standard error, as given and calibrated; factor; scatter; new campaign.
HARRIS_MCCOOL = {
    "zaretsky": (
        (0, 0, 0, 0),
        (0.98, 1.22, 1.52),
        (0.43, 0.61, 0.82),
        (0.32, 0.47, 1.22, 3.2, 4.7),
    ),
    "londhe": (
        (1.5, 2.7, 2.6, 2.3),
        (0.82, 1.04, 1.30),
        (0.48, 0.65, 0.87),
        (0.25, 0.37, 1.04, 2.9, 4.4),
    ),
    "lp-stle": (
        (28.0, 6.3, 2.5, 3.9),
        (2.88, 3.63, 4.59),
        (0.48, 0.66, 0.89),
        (0.85, 1.29, 3.62, 10.2, 15.6),
    ),
    "iso": (
        (61.3, 8.3, 50.2, 9.1),
        (3.5, 5.9, 10.0),
        (1.49, 1.90, 2.43),
        (0.09, 0.3, 5.9, 116, 380),
    ),
}


@pytest.fixture(scope="module")
def published():
    with (EXAMPLES / "harris_mccool_1996.csv").open() as file:
        rows = list(csv.DictReader(file))
    tests = []
    for row in rows:
        size = {"tested": int(row["tested"]), "failures": int(row["failures"])}
        result = {"l10": float(row["l10"]), "shape": float(row["shape"])}
        fit = stats.summary_bounds(**size, **result, estimate="median_unbiased", runs=20_000).fit
        tests.append(stats.LifeEvidence.of_summary(**size, l10=fit.l10, shape=fit.shape))
    ratio, speed, stle = (
        np.array([float(row[name]) for row in rows])
        for name in ("load_ratio", "speed_rpm", "predicted_l10[lp-stle]")
    )
    ball = np.array(["ball" in row["bearing_type"] for row in rows])
    standard = np.where(ball, 3, 10 / 3)
    lives = {
        "lp-stle": stle,
        "zaretsky": stle * ratio ** (standard - np.where(ball, 4, 5)),
        "londhe": stle * ratio ** (standard - np.where(ball, 4.1, 5.5)),
        "iso": ratio**-standard * 1e6 / 60 / speed,
    }
    return stats.LifeCurves.of(tests), lives, -np.log(ratio), ball


def test_harris_mccool_table(published):
    curves, lives, _, _ = published
    assert curves.shapes == pytest.approx((1.16, 0.45), abs=0.01)
    ranking = stats.rank_by_accuracy(curves, lives)
    assert [line.model for line in ranking.models] == list(HARRIS_MCCOOL)
    assert [line.separated_from_best for line in ranking.models] == [False, False, True, True]
    for line, expected in zip(ranking.models, HARRIS_MCCOOL.values(), strict=True):
        scores = [line.behind_best, line.behind_best_se]
        scores += [line.calibrated_behind_best, line.calibrated_behind_best_se]
        assert scores == pytest.approx(expected[0], abs=0.3)
        bounds = (line.factor, line.scatter, line.new_campaign)
        for found, wanted in zip(bounds, expected[1:], strict=True):
            assert list(found.values()) == pytest.approx(wanted, rel=0.04)


def test_harris_mccool_tests_show_no_wrong_exponent(published):
    curves, lives, load, ball = published
    for chosen, expected in ((ball, (-0.57, 0.04, 0.63)), (~ball, (-0.35, 0.45, 1.25))):
        trend = stats.fit_trend(curves, lives["lp-stle"], np.where(chosen, load, np.nan))
        assert list(trend.slope.values()) == pytest.approx(expected, abs=0.04)
        assert trend.campaigns == chosen.sum()


NAN = np.nan
AWKWARD = [
    stats.Sample.of([410, 520, 640, 900, 900], [1, 1, 1, 1, 0], [1, 1, 1, 1, 26]),
    stats.Sample.of([700], [0], [12]),
    stats.Sample.of([150, 150], [1, 0], [1, 7]),
    stats.Sample.of([300, 450, 800, 900], [1, 1, 1, 0], entry_life=[250, 100, 600, 600]),
    stats.Sample.of([200, 400, 400], [1, 1, 0], [2, 3, 9], last_good=[0, 200, NAN]),
    stats.Sample.of([1000], last_good=[50]),
    stats.Sample.of([600], counts=[3], last_good=[0]),
]
CALCULATED = np.array([200.0, 900, 60, 500, 80, 100, 30])
SHAPES = stats.ShapeSpread(1.4, 0.35)
LOG_L10 = np.arange(-9, 21, 0.02)


def likelihood_by_brute_force(sample):
    log_shapes = np.log(SHAPES.median) + SHAPES.log_sd * np.linspace(-5, 5, 61)
    shape = np.exp(log_shapes)[:, None]
    life = scipy_stats.weibull_min(shape, scale=np.exp(LOG_L10) / (-np.log(0.9)) ** (1 / shape))
    total = scipy_stats.norm.logpdf(np.linspace(-5, 5, 61))[:, None]
    for row, time in enumerate(sample.lives):
        if sample.last_good is not None and sample.last_good[row] >= 0:
            with np.errstate(divide="ignore"):
                term = np.log(life.sf(sample.last_good[row]) - life.sf(time))
        else:
            term = life.logpdf(time) if sample.failed[row] else life.logsf(time)
        entry = 0 if sample.entry_life is None else sample.entry_life[row]
        total = total + sample.counts[row] * (term - life.logsf(entry))
    return np.exp(total - total.max()).sum(axis=0)


@pytest.mark.parametrize("chosen", [range(7), [0, 1], [2, 3, 5]])
def test_any_censoring_agrees_with_brute_force(chosen):
    samples, calculated = [AWKWARD[place] for place in chosen], CALCULATED[list(chosen)]
    b, tau = np.arange(-400, 401, 2) * 0.02, np.geomspace(0.02, 16, 70)
    steps = np.arange(-1500, 1501)
    edges = scipy_stats.t.cdf((steps[:, None] - 0.5) * 0.02 / tau, 4)
    densities = []
    for sample, life in zip(samples, calculated, strict=True):
        places = round((np.log(life) - LOG_L10[0]) / 0.02) + np.rint(b / 0.02).astype(int)
        around = np.clip(places[:, None] + steps[:-1], 0, LOG_L10.size - 1)
        densities.append(likelihood_by_brute_force(sample)[around] @ np.diff(edges, axis=0))
    densities = np.array(densities)
    prior = scipy_stats.norm.pdf(b, 0, 2)[:, None] * tau**2 * (1 + (tau / 0.5) ** 2) ** -1.5
    joint = prior * densities.prod(axis=0)
    joint /= joint.sum()

    def bounds(grid, mass, levels=(5, 50, 95)):
        return np.exp(np.interp(np.divide(levels, 100), mass.cumsum() - mass / 2, grid))

    def score(shift):
        at = np.abs(b - shift).argmin()
        given = prior[at] * densities[:, at].prod(axis=0)
        return np.log(given.sum() / (given / densities[:, at]).sum(axis=1)).sum()

    curves = stats.LifeCurves.of([stats.LifeEvidence.of(sample) for sample in samples], SHAPES)
    on_grid = np.exp(LOG_L10[np.abs(LOG_L10[:, None] - np.log(calculated)).argmin(axis=0)])
    ranking = stats.rank_by_accuracy(curves, {"own": on_grid, "long": on_grid * np.exp(2)})
    own, long = sorted(ranking.models, key=lambda line: line.model, reverse=True)
    assert list(own.factor.values()) == pytest.approx(
        bounds(b, joint.sum(axis=1)).tolist(), rel=0.015
    )
    assert list(own.scatter.values()) == pytest.approx(
        bounds(np.log(tau), joint.sum(axis=0)).tolist(), rel=0.025
    )
    assert long.behind_best - own.behind_best == pytest.approx(score(0) - score(2), abs=0.03)
    for level, ratio in own.new_campaign.items():
        below = (joint * scipy_stats.t.cdf((np.log(ratio) - b[:, None]) / tau, 4)).sum()
        assert 100 * below == pytest.approx(level, abs=0.25)


def test_normal_posterior_of_many_tests_agrees_with_the_grid(monkeypatch):
    generator = np.random.default_rng(1)
    load = generator.uniform(-1, 1, 180)
    series = np.arange(180) // 15
    errors = 0.3 * generator.normal(size=12)[series] + 0.3 * generator.normal(size=180)
    tests = [
        stats.LifeEvidence.of(stats.Sample.of(life * generator.weibull(1.5, 12)))
        for life in np.exp(load + errors)
    ]
    curves, lives = stats.LifeCurves.of(tests), {"a": np.exp(load / 2), "b": np.exp(load) / 4}

    def numbers(threshold):
        monkeypatch.setattr(posterior, "_MANY_OF_LIKE_WEIGHT", threshold)
        found = []
        for related in (None, series.tolist()):
            line = stats.rank_by_accuracy(curves, lives, series=related).models[1]
            trend = stats.fit_trend(curves, lives["a"], load, series=related)
            found += [line.calibrated_behind_best / 20, *trend.slope.values()]
            for bounds in (line.factor, line.scatter, line.new_campaign):
                found += np.log(list(bounds.values())).tolist()
        return found

    normal, grid = numbers(1), numbers(1000)
    assert normal != grid
    assert normal == pytest.approx(grid, abs=0.025)

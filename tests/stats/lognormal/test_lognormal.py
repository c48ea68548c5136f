import math
from contextlib import suppress

import numpy as np
import pytest
from scipy import optimize, stats

from bearinglife.errors import NoFitError
from bearinglife.stats import Sample, fit_lognormal, lognormal_bounds, weibull_or_lognormal
from tests.support.inputs import public_data
from tests.support.lives import sample_in

LEVELS = np.array([5, 10, 50, 90, 95])
Z10 = stats.norm.ppf(0.1)
LIVES, FAILED = [11, 25, 37, 62, 70, 80], [1, 1, 1, 1, 0, 0]
SAMPLES = {
    "suspended": Sample.of(LIVES, FAILED, [1, 1, 2, 1, 3, 9]),
    "inspected": Sample.of(LIVES, FAILED, [2, 5, 4, 3, 1, 9], [0, 11, 25, None, None, None]),
    "late": Sample.of(LIVES, FAILED, [1, 2, 3, 4, 1, 5], entry_life=[0, 5, 0, 40, 10, 30]),
}


def log_likelihood(sample, mu, sigma):
    law = stats.lognorm(sigma, scale=math.exp(mu))
    terms = np.where(sample.failed, law.logpdf(sample.lives), law.logsf(sample.lives))
    if sample.last_good is not None:
        inspected = ~np.isnan(sample.last_good)
        terms[inspected] = np.log((law.cdf(sample.lives) - law.cdf(sample.last_good))[inspected])
    if sample.entry_life is not None:
        terms -= law.logsf(sample.entry_life)
    return sample.counts @ terms


def test_lieblein_and_zelens_bearings_have_the_fits_of_survreg():
    choice = weibull_or_lognormal(sample_in(public_data("lieblein_zelen_23")))
    fit, weibull = choice.lognormal, choice.weibull
    assert (fit.mu, fit.sigma) == pytest.approx((4.15045, 0.52165), abs=1e-5)
    assert fit.l10 == pytest.approx(32.523, abs=1e-3)
    assert (fit.life(1), weibull.life(1)) == pytest.approx((18.85, 9.18), abs=0.01)
    likelihoods = (fit.log_likelihood, weibull.log_likelihood)
    assert likelihoods == pytest.approx((-113.129, -113.691), abs=1e-3)
    assert choice.favoured is None


@pytest.mark.parametrize("name", SAMPLES)
def test_the_fit_is_the_top_of_the_likelihood(name):
    top = optimize.minimize(
        lambda at: -log_likelihood(SAMPLES[name], *at),
        [4, 1],
        method="Nelder-Mead",
        options={"xatol": 1e-6, "fatol": 1e-10},
    )
    fit = fit_lognormal(SAMPLES[name])
    assert [fit.mu, fit.sigma] == pytest.approx(top.x, rel=1e-5)
    assert fit.log_likelihood == pytest.approx(-top.fun)


@pytest.mark.parametrize("lives", [[3, 12], [120, 180, 260, 300, 410, 520], range(1, 300)])
@pytest.mark.parametrize("percent", [1, 10, 90])
def test_a_complete_test_has_the_bounds_of_the_noncentral_t(lives, percent):
    logs = np.log(list(lives))
    size, mean, deviation = logs.size, logs.mean(), logs.std(ddof=1)
    bounds = lognormal_bounds(Sample.of(lives), percentiles=[percent])
    assert bounds.exact

    def t_scores(values):
        return (np.array(list(values)) - mean) / deviation * math.sqrt(size)

    shift = stats.norm.ppf(percent / 100) * math.sqrt(size)
    scores = t_scores(map(math.log, bounds.life[percent].values()))
    assert 100 * stats.nct.cdf(scores, size - 1, shift) == pytest.approx(LEVELS, abs=0.02)
    assert 100 * stats.t.cdf(t_scores(bounds.mu.values()), size - 1) == pytest.approx(
        LEVELS, abs=0.02
    )
    squares = (size - 1) * (deviation / np.array(list(bounds.sigma.values()))) ** 2
    assert 100 * stats.chi2.sf(squares, size - 1) == pytest.approx(LEVELS, abs=0.02)


def test_a_test_stopped_at_a_failure_solves_lawless_double_integral():
    sample = Sample.of([11, 25, 37, 62, 62], [1, 1, 1, 1, 0], [1, 1, 1, 1, 16])
    log_l10, log_sigma = np.meshgrid(np.linspace(-25, 25, 5001), np.linspace(-2, 3.5, 111))
    sigma = np.exp(log_sigma)
    z = (np.log(sample.lives)[:, None, None] - log_l10) / sigma + Z10
    masses = np.exp(-(z[:4] ** 2).sum(axis=0) / 2 + 16 * stats.norm.logsf(z[4])) / sigma**4
    below = np.cumsum(masses.sum(axis=0)) / masses.sum()
    bounds = lognormal_bounds(sample)
    found = np.interp(np.log(list(bounds.life[10].values())), log_l10[0] + 0.005, below)
    assert (bounds.exact, 100 * found) == (True, pytest.approx(LEVELS, abs=0.1))


def test_bounds_of_tests_stopped_at_a_time_hold_their_confidence():
    generator, stop, below = np.random.default_rng(2), math.exp(stats.norm.ppf(0.06)), []
    for lives in generator.lognormal(size=(500, 100)):
        if (lives <= stop).sum() >= 2:
            bounds = lognormal_bounds(
                Sample.of(np.minimum(lives, stop), lives <= stop), percentiles=[1]
            )
            found = [list(bounds.life[1].values()), list(bounds.sigma.values())]
            below.append(np.array([[math.exp(stats.norm.ppf(0.01))], [1]]) < found)
    assert not bounds.exact
    # Three standard errors.
    assert (np.abs(100 * np.mean(below, axis=0) - LEVELS) < [3, 4, 7, 4, 3]).all()


@pytest.mark.parametrize("name", ["inspected", "late"])
def test_at_a_likelihood_ratio_bound_the_profile_has_fallen_by_half_z_squared(name):
    sample = SAMPLES[name]
    bounds = lognormal_bounds(sample)
    assert (bounds.method, bounds.exact) == ("likelihood_ratio", False)
    for level in (5, 95):
        log_l10, sigma = math.log(bounds.life[10][level]), bounds.sigma[level]
        profiles = [
            (lambda s, log_l10=log_l10: -log_likelihood(sample, log_l10 - Z10 * s, s), (0.2, 5)),
            (lambda mu, sigma=sigma: -log_likelihood(sample, mu, sigma), (0, 8)),
        ]
        for profile, limits in profiles:
            fall = bounds.fit.log_likelihood + optimize.minimize_scalar(profile, bounds=limits).fun
            assert 2 * fall == pytest.approx(stats.norm.ppf(0.95) ** 2, abs=1e-3)
    assert bounds.sigma[5] < bounds.fit.sigma < bounds.sigma[95]


@pytest.mark.parametrize("unit", [1e-9, 1e12])
@pytest.mark.parametrize("name", ["suspended", "late"])
def test_the_unit_of_life_drops_out(unit, name):
    given = SAMPLES[name]
    entries = None if given.entry_life is None else unit * given.entry_life
    scaled = Sample.of(unit * given.lives, given.failed, given.counts, entry_life=entries)
    expected = {level: unit * life for level, life in lognormal_bounds(given).life[10].items()}
    assert lognormal_bounds(scaled).life[10] == pytest.approx(expected, rel=1e-5)


def test_thousands_of_different_suspensions_agree_with_the_likelihood_ratio():
    generator = np.random.default_rng(0)
    lives, stops = generator.lognormal(size=6000), generator.uniform(0, 1.5, 6000)
    sample = Sample.of(np.minimum(lives, stops), lives <= stops)
    by_likelihood = lognormal_bounds(sample, method="likelihood_ratio").life[10]
    assert lognormal_bounds(sample).life[10] == pytest.approx(by_likelihood, rel=1e-3)


@pytest.mark.parametrize(
    ("law", "name"), [(stats.lognorm(1), "lognormal"), (stats.expon, "weibull")]
)
def test_two_hundred_failures_tell_the_distributions_apart_and_ten_do_not(law, name):
    few, many = (Sample.of(law.ppf((np.arange(size) + 0.5) / size)) for size in (10, 200))
    assert (weibull_or_lognormal(few).favoured, weibull_or_lognormal(many).favoured) == (None, name)


@pytest.mark.parametrize(
    ("sample", "code"),
    [
        (Sample.of([5], [0], [9]), "no_failures"),
        (Sample.of([5, 5]), "no_finite_fit"),
        (Sample.of([101, 102, 5000], [1, 1, 0], [1, 2, 20], entry_life=[100] * 3), "no_finite_fit"),
    ],
)
def test_data_without_a_fit_are_refused_with_the_cause(sample, code):
    with pytest.raises(NoFitError) as refusal:
        lognormal_bounds(sample)
    assert refusal.value.code == code


def test_a_late_entry_likelihood_with_two_tops_gives_rising_bounds_or_none():
    sample = Sample.of(
        [3, 4, 5, 4],
        [1, 0, 1, 1],
        [1, 1000, 1, 1],
        [2.997, None, 4.0243, 1.6699],
        [2.997, 1.7912, 0.62403, 1.6699],
    )
    with suppress(NoFitError):
        lives = list(lognormal_bounds(sample).life[10].values())
        assert lives == sorted(set(lives))

import math

import numpy as np
import pytest
from scipy.stats import truncnorm

from bearinglife.errors import InputError
from bearinglife.stats import exponent_posterior
from bearinglife.stats._recalibration.exponent import SampleL10


@pytest.mark.parametrize(("tested", "shape"), [(2, 1.1), (6, 0.5), (15, 2.2), (19, 0.2), (40, 1.5)])
def test_two_order_statistics_stand_for_whole_samples(tested, shape):
    lives = np.random.default_rng(1).weibull(shape, (40_000, tested))
    l10s = np.percentile(lives, 10, axis=1, method="hazen")
    errors = np.log(l10s) - math.log(-math.log(0.9)) / shape
    mean, sd = SampleL10(tested, 40_000, seed=0).log_error(shape)
    assert mean == pytest.approx(errors.mean(), abs=0.025 * sd)
    assert sd == pytest.approx(errors.std(), rel=0.025)


def test_likelihoods_multiply_after_the_scatter_is_added():
    # s² = 0.5 and α² = 0.25 make the variances 0.135 and 0.215.
    posterior = exponent_posterior([4, 5], [0.1, 0.3], alpha=0.5)
    assert posterior.mean == pytest.approx(4 + 0.135 / 0.35)
    assert posterior.sd == pytest.approx(math.sqrt(0.135 * 0.215 / 0.35))


@pytest.mark.parametrize(("mean", "sd"), [(4, 0.1), (8.8, 1), (1, 0.3), (3, 40)])
def test_the_prior_cuts_the_posterior_at_1_and_9(mean, sd):
    posterior = exponent_posterior([mean], [sd])
    expected = truncnorm((1 - mean) / sd, (9 - mean) / sd, mean, sd)
    assert (posterior.mean, posterior.sd) == pytest.approx((expected.mean(), expected.std()))
    assert posterior.interval == pytest.approx(expected.interval(0.95))
    exponents, densities = posterior.curve()
    assert densities[1:-1] == pytest.approx(expected.pdf(exponents[1:-1]))


@pytest.mark.parametrize("alpha", [0, 0.5, 10])
@pytest.mark.parametrize("count", [2, 3, 12, 200])
def test_leaving_one_out_equals_calibrating_on_the_others(count, alpha):
    generator = np.random.default_rng(count)
    means, sds = generator.uniform(1, 9, count), generator.lognormal(-1.5, 2, count)
    others = [
        exponent_posterior(np.delete(means, index), np.delete(sds, index), alpha).mean
        for index in range(count)
    ]
    assert exponent_posterior(means, sds, alpha).left_out_means == pytest.approx(others, rel=1e-9)


def test_jackknife_of_equal_weights_is_the_standard_error_of_the_mean():
    means = np.array([3.8, 4.1, 4.0, 4.6, 3.5, 4.3])
    error = means.std(ddof=1) / math.sqrt(6)
    assert exponent_posterior(means, np.full(6, 0.1)).jackknife_sd == pytest.approx(error)


@pytest.mark.parametrize(("alpha", "coverage"), [(0.5, 0.67), (1, 0.95)])
def test_where_scatter_dominates_only_an_alpha_of_one_holds_95_percent(alpha, coverage):
    """The interval is ±1.96·α standard errors of the mean."""
    labs = np.random.default_rng(0).normal(5, 0.6, (1000, 60))
    intervals = [exponent_posterior(means, np.full(60, 0.01), alpha).interval for means in labs]
    held = np.mean([low < 5 < high for low, high in intervals])
    assert held == pytest.approx(coverage, abs=3 * math.sqrt(coverage * (1 - coverage) / 1000))


@pytest.mark.parametrize(
    ("means", "sds", "cause"),
    [([], [], "not empty"), ([4], [1, 1], "one length"), ([10], [1], "prior"), ([4], [0], "sds")],
)
def test_bad_estimates_are_refused(means, sds, cause):
    with pytest.raises(InputError, match=cause):
        exponent_posterior(means, sds)

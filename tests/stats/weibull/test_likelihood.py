import math

import numpy as np
import pytest
from scipy import optimize, stats

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats import Sample, fit_weibull
from tests.support.inputs import CASES, public_data
from tests.support.lives import sample_in, steel_lives


@pytest.mark.parametrize(
    ("name", "shape", "scale"),
    [
        ("heavy_censoring_5_of_105", 1.215545, 71.83222),
        ("ties_at_stop_time", 1.809364, 40.07245),
        ("three_param_four_points", 6.684485, 697.4550),
    ],
)
def test_awkward_cases_have_their_known_fits(name, shape, scale):
    fit = fit_weibull(sample_in(CASES / f"{name}.csv"))
    assert (fit.shape, fit.scale) == pytest.approx((shape, scale), rel=1e-6)


def test_three_failures_before_five_suspensions_have_their_known_fit():
    fit = fit_weibull(sample_in(CASES / "three_failures_five_suspensions.csv"))
    assert (fit.shape, fit.l10) == pytest.approx((9.090839, 1.689504), rel=1e-6)


@pytest.mark.parametrize(
    ("name", "shape", "scale"),
    [
        ("lieblein_zelen_23", "2.10206", "81.878"),
        ("bearing_cage", "2.035319", "11792.18"),
        ("shock_absorbers", "3.1605", "27719"),
        ("generator_fans", "1.05845", "26297"),
        ("turbine_cracks_interval", "1.4848", "2182.0"),
    ],
)
def test_published_fits_come_back_to_their_last_digit(name, shape, scale):
    fit = fit_weibull(sample_in(public_data(name)))
    for found, printed in ((fit.shape, shape), (fit.scale, scale)):
        assert f"{found:.{len(printed.partition('.')[2])}f}" == printed


def test_mccools_powder_steel_has_its_published_fit():
    fit = fit_weibull(Sample.of(steel_lives("pp-m50")))
    assert (fit.shape, fit.l10) == pytest.approx((2.5881, 5.0554), abs=5e-5)


def test_two_failures_have_the_fit_derived_by_hand():
    # With x = β·ln(t2/t1)/2, the profile equation is x·tanh x = 1.
    root = optimize.brentq(lambda x: x * math.tanh(x) - 1, 1, 2)
    fit = fit_weibull(Sample.of([3, 12]))
    assert fit.shape == pytest.approx(2 * root / math.log(4), rel=1e-10)
    assert fit.scale**fit.shape == pytest.approx((3**fit.shape + 12**fit.shape) / 2)


@pytest.mark.parametrize("inspected_share", [0, 0.5, 1])
@pytest.mark.parametrize("seed", range(3))
def test_no_general_optimiser_finds_a_higher_likelihood(seed, inspected_share):
    generator = np.random.default_rng(seed)
    lives, counts = 50 * generator.weibull(1.5, 15), generator.integers(1, 4, 15)
    failed = generator.random(15) < 0.7
    inspected = failed & (generator.random(15) < inspected_share)
    last_good = np.where(inspected, lives * generator.choice([0, 0.7], 15), np.nan)

    def log_likelihood(logs):
        model = stats.weibull_min(math.exp(logs[0]), scale=math.exp(logs[1]))
        terms = np.where(failed, model.logpdf(lives), model.logsf(lives))
        terms[inspected] = np.log(model.sf(last_good) - model.sf(lives))[inspected]
        return counts @ terms

    best = optimize.minimize(lambda logs: -log_likelihood(logs), [0, 4])
    fit = fit_weibull(Sample.of(lives, failed, counts, last_good))
    assert fit.log_likelihood == pytest.approx(log_likelihood(np.log([fit.shape, fit.scale])))
    assert fit.log_likelihood >= -best.fun - 1e-9
    assert (fit.shape, fit.scale) == pytest.approx(np.exp(best.x), rel=1e-4)


@pytest.mark.parametrize("power", [1e-7, 0.01, 100])
def test_a_power_of_the_lives_divides_the_shape_by_it(power):
    lives = np.array([0.2, 0.5, 0.9, 1.4, 3.0])
    shape = fit_weibull(Sample.of(lives)).shape
    assert fit_weibull(Sample.of(lives**power)).shape == pytest.approx(shape / power, rel=1e-6)


def test_counts_are_weights_and_are_never_expanded():
    once = fit_weibull(Sample.of([1, 2, 5], [1, 1, 0]))
    many = fit_weibull(Sample.of([1, 2, 5], [1, 1, 0], [10**14] * 3))
    assert (many.shape, many.scale) == pytest.approx((once.shape, once.scale))


def test_a_unit_that_never_ran_changes_nothing():
    assert fit_weibull(Sample.of([0, 1, 2], [0, 1, 1])) == fit_weibull(Sample.of([1, 2]))


@pytest.mark.parametrize(
    ("sample", "code"),
    [
        (sample_in(CASES / "all_tied.csv"), "no_finite_fit"),
        (sample_in(CASES / "single_failure_last.csv"), "no_finite_fit"),
        (Sample.of([0.3, 0.1 + 0.2]), "no_finite_fit"),
        (Sample.of([5, 5], [1, 0]), "no_finite_fit"),
        (Sample.of([5, 6], [0, 0]), "no_failures"),
        (Sample.of([5, 6], last_good=[2, 4]), "no_finite_fit"),
        # 3 of 4 had failed at the first inspection, and only 1 of 4 others at the second.
        (Sample.of([1, 1, 2, 2], [1, 0, 1, 0], [3, 1, 1, 3], [0, None, 0, None]), "no_finite_fit"),
    ],
)
def test_data_without_a_finite_fit_are_pointed_to_a_fixed_shape(sample, code):
    with pytest.raises(NoFitError, match="fixed shape") as refusal:
        fit_weibull(sample)
    assert refusal.value.code == code


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (([],), "at least one life"),
        (([1, -1],), r"lives\[1\] must be finite"),
        (([1, 2, math.nan],), r"lives\[2\] must be finite"),
        (([math.inf],), r"lives\[0\] must be finite"),
        (([0, 1],), r"lives\[0\] must be above 0"),
        ((["long"],), "lives must be a list of numbers"),
        (([[1, 2]],), "lives must be a flat list"),
        (([1, 2], [1]), "failed has 1 entries, but lives has 2"),
        (([1, 2], [1, 2]), r"failed\[1\] must be true or false"),
        (([1, 2], None, [1, 1.5]), r"counts\[1\] must be a whole number"),
        (([1, 2], None, [0, 1]), r"counts\[0\] must be a whole number"),
        (([1, 2], [1, 0], None, [0, 1]), r"last_good\[1\] belongs to a failure"),
        (([1, 2], None, None, [3, 1]), r"last_good\[0\] must lie from 0 to the life"),
    ],
)
def test_bad_samples_are_refused_by_argument_and_row(arguments, message):
    with pytest.raises(InputError, match=message):
        Sample.of(*arguments)

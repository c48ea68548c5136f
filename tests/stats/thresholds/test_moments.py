import numpy as np
import pytest
from scipy import stats

from bearinglife.errors import NoFitError
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._thresholds.moments import fit_moments, pool_by_moments, weibull_moments
from tests.support.advanced import WANG_SETTINGS, wang_lives

# Steel: κ, λ, κ1, κ2 at the paper's threshold and nominal life.
RECOMPUTED = {
    "CEVM M50": (1.0319, 3.7341, 0.9756, 1.088),
    "VIMVAR M50": (1.0204, 4.002, 0.9643, 1.0757),
    "PP T15": (1.0814, 6.8129, 1.0518, 1.1111),
    "PP M50": (1.0432, 10.293, 1.0082, 1.0761),
    "PP CRB-7": (1.0703, 10.770, 1.0488, 1.1007),
}


def tuned(steel):
    threshold, nominal_life = WANG_SETTINGS[steel]
    return fit_moments(Sample.of(wang_lives(steel)), threshold=threshold, nominal_life=nominal_life)


def figures(fit):
    return fit.beyond.shape, fit.beyond.scale, fit.skewness_shape, fit.kurtosis_shape


@pytest.mark.parametrize("steel", RECOMPUTED)
def test_wangs_settings_give_the_recomputed_shapes(steel):
    assert figures(tuned(steel)) == pytest.approx(RECOMPUTED[steel], rel=6e-5)


def test_the_lives_as_tested_give_wangs_first_table():
    fit = fit_moments(Sample.of(wang_lives("CEVM M50")), threshold=0, nominal_life=12.75)
    assert figures(fit) == pytest.approx((2.3005, 7.0355, 1.2113, 1.4074), abs=6e-5)
    assert (fit.skewness, fit.excess_kurtosis) == pytest.approx((1.4996, 1.8016), abs=6e-5)
    assert fit.fit_index == pytest.approx(0.5692, abs=6e-5)


def test_the_45_lives_pool_to_a_shape_of_1_047():
    pool = pool_by_moments([tuned(steel) for steel in RECOMPUTED])
    assert pool.adjusted.tested == 45
    assert pool.beyond.shape == pytest.approx(1.047, abs=5e-4)


@pytest.mark.parametrize("shape", [0.3, 1, 2.5, 20])
def test_weibull_moments_agree_with_scipy(shape):
    assert weibull_moments(shape) == pytest.approx(stats.weibull_min.stats(shape, moments="sk"))


def test_a_negative_kurtosis_has_no_shape_and_no_index():
    fit = fit_moments(Sample.of(wang_lives("PP T15")), threshold=0, nominal_life=13.41)
    assert fit.excess_kurtosis == pytest.approx(-1.4099, abs=6e-5)
    assert (fit.kurtosis_shape, fit.fit_index) == (None, None)


@pytest.mark.parametrize("steel", ["CEVM M50", "VIMVAR M50", "PP T15"])
def test_the_solved_threshold_is_the_one_that_wang_found_by_hand(steel):
    threshold, nominal_life = WANG_SETTINGS[steel]
    fit = fit_moments(Sample.of(wang_lives(steel)), nominal_life=nominal_life)
    assert fit.threshold == pytest.approx(threshold, rel=3e-4)


@pytest.mark.parametrize("steel", RECOMPUTED)
def test_solving_both_gives_an_index_of_one_with_the_two_shapes_at_their_closest(steel):
    sample = Sample.of(wang_lives(steel))
    fit = fit_moments(sample)
    assert fit.fit_index == pytest.approx(1)

    def gap(nominal_life):
        other = fit_moments(sample, threshold=0, nominal_life=nominal_life)
        return abs(np.log(other.skewness_shape / other.kurtosis_shape))

    others = [0.99 * fit.nominal_life, 1.01 * fit.nominal_life, WANG_SETTINGS[steel][1]]
    assert gap(fit.nominal_life) < min(map(gap, others))


def test_counts_are_repeated_rows_and_only_one_longest_life_is_replaced():
    lives, counts = [3, 4, 6, 9, 15], [2, 1, 3, 1, 2]
    fit = fit_moments(Sample.of(lives, counts=counts), threshold=1, nominal_life=30)
    changed = np.append(np.repeat(lives, counts)[:-1], 30)
    assert fit.skewness == pytest.approx(stats.skew(changed, bias=False))
    assert fit.excess_kurtosis == pytest.approx(stats.kurtosis(changed, bias=False))


@pytest.mark.parametrize(
    ("sample", "options", "code"),
    [
        (Sample.of([1, 2, 3, 4, 5], [1, 1, 1, 1, 0]), {}, "not_applicable"),
        (Sample.of([1, 2, 3], counts=[5, 5, 5]), {}, "too_few_failures"),
        (Sample.of([1, 2, 3, 4, 9]), {"nominal_life": 3.5}, "nominal_life_too_low"),
        (Sample.of([1, 2, 3, 4, 9]), {"threshold": 1, "nominal_life": 9}, "threshold_too_high"),
        (Sample.of([0.01, 0.5, 4, 5, 6, 7, 8, 9, 20]), {"nominal_life": 20}, "no_solution"),
    ],
)
def test_what_has_no_solution_is_refused(sample, options, code):
    with pytest.raises(NoFitError) as refusal:
        fit_moments(sample, **options)
    assert refusal.value.code == code

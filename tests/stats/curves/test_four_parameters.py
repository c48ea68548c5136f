from functools import partial

import numpy as np
import pytest
from scipy import optimize, stats

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats._curves import rosemann_model
from bearinglife.stats._curves.houpert import fit_houpert, two_lines
from bearinglife.stats._curves.rosemann import fit_rosemann
from bearinglife.stats._curves.schedule import Schedule
from bearinglife.stats._numerics import minimise
from bearinglife.stats._samples.sample import Sample
from tests.support.advanced import houpert_life, median_hazards, rosemann_life


def rosemann_sample(seed, size, c=3):
    return np.sort(rosemann_life(np.random.default_rng(seed).standard_exponential(size), c))


def rosemann_hazard(lives, shape, scale, l0, c):
    return (((lives**c + l0**c) ** (1 / c) - l0) / scale) ** shape


@pytest.mark.parametrize("estimator", ["method1", "method2"])
@pytest.mark.parametrize("c", [2, 10])
def test_regression_recovers_rosemanns_exact_curve(estimator, c):
    fit = fit_rosemann(Sample.of(rosemann_life(median_hazards(200), c, shape=1.4)), estimator)
    assert (fit.shape, fit.l10, fit.l0, fit.c) == pytest.approx((1.4, 1, 0.2, c), rel=1e-4)


@pytest.mark.parametrize("estimator", ["method1", "method2", "ml"])
def test_rosemanns_fit_is_as_good_as_a_global_search_on_the_textbook_formula(estimator):
    lives, hazards = rosemann_sample(1, 150), median_hazards(150)[:100]
    failures, stop = lives[:100], lives[99]

    def cost(shape, scale, l0, c):
        fitted = rosemann_hazard(failures, shape, scale, l0, c)
        if estimator == "method2":
            return (np.log(fitted / hazards) ** 2).sum()
        if estimator == "method1":
            curve = ((scale * hazards ** (1 / shape) + l0) ** c - l0**c) ** (1 / c)
            return (np.log(curve / failures) ** 2).sum()
        rate = (rosemann_hazard(failures * (1 + 1e-7), shape, scale, l0, c) - fitted) / 1e-7
        return fitted.sum() + 50 * fitted[-1] - np.log(rate / failures).sum()

    ranges = [(0.5, 2), (3, 20), (0.02, 2), (1, 8)]
    best = optimize.differential_evolution(lambda x: cost(*x), ranges, seed=0, popsize=8)
    fit = fit_rosemann(Sample.of(np.minimum(lives, stop), lives <= stop), estimator)
    assert fit.cost == pytest.approx(cost(fit.shape, fit.scale, fit.l0, fit.c), rel=1e-6)
    assert fit.cost <= best.fun * (1 + 1e-6)


@pytest.mark.parametrize("c", [1.01, 3, 300])
def test_rosemanns_derivatives_match_finite_differences(c):
    log_lives, log_hazards = np.log(rosemann_sample(2, 20))[None], np.log(median_hazards(20))
    point, steps = np.log([[1.2, 8, 0.5, c]]), 1e-6 * np.eye(4)
    for residuals in (rosemann_model.life_residuals, rosemann_model.log_hazard_residuals):
        above, below = (
            residuals(point + sign * steps, log_lives.repeat(4, 0), log_hazards)[4]
            for sign in (1, -1)
        )
        slopes = residuals(point, log_lives, log_hazards)[:4, 0]
        assert slopes == pytest.approx((above - below) / 2e-6, rel=1e-5, abs=1e-6)
    likelihood = rosemann_model.likelihood(log_lives, np.ones(20), np.full(20, 2.0))
    above, below = (likelihood(point + sign * steps, np.zeros(4, int))[0] for sign in (1, -1))
    gradient = likelihood(point, np.zeros(1, int))[1][0]
    assert gradient == pytest.approx((above - below) / 2e-6, rel=1e-5)


def test_the_likelihood_converges_on_small_tests_whose_first_failure_makes_a_narrow_peak():
    log_lives = np.log([rosemann_sample(seed, 20) for seed in range(40)])
    ones, log_hazards = np.ones(20), np.log(median_hazards(20))
    found = rosemann_model.fit_by_likelihood(log_lives, log_hazards, log_lives, ones, ones)
    assert found.converged.all()
    # The model includes the two-parameter distribution, so it cannot be less likely.
    for row, cost in zip(log_lives, found.costs, strict=True):
        assert -cost >= stats.gumbel_l.logpdf(row, *stats.gumbel_l.fit(row)).sum() - 1e-5


def test_method_1_shapes_scatter_as_in_houpert_and_clarkes_table_4():
    """β/β_fit at N = 1,000 and c = 10. The tolerance is three standard errors of a 5 % point."""
    log_hazards = Schedule(np.ones(1000), 1000).draw(np.random.default_rng(3), 150)
    log_lives = np.log(rosemann_life(np.exp(log_hazards), 10))
    found = rosemann_model.fit_by_regression(log_lives, np.log(median_hazards(1000)), in_life=True)
    ratios = np.percentile(np.exp(-found.parameters[:, 0]), [5, 50, 95])
    assert ratios == pytest.approx([0.963, 1.013, 1.058], abs=0.015)
    assert found.converged.all()


@pytest.mark.parametrize(("c", "a2", "b2"), [(2, 0.5305, 0.783), (10, 0.1634, -0.572)])
def test_two_lines_through_rosemanns_curve_give_the_published_tail(c, a2, b2):
    lines = fit_houpert(Sample.of(rosemann_life(median_hazards(1000), c)), "two_lines").lines
    assert lines["a2"] == pytest.approx(a2, abs=5e-5)
    assert lines["b2"] == pytest.approx(b2, abs=5e-4)


def test_least_squares_recovers_houperts_example_and_its_lives():
    fit = fit_houpert(Sample.of(houpert_life(median_hazards(300))), "nonlinear")
    assert fit.lines == pytest.approx({"a1": 1, "b1": 2.3096, "a2": 0.5306, "b2": 0.7838})
    assert [fit.life(p) for p in (0.1, 10, 15.91)] == pytest.approx([0.056, 1, 1.680], abs=5e-5)


@pytest.mark.parametrize("estimator", ["two_lines", "nonlinear"])
def test_a_tail_that_bends_the_wrong_way_gives_one_line(estimator):
    hazards = median_hazards(500)
    lives = houpert_life(hazards, a2=1.5, b2=3.9)
    log_hazards, log_lives = np.log(hazards), np.log(lives)
    assert two_lines(log_lives[None], log_hazards)[2] > 1.3
    fit, line = fit_houpert(Sample.of(lives), estimator), stats.linregress(log_hazards, log_lives)
    assert fit.crossing_percent is None
    assert list(fit.lines.values()) == pytest.approx([line.slope, line.intercept] * 2)


@pytest.mark.parametrize("fitter", [fit_rosemann, fit_houpert])
@pytest.mark.parametrize("unit", [1e-9, 1e12])
def test_lives_scale_with_the_unit_and_the_shape_does_not(fitter, unit):
    lives = rosemann_sample(4, 60, c=10)
    plain, scaled = fitter(Sample.of(lives)), fitter(Sample.of(unit * lives))
    assert (scaled.shape, scaled.life(1) / unit) == pytest.approx(
        (plain.shape, plain.life(1)), 1e-4
    )


def arms(estimate, bounds):
    return np.log([estimate / bounds[10], bounds[90] / estimate])


@pytest.mark.parametrize(
    ("fitter", "life"),
    [
        (partial(fit_houpert, estimator="nonlinear"), partial(houpert_life, a2=0.3, b2=0.5)),
        (partial(fit_houpert, estimator="nonlinear"), np.sqrt),
        (fit_rosemann, partial(rosemann_life, c=10, l0=0.6)),
    ],
)
def test_each_arm_of_the_bounds_is_as_long_as_fits_of_real_repeats_scatter(fitter, life):
    """The lives lie on the true curve. Allowing for no bend may lengthen an arm a little."""
    generator, fit = np.random.default_rng(9), fitter(Sample.of(life(median_hazards(80))))
    found = fit.bounds(percentiles=(10, 50), runs=500).run()
    repeats = [fitter(Sample.of(life(generator.standard_exponential(80)))) for _ in range(150)]
    for percent in (10, 50):
        errors = np.log([each.life(percent) / fit.life(percent) for each in repeats])
        low, high = np.percentile(errors, [10, 90])
        expected = pytest.approx([high, -low], abs=0.25 * (high - low))
        assert arms(fit.life(percent), found.life[percent]) == expected
    low, high = np.percentile(np.log([each.shape / fit.shape for each in repeats]), [10, 90])
    assert arms(fit.shape, found.shape).sum() == pytest.approx(high - low, rel=0.3)


def test_two_lines_keep_their_estimate_and_take_the_bounds_of_least_squares():
    sample = Sample.of(houpert_life(np.random.default_rng(10).standard_exponential(400)))
    lines, squares = fit_houpert(sample), fit_houpert(sample, "nonlinear")
    assert (lines.estimator, lines.life(1) != squares.life(1)) == ("two_lines", True)
    assert lines.bounds(runs=100).run() == squares.bounds(runs=100).run()


def test_chance_bends_do_not_make_the_lower_bound_of_l1_optimistic():
    """Simulating from the fitted curve alone puts this 5 % bound above the truth in 1 test of 4."""
    generator, truth = np.random.default_rng(5), -np.log(0.99)
    fits = [fit_houpert(Sample.of(generator.standard_exponential(30))) for _ in range(60)]
    found = [fit.bounds(percentiles=[1], runs=100, seed=i).run() for i, fit in enumerate(fits)]
    assert np.mean([truth < each.life[1][5] for each in found]) < 0.14
    assert np.mean([each.bend_p_value <= 0.1 for each in found]) < 0.22


def test_a_real_bend_is_found_and_bounds_the_tail_from_below():
    found = fit_houpert(Sample.of(rosemann_sample(6, 1000, c=10))).bounds(
        percentiles=[0.1], runs=200
    )
    found = found.run()
    assert found.bend_p_value < 0.01
    # A straight line through L10 = 1 has an L0.1 of 0.0095, and the true curve one of 0.18.
    assert 0.05 < found.life[0.1][5] < rosemann_life(-np.log(0.999), 10)


def test_fits_that_do_not_converge_are_counted_or_refused(monkeypatch):
    sample = Sample.of(rosemann_sample(7, 30))
    fit = fit_rosemann(sample)
    monkeypatch.setattr(minimise, "_MAX_STEPS", 150)
    found = fit.bounds(runs=200).run()
    assert found.runs == 200
    assert 0 < found.not_converged <= 20
    monkeypatch.setattr(minimise, "_MAX_STEPS", 2)
    with pytest.raises(NoFitError, match="simulated fits did not converge"):
        fit.bounds(runs=100).run()
    with pytest.raises(NoFitError, match="did not converge on these data"):
        fit_rosemann(sample)


@pytest.mark.parametrize("fitter", [fit_rosemann, fit_houpert])
def test_four_parameters_need_six_different_lives_and_a_known_estimator(fitter):
    with pytest.raises(NoFitError, match="6 or more different lives"):
        fitter(Sample.of([1, 2, 3, 4, 5], counts=[9] * 5))
    with pytest.raises(InputError, match="estimator must be one of"):
        fitter(Sample.of(range(1, 9)), "newton")


def test_two_lines_need_failures_below_one_percent():
    with pytest.raises(NoFitError, match="Use estimator nonlinear"):
        fit_houpert(Sample.of(rosemann_sample(8, 100)), "two_lines")

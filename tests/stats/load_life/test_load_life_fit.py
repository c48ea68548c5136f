import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats import Sample, fit_load_life, weibull_bounds
from bearinglife.stats._load_life import fit as fit_module
from bearinglife.stats._load_life.likelihood import LoadRows
from bearinglife.stats._load_life.pivotal import PivotalDraws
from tests.support.advanced import median_hazards, run_in_parts
from tests.support.inputs import csv_rows, public_data

K10 = -np.log(0.9)
LOADS = (0.8, 1, 1.3)


def run_tests(generator, loads=LOADS, units=10, failures=None, until=np.inf):
    """Exponent 3 and shape 1.3, with an L10 of 1 at load 1."""
    samples = []
    for load in loads:
        lives = load**-3 * (generator.standard_exponential(units) / K10) ** (1 / 1.3)
        stop = np.sort(lives)[failures - 1] if failures else until
        samples.append(Sample.of(np.minimum(lives, stop), lives <= stop))
    return samples


def most_likely(samples, loads):
    """The exponent, the shape and L10 at load 1, by a general optimiser."""

    def cost(point):
        exponent, shape, scale = point[0], *np.exp(point[1:])
        total = 0
        for sample, load in zip(samples, loads, strict=True):
            lives, law = sample.lives, {"c": shape, "scale": scale * load**-exponent}
            terms = np.where(
                sample.failed,
                stats.weibull_min.logpdf(lives, **law),
                stats.weibull_min.logsf(lives, **law),
            )
            total -= terms @ sample.counts
        return total

    exponent, log_shape, log_scale = optimize.minimize(cost, [3, 0, 1]).x
    return exponent, np.exp(log_shape), np.exp(log_scale) * K10 ** np.exp(-log_shape)


@pytest.fixture(scope="module")
def mccool():
    rows = csv_rows(public_data("mccool_1980_four_stresses"))
    stresses = sorted({row["stress_mpsi"] for row in rows})
    samples = [
        Sample.of([float(row["life"]) for row in rows if row["stress_mpsi"] == stress])
        for stress in stresses
    ]
    fit = fit_load_life(samples, list(map(float, stresses)))
    return fit, fit.bounds([0.87, 0.75], levels=(5, 50, 95), runs=400_000).run()


def test_mccools_four_stresses_have_the_estimates_of_survreg(mccool):
    fit, _ = mccool
    assert (fit.exponent, fit.shape) == pytest.approx((13.853, 1.2434), rel=4e-5)
    assert (fit.life(0.87), fit.life(0.75)) == pytest.approx((2.590, 20.24), rel=2.5e-4)


def test_mccools_four_stresses_have_the_recomputed_bounds(mccool):
    _, found = mccool
    assert list(found.exponent.values()) == pytest.approx([11.88, 13.87, 15.91], abs=0.03)
    assert list(found.shape.values()) == pytest.approx([0.952, 1.193, 1.463], abs=0.003)
    assert list(found.l10[0.87].values()) == pytest.approx([1.216, 2.435, 4.235], rel=0.008)
    assert list(found.l10[0.75].values()) == pytest.approx([7.86, 19.08, 40.65], rel=0.008)
    assert (found.method, found.exact) == ("pivotal", True)


def test_the_power_law_fits_mccools_four_stresses_badly(mccool):
    _, found = mccool
    assert found.power_law.statistic == pytest.approx(10.25, abs=0.005)
    assert found.power_law.significant
    assert not found.equal_shapes.significant


@pytest.mark.parametrize("design", [{}, {"failures": 3}, {"until": 2}])
def test_the_fit_is_the_maximum_that_a_general_optimiser_finds(design):
    loads = (0.3, *LOADS, 1.3)
    samples = run_tests(np.random.default_rng(0), loads, **design)
    fit = fit_load_life(samples, loads)
    assert (fit.exponent, fit.shape, fit.life(1)) == pytest.approx(
        most_likely(samples, loads), 1e-4
    )


@pytest.mark.parametrize(
    ("loads", "design"),
    [
        (LOADS, {}),
        (LOADS, {"units": 5000, "failures": 3}),
        (np.geomspace(1, 2, 8), {"units": 1}),
        ((1, 1, 1, 1, 1, 1, 1, 5), {"units": 1}),
        (LOADS, {"units": 1}),
    ],
)
def test_the_fast_fits_of_simulated_tests_are_those_of_a_patient_search(loads, design):
    samples = run_tests(np.random.default_rng(1), loads, **design)
    draws = PivotalDraws(fit_load_life(samples, loads)._series)
    log_lives = draws.log_lives(np.random.default_rng(2), 3000)
    counts = np.concatenate(
        [np.unique(s.lives.repeat(s.counts), return_counts=True)[1] for s in samples]
    )
    x = np.log(loads).repeat([sample.failures for sample in samples])
    rows = LoadRows(counts.astype(float), np.ones(x.size), (x - x.mean()) / x.std())
    patient = np.array(rows.maximise(log_lives.astype(float), last_step=1e-6))
    fast = np.array(draws.fit(log_lives))
    for quick, slow in zip(fast, patient, strict=True):
        low, middle, high = np.percentile(slow, [5, 50, 95])
        assert np.percentile(quick, [5, 50, 95]) == pytest.approx(
            [low, middle, high], abs=0.002 * (high - low)
        )


@pytest.mark.parametrize(
    ("loads", "design", "method"),
    [
        (LOADS, {"units": 20, "failures": 3}, "pivotal"),
        (np.geomspace(0.7, 1.5, 6), {"units": 1}, "pivotal"),
        (LOADS, {"units": 30, "until": 1.5}, "conditional"),
    ],
)
def test_the_truth_lies_below_each_bound_as_often_as_its_level_says(loads, design, method):
    generator, below, levels = np.random.default_rng(3), [], (20, 80)
    for seed in range(150):
        fit = fit_load_life(run_tests(generator, loads, **design), loads)
        found = fit.bounds([0.7], levels=levels, runs=100, seed=seed).run()
        pairs = ((3, found.exponent), (1.3, found.shape), (0.7**-3, found.l10[0.7]))
        below.append([truth < bounds[level] for truth, bounds in pairs for level in levels])
    assert (found.method, found.exact) == (method, method == "pivotal")
    # Three binomial standard errors.
    assert 100 * np.mean(below, axis=0) == pytest.approx(levels * 3, abs=9.8)


def test_conditional_bounds_of_two_like_tests_are_those_of_lawless_integral(monkeypatch):
    """Given the shape, each load's rate is a gamma variate, so their ratio is an F variate."""
    monkeypatch.setattr(fit_module, "_MOST_FAILURES_SIMULATED", 0)
    lives = np.array([[1.0, 2.2, 2.9, 5.1], [0.1, 0.45, 0.6, 0.7]])
    found = fit_load_life([Sample.of(row) for row in lives], [1, 2]).bounds().run()
    shapes = np.linspace(0.01, 12, 3000)
    sums = (lives[..., None] ** shapes).sum(axis=1)
    density = shapes**5 * lives.prod() ** shapes / sums.prod(axis=0) ** 4
    density /= density.sum()
    for level, bound in found.exponent.items():
        below = density @ stats.f.cdf(2 ** (bound * shapes) * sums[1] / sums[0], 8, 8)
        assert 100 * below == pytest.approx(level, abs=0.4)
        assert 100 * density[shapes < found.shape[level]].sum() == pytest.approx(level, abs=0.5)
    assert (found.method, found.exact) == ("conditional", True)


def few_of_many(*lives):
    """Of a million units, stopped at the time 1."""
    return Sample.of([*lives, 1], [*[1] * len(lives), 0], [*[1] * len(lives), 10**6])


def test_tests_stopped_at_a_time_have_the_bounds_of_two_poisson_counts():
    """The shape is a gamma variate, and each rate one of order r + ½, as under Jeffreys's prior."""
    first, second = (0.3, 0.9), (0.1, 0.4, 0.5, 0.7, 0.8)
    found = fit_load_life([few_of_many(*first), few_of_many(*second)], [1, 2]).bounds().run()
    shape = stats.gamma(7, scale=-1 / np.log([*first, *second]).sum())
    shapes = shape.ppf(np.arange(0.0005, 1, 0.001))
    for level, bound in found.exponent.items():
        below = stats.f.cdf(2 ** (bound * shapes) * 2.5 / 5.5, 11, 5).mean()
        assert 100 * below == pytest.approx(level, abs=0.5)
        assert 100 * shape.cdf(found.shape[level]) == pytest.approx(level, abs=0.5)


def test_a_load_with_a_single_bearing_says_nothing_about_the_other_load():
    """With two loads, one bearing fixes only the exponent."""
    many = Sample.of(median_hazards(20) ** 0.5)
    found = fit_load_life([many, Sample.of([0.1])], [1, 2]).bounds([1]).run()
    alone = weibull_bounds(many)
    assert found.l10[1] == pytest.approx(alone.life[10], rel=0.02)
    assert (found.power_law, found.equal_shapes) == (None, None)


@pytest.mark.parametrize("design", [{"failures": 4}, {"until": 3}])
def test_both_tests_reject_true_assumptions_as_often_as_their_p_values_say(design):
    generator, p_values = np.random.default_rng(4), []
    for seed in range(100):
        fit = fit_load_life(run_tests(generator, units=20, **design), LOADS)
        found = fit.bounds(runs=100, seed=seed).run()
        p_values.append([found.power_law.p_value, found.equal_shapes.p_value])
    assert np.mean(np.less_equal(p_values, 0.5), axis=0) == pytest.approx([0.5, 0.5], abs=0.15)


def test_each_test_finds_its_own_kind_of_misfit():
    hazards = median_hazards(15)
    bent = [Sample.of(scale * hazards**0.5) for scale in (64, 2, 1)]
    found = fit_load_life(bent, [1, 2, 4]).bounds(runs=500).run()
    assert (found.power_law.significant, found.equal_shapes.significant) == (True, False)
    fanned = [Sample.of(load**-3 * hazards ** (1 / load)) for load in (1, 2, 4)]
    found = fit_load_life(fanned, [1, 2, 4]).bounds(runs=500).run()
    assert (found.power_law.significant, found.equal_shapes.significant) == (False, True)


def test_bearings_that_ran_out_at_a_low_load_steepen_the_line():
    tests = [Sample.of([40, 80, 160]), Sample.of([10, 20, 40])]
    run_outs = Sample.of([1000], [0], [5])
    assert fit_load_life(tests, [2, 4]).exponent == pytest.approx(2)
    fit = fit_load_life([run_outs, *tests], [1, 2, 4])
    found = fit.bounds(runs=1000).run()
    assert fit.exponent > 3
    assert (found.exact, found.power_law.significant) == (False, True)


@pytest.mark.parametrize("design", [{}, {"until": 3}])
def test_the_result_is_the_same_however_it_is_split_or_ordered(design):
    samples = run_tests(np.random.default_rng(5), **design)
    simulation = fit_load_life(samples, LOADS).bounds([1], runs=30_000)
    assert run_in_parts(simulation, 3) == simulation.run()
    assert (
        fit_load_life(samples[::-1], LOADS[::-1]).bounds([1], runs=30_000).run() == simulation.run()
    )


@pytest.mark.parametrize(("life_unit", "load_unit"), [(1e-9, 1e6), (1e12, 1e-3)])
def test_units_of_life_and_load_change_neither_exponent_nor_shape(life_unit, load_unit):
    samples = run_tests(np.random.default_rng(6), until=4)
    scaled = [Sample.of(life_unit * each.lives, each.failed, each.counts) for each in samples]
    plain = fit_load_life(samples, LOADS).bounds([1], runs=1000).run()
    found = fit_load_life(scaled, load_unit * np.array(LOADS)).bounds([load_unit], runs=1000).run()
    assert found.exponent == pytest.approx(plain.exponent, rel=0.05)
    assert found.l10[load_unit][50] == pytest.approx(life_unit * plain.l10[1][50], rel=0.05)


ROW = st.tuples(
    st.sampled_from([0.01, 1, 1.001, 2, 5, 30, 1e5]),
    st.booleans(),
    st.sampled_from([1, 1, 3, 1000]),
)


@settings(max_examples=80)
@given(
    st.lists(
        st.tuples(st.lists(ROW, min_size=1, max_size=4), st.sampled_from([1, 1.01, 2, 50])),
        min_size=2,
        max_size=4,
    )
)
def test_awkward_tests_give_ordered_finite_bounds_or_a_refusal(tests):
    samples = [Sample.of(*zip(*rows, strict=True)) for rows, _ in tests]
    try:
        found = fit_load_life(samples, [load for _, load in tests]).bounds([1], runs=100).run()
    except NoFitError as refusal:
        assert refusal.code != "not_converged"  # noqa: PT017
        return
    for bounds in (found.exponent, found.shape, found.l10[1]):
        assert np.isfinite(list(bounds.values())).all()
        assert list(bounds.values()) == sorted(bounds.values())


@pytest.mark.parametrize(
    ("samples", "loads", "code"),
    [
        ([Sample.of([1, 2]), Sample.of([3, 4])], [5, 5], "too_few_loads"),
        ([Sample.of([1, 2, 3]), Sample.of([9], [0])], [5, 2], "too_few_loads"),
        ([], [], "too_few_loads"),
        ([Sample.of([1]), Sample.of([3])], [5, 2], "too_few_failures"),
        ([Sample.of([64]), Sample.of([8]), Sample.of([1])], [1, 2, 4], "no_finite_fit"),
        ([Sample.of([2, 3], last_good=[1, 2]), Sample.of([1, 2])], [1, 2], "not_applicable"),
        (
            [Sample.of([2, 3], entry_life=[1, 0]), Sample.of([1])],
            [1, 2],
            "late_entry_not_supported",
        ),
    ],
)
def test_what_has_no_fit_is_refused(samples, loads, code):
    with pytest.raises(NoFitError) as refusal:
        fit_load_life(samples, loads)
    assert refusal.value.code == code


@pytest.mark.parametrize("loads", [[1], [1, 0], [1, np.nan], ["a", "b"]])
def test_bad_loads_are_refused(loads):
    with pytest.raises(InputError, match="loads must"):
        fit_load_life([Sample.of([1, 2]), Sample.of([3, 5])], loads)

import numpy as np
import pytest

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.errors import InputError, NoFitError
from bearinglife.fits.compute import check_fit_request, prepare_fit
from bearinglife.fits.schemas import FitRequest
from bearinglife.stats import Sample, weibull_bounds
from tests.support.inputs import CASES, EXAMPLES, csv_rows
from tests.support.lives import (
    failed,
    fit_rows,
    fit_summary,
    observations_in,
    steel_lives,
    suspended,
    warning_codes,
)

STEEL = failed(*steel_lives("pp-m50"))


def harris_mccool():
    return {
        int(row["campaign"][-2:]): fit_summary(
            int(row["tested"]),
            int(row["failures"]),
            float(row["l10"]),
            float(row["shape"]),
            row["estimate"],
            calculated_l10=float(row["predicted_l10[lp-stle]"]),
        )
        for row in csv_rows(EXAMPLES / "harris_mccool_1996.csv")
    }


def test_harris_and_mccools_campaigns_have_the_known_ceilings_and_mean_ecl():
    scores = {line: result.conformity for line, result in harris_mccool().items()}
    ceilings = {line: score.ceiling for line, score in scores.items()}
    assert [ceilings[1], ceilings[3], ceilings[12]] == pytest.approx([90.5, 0, 100], abs=0.5)
    assert np.count_nonzero(list(ceilings.values())) == 34
    assert np.mean(list(ceilings.values())) == pytest.approx(40.1, abs=0.5)
    assert np.mean([score.ecl for score in scores.values()]) == pytest.approx(9.2, abs=0.5)


def test_median_unbiased_values_are_not_corrected_twice():
    result = fit_summary(40, 22, 527, 2.22, "median_unbiased")
    assert (result.l10["50"], result.shape["50"]) == (527, 2.22)
    assert result.estimate.shape > 2.22


def test_a_summary_of_a_million_failures_has_the_bounds_of_large_sample_theory():
    result = fit_summary(10**6, 10**6, 100, 2)
    # The standard error of ln β̂ in a complete sample tends to √(6/n)/π.
    assert np.log(result.shape["95"] / 2) == pytest.approx(1.645 * 0.7797e-3, rel=0.03)
    assert not result.exact


@pytest.mark.parametrize("options", [{"shape": 1.5}, {"bounds": "conditional"}])
def test_a_summary_refuses_what_needs_the_lives(options):
    with pytest.raises(NoFitError, match="individual lives"):
        fit_summary(30, 6, 100, 1.5, **options)


def test_a_summary_of_one_failure_has_no_bounds():
    with pytest.raises(NoFitError, match="at least 2 failures"):
        fit_summary(30, 1, 100, 1.5)


@pytest.mark.parametrize("bounds", ["pivotal", "conditional", "likelihood_ratio"])
def test_any_percentile_and_level_gets_the_librarys_bounds(bounds):
    result = fit_rows(STEEL, bounds=bounds, percentiles=[50, 0.5], levels=[97.5])
    sample = Sample.of(steel_lives("pp-m50"))
    expected = weibull_bounds(sample, method=bounds, percentiles=[0.5, 10], levels=[5, 97.5])
    assert list(result.l10) == ["5", "10", "50", "90", "95", "97.5"]
    assert list(result.percentiles) == ["0.5", "50"]
    assert result.shape["97.5"] == pytest.approx(expected.shape[97.5], rel=1e-4)
    assert result.l10["97.5"] == pytest.approx(expected.life[10][97.5], rel=1e-4)
    assert result.percentiles["0.5"].bounds["5"] == pytest.approx(expected.life[0.5][5], rel=1e-4)
    assert result.percentiles["0.5"].estimate == pytest.approx(expected.fit.life(0.5))


def test_the_curve_passes_through_l10_and_its_bounds():
    result = fit_rows(STEEL)
    [point] = [point for point in result.curve if point.percent == 10]
    assert (point.lower, point.life, point.upper) == (
        result.l10["5"],
        result.estimate.l10,
        result.l10["95"],
    )


def test_the_reported_monte_carlo_error_is_the_scatter_between_seeds():
    results = [fit_rows(STEEL, runs=4000, seed=seed) for seed in range(60)]
    for name in ("shape", "l10"):
        scatter = np.std([np.log(list(getattr(r, name).values())) for r in results], axis=0)
        reported = np.mean([list(r.monte_carlo_error[name].values()) for r in results], axis=0)
        assert reported == pytest.approx(scatter, rel=0.3)


def test_a_long_simulation_gives_the_same_fit_in_any_parts():
    data, request = LifeData(key="test", observations=STEEL), FitRequest(runs=1_500_000)
    simulation = prepare_fit(data, request)
    assert simulation.blocks > 20
    parts = [
        prepare_fit(data, request).rows(start, stop)
        for start, stop in ((0, 1), (1, 20), (20, simulation.blocks))
    ]
    assert simulation.summarise(np.concatenate(parts)) == simulation.run()


def test_a_default_fit_needs_no_further_simulation():
    assert prepare_fit(LifeData(key="test", observations=STEEL), FitRequest()).blocks == 0


@pytest.mark.parametrize("name", ["all_tied", "single_failure_last"])
def test_data_without_a_finite_fit_take_a_fixed_shape(name):
    rows = observations_in(CASES / f"{name}.csv")
    result = fit_rows(rows, shape=2)
    total = sum(row.count * row.life**2 for row in rows)
    assert result.estimate.scale == pytest.approx((total / result.failures) ** 0.5)
    assert (result.bounds, result.runs) == ("chi_square", 0)
    assert "fixed_shape" in warning_codes(result)


def test_no_failures_give_lower_bounds_but_no_estimate_and_no_ecl():
    result = fit_rows(suspended(500, count=12), shape=1, calculated_l10=100)
    assert result.l10["5"] == pytest.approx(6000 * np.log(0.9) / np.log(0.05))
    assert list(result.l10) == ["5", "10"]
    assert (result.estimate.l10, result.conformity) == (None, None)
    assert "no_failures" in warning_codes(result)


def test_units_that_never_ran_give_no_bounds():
    with pytest.raises(NoFitError, match="no unit has run"):
        fit_rows(suspended(0, count=12), shape=1)


@pytest.mark.parametrize(
    ("percentile", "tested", "failures", "codes"),
    [
        (10, 19, 4, ["small_sample"]),
        (10, 20, 3, ["small_sample"]),
        (10, 20, 4, ["below_recommended_size"]),
        (10, 30, 5, ["below_recommended_size"]),
        (10, 30, 6, []),
        (50, 30, 6, []),
        (5, 39, 8, ["small_sample"]),
        (5, 40, 7, ["small_sample"]),
        (5, 40, 8, ["below_recommended_size"]),
        (5, 50, 10, []),
        (2, 50, 10, ["small_sample"]),
        (1, 100, 19, ["small_sample"]),
        (1, 100, 20, ["below_recommended_size"]),
        (1, 199, 40, ["below_recommended_size"]),
        (1, 200, 40, []),
        (0.5, 200, 40, ["beyond_l1"]),
    ],
)
def test_warnings_follow_the_sample_sizes_of_blachere_and_morales_espejel(
    percentile, tested, failures, codes
):
    result = fit_summary(tested, failures, 100, 1.5, percentiles=[percentile], runs=100)
    assert warning_codes(result) == codes


@pytest.mark.parametrize(
    ("code", "rows", "options"),
    [
        ("poor_fit", failed(*range(10, 20), *range(500, 700, 20)), {}),
        ("single_failure", failed(10) + suspended(20, count=9), {}),
        ("tied_failures", failed(10, 20, 30, count=4), {}),
        ("shape_contradicted", STEEL, {"shape": 0.5}),
        ("runs_not_used", STEEL + suspended(99), {"runs": 1000}),
        ("bounds_out_of_range", failed(1, 1e3), {"percentiles": [1e-6]}),
    ],
)
def test_doubtful_fits_are_flagged_and_sound_ones_are_not(code, rows, options):
    assert code in warning_codes(fit_rows(rows, **options))
    assert code not in warning_codes(fit_rows(STEEL)) + warning_codes(fit_rows(STEEL, shape=2.5))


@pytest.mark.parametrize(
    ("options", "field"),
    [
        ({"threshold": 1}, "threshold"),
        ({"nominal_life": 1}, "nominal_life"),
        ({"method": "moments", "shape": 1}, "shape"),
        ({"estimator": "two_lines"}, "estimator"),
        ({"method": "rosemann", "bounds": "conditional"}, "bounds"),
        ({"shape": 1, "bounds": "pivotal"}, "bounds"),
        ({"shape": 1, "runs": 100}, "runs"),
        ({"bounds": "conditional", "runs": 100}, "runs"),
        ({"group_size": 4, "design": "complete"}, "group_size"),
    ],
)
def test_options_that_conflict_are_refused_by_field(options, field):
    with pytest.raises(InputError) as refusal:
        check_fit_request(FitRequest(**options), failures=10)
    assert [problem.field for problem in refusal.value.problems] == [field]


@pytest.mark.parametrize(
    ("options", "most"), [({"runs": 10_000_000}, 500), ({"bounds": "pivotal"}, 50_000)]
)
def test_runs_times_failures_is_limited_also_for_the_default_runs(options, most):
    check_fit_request(FitRequest(**options), failures=most)
    with pytest.raises(InputError, match="runs times failures"):
        check_fit_request(FitRequest(**options), failures=most + 1)

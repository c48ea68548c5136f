"""What a fit says of itself: its warnings, its text and its plot."""

from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy import stats

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.cli.fit_text import print_fit
from bearinglife.fits.compute import fit
from bearinglife.fits.compute.marks import marks_of
from bearinglife.fits.schemas import FitRequest
from bearinglife.plots import weibull_plot
from tests.support.lives import failed, fit_rows, suspended, warning_codes

SIX = failed(120, 180, 260, 300, 410, 520)


def lines_of(rows, **options):
    data, request = LifeData(key="test", observations=rows), FitRequest(**options)
    figure = Figure()
    weibull_plot(data, request, fit(data, request)).draw(figure)
    return {line.get_label(): line.get_xydata().T for line in figure.axes[0].lines}


@pytest.mark.parametrize(
    ("rows", "options", "code"),
    [
        (SIX + suspended(560, count=54), {}, "stopped_near_percentile"),
        (SIX + suspended(560, count=54), {"method": "lognormal"}, "stopped_near_percentile"),
        (SIX + suspended(520, count=54), {}, None),
        (SIX + suspended(560, count=5000), {}, None),
        (SIX, {"bounds": "likelihood_ratio"}, "rough_bounds"),
        (SIX + suspended(560), {"shape": 2}, "rough_bounds"),
        (SIX, {"shape": 2}, None),
        ([replace(row, entry_life=50) for row in SIX], {}, "rough_bounds"),
        ([replace(SIX[0], entry_life=50), *SIX[1:]], {}, None),
        (failed(*range(1, 201)), {"bounds": "likelihood_ratio"}, None),
    ],
)
def test_bounds_that_can_miss_by_several_points_say_so(rows, options, code):
    codes = set(warning_codes(fit_rows(rows, **options)))
    assert codes & {"stopped_near_percentile", "rough_bounds"} == ({code} if code else set())


def test_the_text_leads_with_the_90_percent_answer_and_explains_the_raw_fit(capsys):
    # The worked example of docs/methods/weibull.md: raw 236, level 10 138, level 50 225.
    print_fit(fit_rows(SIX, group_size=4))
    text = " ".join(capsys.readouterr().out.split())
    assert "at least 138 with 90 % confidence. Its best estimate is 225." in text
    assert "The raw fit has an L10 of 236." in text
    assert "95 % sure 90 % sure estimate 90 % sure 95 % sure" in text


def test_the_plot_marks_the_best_estimate_beside_the_raw_line():
    lines = lines_of(SIX, group_size=4)
    assert "Estimate: shape 2.41, L10 236 (raw fit)" in lines
    life, place = lines["Best estimate, bias removed: L10 225"].ravel()
    assert (life, place) == pytest.approx((225, np.log(-np.log(0.9))), rel=0.003)


def test_a_lognormal_fit_names_its_parameters_and_compares_l1():
    logs = np.log([row.life for row in SIX])
    result = fit_rows(SIX, method="lognormal").model_dump()
    assert result["estimate"]["mu"] == pytest.approx(logs.mean())
    assert result["estimate"]["sigma"] == pytest.approx(logs.std())
    assert (result["estimate"]["shape"], result["shape"], result["exact"]) == (None, {}, True)
    l1 = np.exp(logs.mean() + stats.norm.ppf(0.01) * logs.std())
    weibull_l1 = fit_rows(SIX, percentiles=[1]).percentiles["1"].estimate
    assert result["against_weibull"]["l1_ratio"] == pytest.approx(l1 / weibull_l1)
    assert "cannot tell" in result["against_weibull"]["conclusion"]
    assert not {"mu", "sigma", "modes", "against_weibull", "marks"} & set(
        fit_rows(SIX).model_dump()
    )


def test_a_lognormal_fit_is_a_straight_line_on_its_paper():
    lines = lines_of(SIX, method="lognormal")
    lives, scores = next(line for label, line in lines.items() if label.startswith("Estimate"))
    sigma = np.log([row.life for row in SIX]).std()
    assert np.diff(np.log(lives)) / np.diff(scores) == pytest.approx(sigma)
    first = lines["Failures: median rank, 90 % range"][1, 0]
    assert stats.norm.cdf(first) == pytest.approx(1 - 0.5 ** (1 / 6))


def test_competing_modes_share_one_plot_with_their_combined_life():
    rows = failed(20, 130, 420, failure_mode="Cage") + failed(310, 380, 470, failure_mode="Spall")
    names = {label.split(":")[0] for label in lines_of(rows, method="competing_modes")}
    assert {"Cage", "Spall", "All modes"} <= names


def test_a_late_unit_is_not_at_risk_before_it_entered():
    rows = failed(10, 30) + failed(40, entry_life=20) + suspended(50, entry_life=35)
    data = LifeData(key="test", observations=rows)
    marks = marks_of(data, FitRequest(), fit(data, FitRequest(shape=1)))
    # Two units are at risk at each of the three failures.
    hazards = np.array([0.25, 0.75, 1.25])
    assert [point.percent for point in marks.failures] == pytest.approx(-100 * np.expm1(-hazards))

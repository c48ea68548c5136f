import math
from concurrent.futures import ThreadPoolExecutor
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

from bearinglife import plots
from bearinglife.campaigns.schemas.campaign import LifeData, Observation, Summary
from bearinglife.errors import InputError
from bearinglife.fits.compute import fit
from bearinglife.fits.schemas import FitRequest

QUICK = FitRequest(bounds="conditional")
LIVES = (120, 310, 450, 700, 980)


def life_data(lives=LIVES, more=(), **fields):
    rows = [Observation(life, "failure") for life in lives]
    return LifeData(key="lot-7", life_unit="hours", observations=[*rows, *more], **fields)


def plot_of(data, request=QUICK, **options):
    return plots.weibull_plot(data, request, fit(data, request), **options)


def drawn(plot):
    """The x and y values of each line, by the start of its label."""
    figure = Figure()
    plot.draw(figure)
    [axes] = figure.axes
    return axes, {line.get_label().split(":")[0]: line.get_xydata().T for line in axes.lines}


def texts(plot):
    root = ElementTree.fromstring(plot.render("svg"))
    return [element.text for element in root.iter("{http://www.w3.org/2000/svg}text")]


def share_at(heights):
    return 1 - np.exp(-np.exp(heights))


def test_first_and_last_failure_stand_at_their_exact_median_ranks():
    lives, heights = drawn(plot_of(life_data()))[1]["Failures"]
    assert lives.tolist() == list(LIVES)
    # The largest of n uniform variates has the median 0.5^(1/n).
    assert share_at(heights[[0, -1]]) == pytest.approx([1 - 0.5**0.2, 0.5**0.2])


def test_first_failures_of_groups_stand_at_the_ranks_of_houpert_and_clarke():
    _, heights = drawn(plot_of(life_data((*LIVES, 1500), group_size=4)))[1]["Failures"]
    published = [0.028468, 0.073910, 0.127846, 0.194296, 0.282890, 0.425278]
    assert share_at(heights) == pytest.approx(published, abs=1e-6)


def test_fitted_line_is_straight_with_the_shape_as_its_slope():
    data = life_data()
    lives, heights = drawn(plot_of(data))[1]["Estimate"]
    slopes = np.diff(heights) / np.diff(np.log(lives))
    assert slopes == pytest.approx(fit(data, QUICK).estimate.shape)


def test_axis_labels_give_the_percent_at_their_height():
    axes, _ = drawn(plot_of(life_data()))
    labelled = [float(label.get_text()) for label in axes.get_yticklabels()]
    assert {10, 50, 90} <= set(labelled)
    assert 100 * share_at(axes.get_yticks()) == pytest.approx(labelled)


def test_models_are_marked_at_ten_percent_and_inside_the_axes():
    axes, lines = drawn(plot_of(life_data(), models={"short": 0.5, "long": 2e5}))
    for name, life in (("short", 0.5), ("long", 2e5)):
        assert lines[name].ravel() == pytest.approx([life, math.log(-math.log(0.9))])
        assert axes.get_xlim()[0] < life < axes.get_xlim()[1]


def test_suspensions_are_marked_at_their_lives_with_their_count():
    plot = plot_of(life_data(more=[Observation(2000, "suspension", 14)]))
    assert drawn(plot)[1]["Suspensions (14)"][0].tolist() == [2000]
    assert {"×14", "Life (h)"} <= set(texts(plot))


@pytest.mark.parametrize("title", ["<script>a</script> & b", r"$\frac{1}{$ or $x^2$", "軸受 6205"])
def test_users_text_stays_text(title):
    plot = plot_of(life_data(), title=title)
    assert title in texts(plot)
    assert plot.render("png").startswith(b"\x89PNG")


def test_control_characters_do_not_break_the_svg():
    assert "rig 2" in texts(plot_of(life_data(), title="rig\x0b2"))


def test_plot_of_100_000_observations_stays_under_a_megabyte():
    random = np.random.default_rng(0)
    statuses = random.choice(["failure", "suspension"], 100_000).tolist()
    lives = (1000 * random.weibull(1.3, 100_000)).tolist()
    plot = plot_of(life_data((), map(Observation, lives, statuses)))
    assert len(plot.render("svg")) < 1_000_000
    assert len(plot.render("png")) < 1_000_000


@pytest.mark.parametrize(
    ("data", "options", "expected"),
    [
        (life_data((), [Observation(500, "suspension", 10)]), {"shape": 1.5}, "5 % bound"),
        (life_data([1e-30, 1, 1e30]), {}, "5 % to 95 % bounds"),
        (life_data([1000, 1000.1, 1000.2]), {}, "5 % to 95 % bounds"),
        (life_data(more=[Observation(0, "suspension")]), {}, "6 units, 5 failures"),
        (
            life_data((), [Observation(life, "failure", last_good=life - 120) for life in LIVES]),
            {},
            "Failures between inspections (5)",
        ),
        (
            life_data((), summary=Summary(tested=9, failures=4, l10=5, shape=2, estimate="ml")),
            {"runs": 1000},
            "Estimate: shape 2.00, L10 5.00 h (raw fit)",
        ),
    ],
    ids=["no failures", "vast range", "narrow range", "never ran", "inspections", "summary"],
)
def test_awkward_data_are_drawn(data, options, expected):
    assert expected in texts(plot_of(data, FitRequest(**options)))


def test_ecl_curve_passes_through_the_published_example():
    # Blachère, Gabelli and Morales-Espejel, test 1: a calculated L10 of 80 has an ECL of 74.12.
    bounds = {"l10": {"10": 71.14, "50": 100.0}, "shape": {"50": 1.87, "90": 2.36}}
    result = fit(life_data(), QUICK).model_copy(update=bounds)
    _, lines = drawn(plots.ecl_plot(result, {"paper": 80.0}))
    lives, curve = lines["ECL on this test"]
    assert lines["paper"].ravel() == pytest.approx([80, 74.12], abs=0.05)
    assert np.interp(80, lives, curve) == pytest.approx(74.12, abs=0.05)
    assert curve.max() == pytest.approx(lines["Ceiling"][1][0])
    assert curve[0] == curve[-1] == 0


def test_threads_draw_the_same_file_and_leave_the_settings_alone():
    plot, before = plot_of(life_data()), matplotlib.rcParams["svg.fonttype"]
    with ThreadPoolExecutor(3) as threads:
        assert len(set(threads.map(plot.render, ["svg"] * 3))) == 1
    assert matplotlib.rcParams["svg.fonttype"] == before


def test_saved_plot_is_the_figure_of_the_pages(tmp_path):
    data = life_data()
    plots.save_weibull_plot(tmp_path / "plot.SVG", data, QUICK, fit(data, QUICK))
    assert (tmp_path / "plot.SVG").read_bytes() == plot_of(data).render("svg")


def test_plot_that_cannot_be_written_names_the_cause(tmp_path):
    data = life_data()
    with pytest.raises(InputError, match="No such file or directory"):
        plots.save_weibull_plot(tmp_path / "absent" / "plot.png", data, QUICK, fit(data, QUICK))

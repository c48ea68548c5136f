"""Each model's factor, its tested over calculated lives against load, and its factor over time."""

import math
from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bearinglife.plots import canvas
from bearinglife.plots.canvas import BAND, INK, MUTED, Plot, Style
from bearinglife.rankings.schemas import Accuracy, AccuracyStanding, PlottedCampaign, RankedGroup
from bearinglife.wording import counted, significant

_MOST_PANELS = 12
_MOST_LINES = 8
_RATIO = "Tested / calculated L10"
_CLEARING = {"fc": "white", "ec": "none", "pad": 0.5}
_ABOVE: Style = {"xytext": (0, 8), "textcoords": "offset points", "ha": "center", "size": 8}


def factor_plot(accuracy: Accuracy) -> Plot:
    """Each model's factor with its interval, in front of the range of a new campaign."""
    names = sorted(line.model for line in accuracy.models)
    ends = [line.new_campaign[level] for line in accuracy.models for level in ("5", "95")]
    limits = canvas.log_limits([0.5, 2, *ends], margin=0.02)

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        axes.set(xscale="log", xlim=limits, ylim=(max(len(names), 1) - 0.5, -1))
        canvas.log_ticks(axes.xaxis, limits, most=14)
        axes.axvline(1, color=INK, lw=1)
        for side, text, shift in (("right", "← too long", -6), ("left", "too short →", 6)):
            place: Style = {"xytext": (shift, 0), "textcoords": "offset points", "va": "center"}
            axes.annotate(text, (1, -0.78), ha=side, color=MUTED, size=8, **place)
        for row, line in enumerate(accuracy.models):
            style = canvas.series(names.index(line.model))
            for bounds, colour, width, label in (
                (line.new_campaign, BAND, 9, "A new campaign, 90 % range"),
                (line.factor, style["color"], 2.5, "The factor, 90 % interval"),
            ):
                bar: Style = {"color": colour, "lw": width, "solid_capstyle": "butt"}
                axes.plot([bounds["5"], bounds["95"]], [row, row], label=label * (row == 0), **bar)
            median = line.factor["50"]
            axes.plot([median], [row], ms=8, mec="white", **style)
            axes.annotate(significant(median, 3), (median, row), bbox=_CLEARING, **_ABOVE)
        axes.set_xlabel(f"{_RATIO}, on {counted(accuracy.campaigns, 'campaign')}")
        labels = [canvas.shortened(line.model) for line in accuracy.models]
        axes.set_yticks(range(len(names)), labels)
        axes.tick_params("y", length=0, labelcolor=INK)
        axes.grid(False, axis="y")
        canvas.legend_below(figure)

    return Plot(draw, width=9.6, height=1.3 + 0.42 * max(len(names), 1))


def has_loads(accuracy: Accuracy | None) -> bool:
    """Whether `load_plot` has anything to show."""
    return bool(accuracy and accuracy.models and any(each.load_ratio for each in accuracy.points))


def load_plot(accuracy: Accuracy) -> Plot:
    """A panel for each of the most accurate models, with a point for each campaign."""
    names, shown = sorted(line.model for line in accuracy.models), accuracy.models[:_MOST_PANELS]
    points = [point for point in accuracy.points if point.load_ratio]
    columns = len(shown) if len(shown) <= 5 else 4 if len(shown) > 6 else 3
    rows = math.ceil(len(shown) / columns)
    loads = canvas.log_limits(point.load_ratio for point in points)

    def draw(figure: Figure) -> None:
        for number, line in enumerate(shown):
            # A wild model widens only its own panel.
            ratios = canvas.log_limits(
                [1, *(point.ratios[each.model] for point in points for each in (shown[0], line))]
            )
            axes = figure.add_subplot(rows, columns, number + 1)
            axes.set(xscale="log", yscale="log", xlim=loads, ylim=ratios)
            canvas.log_ticks(axes.xaxis, loads, most=5)
            canvas.log_ticks(axes.yaxis, ratios, most=7)
            axes.tick_params(labelsize=8)
            axes.set_title(canvas.shortened(line.model, 22), size=8.5)
            _draw_campaigns(axes, line, points, canvas.series(names.index(line.model))["color"])
            if number % columns == 0:
                axes.set_ylabel(_RATIO)
            if number + columns >= len(shown):
                axes.set_xlabel("Load ratio P/C")
        canvas.legend_below(figure)

    return Plot(draw, width=9.6, height=0.7 + rows * 2.7)


def _draw_campaigns(
    axes: Axes, line: AccuracyStanding, points: list[PlottedCampaign], colour: str
) -> None:
    axes.axhspan(line.factor["5"], line.factor["95"], color=BAND, label="The factor, 90 % interval")
    axes.axhline(1, color=INK, lw=0.8, label="Tested equals calculated")
    for label, style, failures in (
        ("5 failures or more", {"marker": "o"}, range(5, 2**53)),
        ("1 to 4 failures", {"marker": "o", "mfc": "none"}, range(1, 5)),
        ("No failure: probably above", {"marker": "^", "mfc": "none"}, range(1)),
    ):
        if own := [point for point in points if point.failures in failures]:
            at = [point.load_ratio or 0 for point in own], [p.ratios[line.model] for p in own]
            marks: Style = {"ls": "", "ms": 4, "mew": 0.8, "alpha": 0.85, **style}
            axes.plot(*at, color=colour, label=label, **marks)


def years_plot(by_year: Mapping[str, RankedGroup]) -> Plot:
    """The factors that the tests up to each year gave."""
    factors: dict[str, dict[int, dict[str, float]]] = {}
    for year, group in reversed(list(by_year.items())):
        for line in group.accuracy.models if group.accuracy else []:
            factors.setdefault(line.model, {})[int(year)] = line.factor
    names, shown = sorted(factors), list(factors)[:_MOST_LINES]
    ends = [end for name in shown for factor in factors[name].values() for end in factor.values()]
    limits, years = canvas.log_limits([1, *ends]), list(map(int, by_year))

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        axes.set(yscale="log", ylim=limits, ylabel="Factor, 90 % interval")
        canvas.log_ticks(axes.yaxis, limits)
        axes.axhline(1, color=INK, lw=0.8)
        for place, name in enumerate(shown):
            number, own = names.index(name), factors[name]
            style = canvas.series(number, ls=canvas.dashes(number), lw=1.3)
            # Side by side, so that the intervals do not hide each other.
            at = [year + 0.3 * ((place + 0.5) / len(shown) - 0.5) for year in own]
            low, median, high = (
                [each[level] for each in own.values()] for level in ("5", "50", "95")
            )
            axes.vlines(at, low, high, color=style["color"], lw=1, alpha=0.5)
            axes.plot(at, median, label=canvas.shortened(name), **style)
        ticks = range(years[0], years[-1] + 1, 1 + (years[-1] - years[0]) // 14)
        axes.set_xticks(ticks, map(str, ticks))
        axes.set_xlabel("Tests up to the end of")
        canvas.legend_below(figure)

    return Plot(draw, width=9.6, height=3.4 + canvas.legend_height(len(shown)))

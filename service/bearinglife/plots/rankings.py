"""A ranking's standings, its calculated against tested lives, and rankings over time."""

import math
from collections.abc import Sequence

from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from bearinglife.plots import canvas
from bearinglife.plots.canvas import BAND, MUTED, Plot, Style
from bearinglife.rankings.schemas import HistoryPoint, RankedGroup
from bearinglife.scores.schemas import Score
from bearinglife.wording import counted

# Above this, the points of an SVG become one embedded picture.
_MOST_VECTOR_POINTS = 3000
_MOST_PANELS = 12
_MOST_DATES = 8
_CLEARING = {"fc": "white", "ec": "none", "pad": 0.5}


def standings_plot(group: RankedGroup) -> Plot:
    """Each model's mean ECL with its 90 % interval."""
    names = sorted(line.model for line in group.models)

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        for row, line in enumerate(group.models):
            style = canvas.series(names.index(line.model))
            axes.plot(line.mean_ecl_interval, [row, row], "|-", color=style["color"], lw=2, ms=8)
            axes.plot([line.mean_ecl], [row], ms=9, mec="white", clip_on=False, **style)
            place: Style = {
                "xytext": (0, 7),
                "textcoords": "offset points",
                "ha": "center",
                "size": 8,
            }
            axes.annotate(f"{line.mean_ecl:.1f}", (line.mean_ecl, row), bbox=_CLEARING, **place)
        label = f"Mean ceiling: {group.mean_ceiling:.1f} %"
        axes.axvline(group.mean_ceiling, color=MUTED, ls="--", lw=1, label=label)
        if (expected := group.mean_expected_ecl) is not None:
            label = f"Expected of a correct model: {expected:.1f} %"
            axes.axvline(expected, color=MUTED, ls=":", lw=1.4, label=label)
        widest = max(group.mean_ceiling, expected or 0, 1)
        widest = max([widest, *(line.mean_ecl_interval[1] for line in group.models)])
        axes.set(xlim=(-0.03 * widest, 1.05 * widest), ylim=(len(names) - 0.5, -0.75))
        axes.set_xlabel(f"Mean ECL (%) on {counted(group.campaigns, 'campaign')}, 90 % interval")
        axes.set_yticks(range(len(names)), [canvas.shortened(line.model) for line in group.models])
        axes.tick_params("y", length=0, labelcolor=canvas.INK)
        axes.grid(False, axis="y")
        canvas.legend_below(figure)

    return Plot(draw, width=9.6, height=1.2 + 0.38 * max(len(names), 1))


def agreement_plot(group: RankedGroup, scores: Sequence[Score]) -> Plot:
    """A panel for each of the first models by ECL. `scores` may be a sample of the campaigns."""
    names = sorted(line.model for line in group.models)
    shown = group.models[:_MOST_PANELS]
    columns = len(shown) if len(shown) <= 5 else 4 if len(shown) > 6 else 3
    rows = math.ceil(len(shown) / columns)
    units = {score.life_unit for score in scores}
    limits = canvas.log_limits(
        life for score in scores for life in (score.tested_l10, score.calculated_l10)
    )

    def labelled(quantity: str) -> str:
        if len(units) == 1:
            return canvas.with_unit(quantity, scores[0].life_unit)
        return f"{quantity} (own units)"

    def draw(figure: Figure) -> None:
        for number, line in enumerate(shown):
            axes = figure.add_subplot(rows, columns, number + 1)
            axes.set(xscale="log", yscale="log", xlim=limits, ylim=limits, box_aspect=1)
            for axis in (axes.xaxis, axes.yaxis):
                canvas.log_ticks(axis, limits, most=4)
            axes.tick_params(labelsize=8, labelleft=number % columns == 0)
            axes.set_title(canvas.shortened(line.model, 22), size=8.5)
            low, high = limits
            band: Style = {"color": BAND, "lw": 0, "label": "Within a factor of 2"}
            axes.fill_between(limits, (low / 2, high / 2), (low * 2, high * 2), **band)
            axes.plot(limits, limits, color=MUTED, lw=0.8, label="Calculated equals tested")
            own = [score for score in scores if score.model == line.model]
            axes.plot(
                [score.tested_l10 for score in own],
                [score.calculated_l10 for score in own],
                ls="",
                ms=4 if len(own) < 200 else 1.5,
                alpha=0.8,
                mew=0,
                rasterized=len(scores) > _MOST_VECTOR_POINTS,
                **canvas.series(names.index(line.model), marker="o"),
            )
            if number % columns == 0:
                axes.set_ylabel(labelled("Calculated L10"))
            if number + columns >= len(shown):
                axes.set_xlabel(labelled("Tested L10,50"))
        canvas.legend_below(figure)

    return Plot(draw, width=9.6, height=0.7 + rows * (0.2 + min(9 / columns, 3.2)))


def history_plot(points: Sequence[HistoryPoint]) -> Plot:
    """Factor, mean ECL and rank by ECL, ranking by ranking. The points are of one bearing type."""
    dates = dict(sorted({point.ranking: point.created_at for point in points}.items()))
    places = {ranking: place for place, ranking in enumerate(dates)}
    names = sorted({point.model for point in points})
    factors = [end for point in points if point.accuracy for end in point.accuracy.factor.values()]

    def draw(figure: Figure) -> None:
        heights = (5, 5, 2) if factors else (5, 2)
        panels = figure.subplots(len(heights), sharex=True, height_ratios=heights)
        top, means, ranks = panels[0], panels[-2], panels[-1]
        for number, name in enumerate(names):
            own = sorted((p for p in points if p.model == name), key=lambda point: point.ranking)
            style = canvas.series(number, ls=canvas.dashes(number), lw=1.3)
            # Side by side, so that the intervals do not hide each other.
            at = [places[p.ranking] + 0.2 * ((number + 0.5) / len(names) - 0.5) for p in own]
            lower, upper = zip(*(point.mean_ecl_interval for point in own), strict=True)
            means.vlines(at, lower, upper, color=style["color"], lw=1, alpha=0.5)
            means.plot(at, [point.mean_ecl for point in own], **style)
            top.plot([], [], label=canvas.shortened(name), **style)
            for_factor = [
                (x, p.accuracy.factor) for x, p in zip(at, own, strict=True) if p.accuracy
            ]
            if for_factor:
                known = [x for x, _ in for_factor]
                low, median, high = zip(*(bounds.values() for _, bounds in for_factor), strict=True)
                top.vlines(known, low, high, color=style["color"], lw=1, alpha=0.5)
                top.plot(known, median, **style)
            ranks.plot(at, [point.rank for point in own], **style)
        if factors:
            limits = canvas.log_limits([1, *factors])
            top.set(yscale="log", ylim=limits, ylabel="Factor, 90 % interval")
            canvas.log_ticks(top.yaxis, limits, most=6)
            top.axhline(1, color=canvas.INK, lw=0.8)
        means.set(ylabel="Mean ECL (%), 90 % interval", xlim=(-0.5, max(len(dates), 1) - 0.5))
        last = max((point.rank for point in points), default=1)
        ranks.set(ylabel="Rank by ECL", ylim=(last + 0.5, 0.5))
        ranks.yaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
        ticks = list(dates)[:: max(math.ceil(len(dates) / _MOST_DATES), 1)]
        labels = [f"Ranking {ranking}\n{dates[ranking]:%Y-%m-%d}" for ranking in ticks]
        ranks.set_xticks([places[ranking] for ranking in ticks], labels)
        canvas.legend_below(figure)

    return Plot(
        draw, width=9.6, height=(6.2 if factors else 4.2) + canvas.legend_height(len(names))
    )

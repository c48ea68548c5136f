"""Life against load, on logarithmic axes, where the power law is a straight line."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from bearinglife.analyses.load_life.schemas import LoadLifeResult
from bearinglife.campaigns.schemas.campaign import DECLARED_FIELDS
from bearinglife.plots import canvas
from bearinglife.plots.canvas import ACCENT, BAND, INK, MUTED, Plot
from bearinglife.wording import counted, significant


def load_life_plot(result: LoadLifeResult) -> Plot:
    curve = result.curve
    loads = [point.at for point in curve]
    lower, upper = [point.lower for point in curve], [point.upper for point in curve]
    medians = [point.l50 for point in curve]
    lives = [life for row in result.campaigns for life in row.failure_lives + row.suspension_lives]
    own = [(row.at, row.own_l10) for row in result.campaigns if row.own_l10]

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        margin = (loads[-1] / loads[0]) ** 0.06
        across = loads[0] / margin, loads[-1] * margin
        up = canvas.log_limits([*lives, *lower, *upper, *medians, *(life for _, life in own)])
        axes.set(xscale="log", yscale="log", xlim=across, ylim=up)
        axes.set_xlabel(str(DECLARED_FIELDS[result.against].title))
        axes.set_ylabel(canvas.with_unit("Life", result.life_unit))
        canvas.log_ticks(axes.xaxis, across)
        canvas.log_ticks(axes.yaxis, up, most=10)
        exponent, shape = (significant(each["50"], 3) for each in (result.exponent, result.shape))
        axes.set_title(f"Exponent {exponent}, shape {shape}")
        size = f"{counted(result.tested, 'unit')}, {counted(result.failures, 'failure')}"
        axes.set_title(size, loc="right", fontsize=8.5, fontweight="normal", color=MUTED)

        axes.plot(loads, [point.l10 for point in curve], color=ACCENT, lw=1.8, label="L10,50")
        band = "L10, 5 % to 95 % bounds"
        axes.fill_between(loads, lower, upper, fc=BAND, ec="#8fb0d1", alpha=0.7, label=band)
        axes.plot(loads, medians, "--", color=MUTED, label="Median life")
        _draw_units(axes, result)
        if own:
            style = canvas.series(1, marker="D", ls="", mec="white", ms=7, zorder=5)
            axes.plot(*zip(*own, strict=True), label="Each campaign's own L10", **style)
        _shade_extrapolation(axes, result, across)
        canvas.legend_below(figure)

    return Plot(draw, height=4.4 + canvas.legend_height(7))


def _draw_units(axes: Axes, result: LoadLifeResult) -> None:
    failed = [(row.at, life) for row in result.campaigns for life in row.failure_lives]
    axes.plot(*zip(*failed, strict=True), "o", color=INK, ms=4, alpha=0.75, label="Failures")
    suspended = [(row.at, life) for row in result.campaigns for life in row.suspension_lives]
    if suspended:
        label = f"Suspensions ({result.tested - result.failures:,})"
        points = zip(*suspended, strict=True)
        axes.plot(*points, "^", color=INK, mfc="none", ms=8, mew=0.8, label=label)


def _shade_extrapolation(axes: Axes, result: LoadLifeResult, across: tuple[float, float]) -> None:
    """Where the line runs beyond the loads at which units failed."""
    failed_at = [row.at for row in result.campaigns if row.failures]
    ends = [(across[0], min(failed_at))] if result.curve[0].at < min(failed_at) else []
    ends += [(max(failed_at), across[1])] if result.curve[-1].at > max(failed_at) else []
    for number, span in enumerate(ends):
        label = None if number else "Extrapolated"
        axes.axvspan(*span, fc="none", ec="#d9dee4", hatch="///", lw=0, zorder=0.6, label=label)

"""The L10 of compared campaigns."""

from matplotlib.figure import Figure

from bearinglife.analyses.comparison.schemas import ComparisonResult
from bearinglife.plots import canvas
from bearinglife.plots.canvas import INK, Plot


def life_bounds_plot(result: ComparisonResult) -> Plot:
    """Each campaign's L10 from 5 % to 95 %, on its own shape."""
    lives = [[row.l10[level] for level in ("5", "50", "95")] for row in result.campaigns]

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        limits = canvas.log_limits(life for row in lives for life in row)
        axes.set(xscale="log", xlim=limits, ylim=(len(lives) - 0.5, -0.5))
        canvas.log_ticks(axes.xaxis, limits, most=6)
        for row, (lower, median, upper) in enumerate(lives):
            style = canvas.series(row)
            axes.plot([lower, upper], [row, row], "|-", color=style["color"], lw=2, ms=8)
            axes.plot([median], [row], ms=9, mec="white", **style)
        names = [canvas.shortened(row.campaign, 26) for row in result.campaigns]
        axes.set_yticks(range(len(lives)), names)
        axes.tick_params("y", length=0, labelcolor=INK)
        axes.grid(False, axis="y")
        axes.set_title("L10 as tested, each on its own shape")
        axes.set_xlabel(canvas.with_unit("L10,50 with its 5 % and 95 % bounds", result.life_unit))

    return Plot(draw, height=max(4.4 + canvas.legend_height(len(lives)), 1 + 0.22 * len(lives)))

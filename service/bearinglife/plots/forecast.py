"""A forecast's bounds beside the calculated life."""

from matplotlib.figure import Figure

from bearinglife.analyses.forecast.schemas import ForecastResult
from bearinglife.plots import canvas
from bearinglife.plots.canvas import ACCENT, INK, MUTED, Plot, Style


def forecast_plot(result: ForecastResult) -> Plot:
    named = {"By its record": result.l10, "With the trend": result.l10_with_trend}
    rows = {name: bounds for name, bounds in named.items() if bounds}
    lives = [life for bounds in rows.values() for life in bounds.values()]
    limits = canvas.log_limits([result.calculated_l10, *lives], margin=0.08)

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        axes.set(xscale="log", xlim=limits, ylim=(max(len(rows), 1) - 0.4, -0.8))
        canvas.log_ticks(axes.xaxis, limits)
        label = f"Calculated: {canvas.life_text(result.calculated_l10, result.life_unit)}"
        axes.axvline(result.calculated_l10, color=MUTED, ls="--", lw=1.2, label=label)
        for row, bounds in enumerate(rows.values()):
            for low, high, width in ((5, 95, 1.5), (10, 90, 6)):
                label = f"{high - low} % range" if row == 0 else ""
                style: Style = {"color": ACCENT, "lw": width, "solid_capstyle": "butt"}
                axes.plot([bounds[str(low)], bounds[str(high)]], [row, row], label=label, **style)
            axes.plot([bounds["50"]], [row], "o", ms=10, color=INK, mec="white")
            for level in ("10", "50", "90"):
                life = canvas.life_text(bounds[level], result.life_unit)
                text = f"{100 - int(level)} % above\n{life}"
                place: Style = {"xytext": (0, 9), "textcoords": "offset points", "ha": "center"}
                axes.annotate(text, (bounds[level], row), size=8, **place)
        axes.set_yticks(range(len(rows)), list(rows))
        axes.tick_params("y", length=0, labelcolor=INK)
        axes.grid(False, axis="y")
        axes.set_xlabel(canvas.with_unit("True L10", result.life_unit))
        canvas.legend_below(figure)

    return Plot(draw, width=9.6, height=1.3 + 0.75 * max(len(rows), 1))

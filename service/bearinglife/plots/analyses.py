"""The posterior of a recalibration, and the L10 of compared campaigns."""

from matplotlib.figure import Figure

from bearinglife.analyses.comparison.schemas import ComparisonResult
from bearinglife.analyses.recalibration.schemas import RecalibrationResult
from bearinglife.plots import canvas
from bearinglife.plots.canvas import ACCENT, BAND, INK, MUTED, Plot, Style
from bearinglife.wording import counted

_MOST_MARKS = 400


def posterior_plot(result: RecalibrationResult) -> Plot:
    def draw(figure: Figure) -> None:
        for number, (element, group) in enumerate(result.groups.items()):
            axes = figure.add_subplot(1, len(result.groups), number + 1)
            exponents = [point.exponent for point in group.posterior]
            density = [point.density for point in group.posterior]
            low, high = group.interval
            inside = [low <= exponent <= high for exponent in exponents]
            axes.plot(exponents, density, color=ACCENT, lw=1.8, label="Posterior")
            axes.fill_between(exponents, density, where=inside, color=BAND, label="Central 95 %")
            axes.axvline(group.base_exponent, color=MUTED, ls="--", lw=1, label="Exponent before")
            own = sorted(estimate.mean for estimate in group.estimates)
            own = own[:: 1 + len(own) // _MOST_MARKS]
            foot: Style = {"transform": axes.get_xaxis_transform(), "label": "Each campaign alone"}
            axes.plot(own, [0.035] * len(own), "|", color=INK, ms=9, alpha=0.6, **foot)
            axes.set(xlabel="Load-life exponent p", ylabel="Probability density")
            axes.set_ylim(-0.09 * max(density), 1.06 * max(density))
            axes.set_title(
                f"{element.capitalize()}: {group.exponent:.2f} ± {group.sd:.2f}, "
                f"{counted(group.campaigns, 'campaign')}"
            )
        canvas.legend_below(figure)

    return Plot(draw, width=9.6, height=3.7)


def life_bounds_plot(result: ComparisonResult) -> Plot:
    """Each campaign's L10 from 5 % to 95 %, on the shapes that the comparison rests on."""
    common = result.basis == "common_shape"
    bounds = [row.common_shape_l10 if common else row.l10 for row in result.campaigns]
    lives = [[found[level] for level in ("5", "50", "95")] for found in bounds]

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
        axes.set_title(f"L10 with {'a common shape' if common else 'separate shapes'}")
        axes.set_xlabel(canvas.with_unit("L10,50 with its 5 % and 95 % bounds", result.life_unit))

    return Plot(draw, height=max(4.4 + canvas.legend_height(len(lives)), 1 + 0.22 * len(lives)))

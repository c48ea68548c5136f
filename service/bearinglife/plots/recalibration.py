"""The posterior of a recalibration."""

from matplotlib.figure import Figure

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

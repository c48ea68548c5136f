"""A recalibration: the joint fit against load, and the posterior by Londhe's method."""

from matplotlib.figure import Figure

from bearinglife.analyses.recalibration.schemas import RecalibrationResult
from bearinglife.plots import canvas
from bearinglife.plots.canvas import ACCENT, BAND, INK, MUTED, Plot, Style
from bearinglife.wording import counted

_MOST_MARKS = 400


def joint_plot(result: RecalibrationResult) -> Plot:
    """Tested over calculated life against load, with the line of each explanation."""
    points = [point for fit in result.with_factor.values() for point in fit.points]
    loads = canvas.log_limits(point.load_ratio for point in points)
    ratios = canvas.log_limits([1, *(point.ratio for point in points)])

    def draw(figure: Figure) -> None:
        for number, (element, fit) in enumerate(result.with_factor.items()):
            axes = figure.add_subplot(1, len(result.with_factor), number + 1)
            axes.set(xscale="log", yscale="log", xlim=loads, ylim=ratios, xlabel="Load ratio P/C")
            axes.set_ylabel("Tested / calculated L10")
            canvas.log_ticks(axes.xaxis, loads)
            canvas.log_ticks(axes.yaxis, ratios)
            axes.axhline(1, color=INK, lw=0.8, label="The model as it is")
            for label, marker, failed in (("Campaign", "o", True), ("No failure", "^", False)):
                if own := [point for point in fit.points if bool(point.failures) == failed]:
                    at = [point.load_ratio for point in own], [point.ratio for point in own]
                    axes.plot(*at, marker, color=MUTED, ms=4, alpha=0.7, label=label)
            slope = fit.exponent["50"] - fit.base_exponent
            line = [fit.factor["50"] * (fit.load_ratio / load) ** slope for load in loads]
            axes.plot(loads, line, color=ACCENT, lw=2, label="Factor and exponent")
            if group := result.groups.get(element):
                line = [load ** (group.base_exponent - group.exponent) for load in loads]
                style = canvas.series(1, marker="", ls="--", label="Exponent alone (Londhe)")
                axes.plot(loads, line, **style)
            axes.set_title(f"{element.capitalize()}: {counted(fit.campaigns, 'campaign')}")
        if result.with_factor:
            canvas.legend_below(figure)

    return Plot(draw, width=9.6, height=3.9)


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

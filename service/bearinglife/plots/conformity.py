"""The ECL that every calculated L10 would get on one test."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure

from bearinglife.fits.schemas import FitResult
from bearinglife.plots import canvas
from bearinglife.plots.canvas import ACCENT, BAND, MUTED, Plot
from bearinglife.stats import ecl_ceiling, ecl_scores

_POINTS = 300


def ecl_plot(result: FitResult, models: Mapping[str, float]) -> Plot:
    """The fit must have bounds on its shape and L10. `models` gives calculated L10 by name."""
    unit, tested = result.life_unit, result.l10["50"]
    if result.conformity:
        models = {**models, "Calculated": result.conformity.calculated_l10}
    bounds = {
        "l10_10": result.l10["10"],
        "l10_50": tested,
        "shape_50": result.shape["50"],
        "shape_90": result.shape["90"],
    }
    ceiling, best = map(float, ecl_ceiling(**bounds))
    # The ECL is 0 where P2 is below 3 % or P1 above 25 %, so it is 0 outside these lives.
    reach = 4 ** (1 / max(bounds["shape_50"], 0.1))
    limits = canvas.log_limits([tested / reach, tested * reach, *models.values()])
    grids = (np.geomspace(*limits, _POINTS), np.geomspace(tested / reach, tested * reach, _POINTS))
    lives = np.sort(np.concatenate((*grids, [best], list(models.values()))))
    curve = ecl_scores(lives, **bounds).ecl

    def draw(figure: Figure) -> None:
        axes = figure.subplots()
        axes.set(xscale="log", xlim=limits, ylim=(-4, 104), ylabel="ECL (%)")
        axes.set(xlabel=canvas.with_unit("Calculated L10", unit), title="ECL by calculated L10")
        canvas.log_ticks(axes.xaxis, limits)
        axes.fill_between(lives, curve, color=BAND, alpha=0.7, lw=0)
        axes.plot(lives, curve, color=ACCENT, lw=1.8, label="ECL on this test")
        axes.axhline(ceiling, color=MUTED, ls="--", lw=1, label=f"Ceiling: {ceiling:.1f} %")
        label = f"Tested L10,50: {canvas.life_text(tested, unit)}"
        axes.axvline(tested, color=MUTED, ls=":", lw=1.2, label=label)
        if not ceiling:
            note = "This test is too weak to confirm any calculated life"
            box = {"fc": "white", "ec": "none"}
            axes.text(0.5, 0.55, note, transform=axes.transAxes, ha="center", bbox=box)
        for number, (name, life) in enumerate(models.items()):
            ecl = float(ecl_scores(life, **bounds).ecl)
            label = f"{canvas.shortened(name, 26)}: {ecl:.1f} %"
            axes.plot([life], [ecl], ls="", ms=8, mec="white", label=label, **canvas.series(number))
        canvas.legend_below(figure)

    return Plot(draw, height=4.4 + canvas.legend_height(4 + len(models)))

"""Probability plots, on which a Weibull distribution, or else a lognormal one, is a line."""

from collections.abc import Iterator, Mapping
from pathlib import Path

from matplotlib.figure import Figure

from bearinglife.analyses.comparison.schemas import ComparisonResult
from bearinglife.analyses.pooling.schemas import PoolingResult
from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.errors import InputError, Phrase
from bearinglife.fits.compute.marks import marks_of
from bearinglife.fits.schemas import Estimate, FitRequest, FitResult, PlotMarks
from bearinglife.fits.wording import corrected_l10
from bearinglife.plots import canvas
from bearinglife.plots.canvas import ACCENT, MUTED, Plot
from bearinglife.plots.paper import LOGNORMAL, WEIBULL, Paper
from bearinglife.wording import counted, significant


def save_weibull_plot(path: Path, data: LifeData, request: FitRequest, result: FitResult) -> None:
    """Write the fit's plot as SVG or PNG, as the path's suffix says."""
    content = weibull_plot(data, request, result).render(path.suffix[1:].lower())
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(
            Phrase("{plot}: {} cannot be written: {}.", str(path), error.strerror)
        ) from None


def weibull_plot(
    data: LifeData,
    request: FitRequest,
    result: FitResult,
    models: Mapping[str, float] | None = None,
    title: str | None = None,
) -> Plot:
    """`models` gives calculated L10 by name; each is marked on the 10 % line."""
    marks = result.marks or marks_of(data, request, result)
    return probability_plot(result, marks, models, title)


def probability_plot(
    result: FitResult,
    marks: PlotMarks | None,
    models: Mapping[str, float] | None = None,
    title: str | None = None,
) -> Plot:
    """The plot of a fit, from its marks. A summary has none."""
    marked, unit = dict(models or {}), result.life_unit
    if result.conformity:
        marked["Calculated"] = result.conformity.calculated_l10
    covered = [min(100 * units / result.tested, 99) for units in (0.5, result.failures) if units]
    shares = [point.percent for point in (marks.failures if marks else [])] or covered
    lives = [result.l10.get("5"), result.l10.get("95"), *marked.values()]
    lives += [marks.shortest, marks.longest] if marks else []
    lives += [mode.estimate.l10 for mode in result.modes]

    first_free = len(result.modes) + 1 if result.modes else 0

    def draw(figure: Figure) -> None:
        axis = LOGNORMAL if result.sigma else WEIBULL
        paper = Paper(figure, axis, canvas.with_unit("Life", unit), shares, [result.curve], lives)
        axes = paper.axes
        size = f"{counted(result.tested, 'unit')}, {counted(result.failures, 'failure')}"
        axes.set_title(canvas.shortened(title or result.campaign, 40))
        axes.set_title(size, loc="right", fontsize=8.5, fontweight="normal", color=MUTED)
        best = corrected_l10(result)
        paper.draw_fit(
            result.curve, _fit_label(result.estimate, unit) + (" (raw fit)" if best else "")
        )
        if best:
            label = f"Best estimate, bias removed: L10 {canvas.life_text(best, unit)}"
            paper.mark_l10(best, label, marker="*", ms=12, color=ACCENT, zorder=6)
        if marks is not None:
            paper.draw_marks(marks, result.failures)
        _draw_modes(paper, result, marks)
        note = "\n".join(_notes(result, marks))
        axes.text(0.02, 0.97, note, transform=axes.transAxes, va="top", color=MUTED, size=8)
        for number, (name, life) in enumerate(marked.items(), start=first_free):
            label = f"{canvas.shortened(name, 26)}: L10 {canvas.life_text(life, unit)}"
            paper.mark_l10(life, label, **canvas.series(number, ms=8, zorder=5))
        canvas.legend_below(figure)

    return Plot(draw, height=4.4 + canvas.legend_height(5 + len(marked) + len(result.modes)))


def _notes(result: FitResult, marks: PlotMarks | None) -> Iterator[str]:
    if result.sigma:
        yield "Lognormal paper"
    if marks is None:
        yield "From a summary: the single lives are not known"
    elif result.failures and not (marks.failures or marks.intervals):
        yield "The single lives are too many to draw here: fit again to see them"
    if result.running:
        yield f"Still running: {counted(result.running, 'unit')}"
    if result.censored_modes:
        yield canvas.shortened(f"Counted as suspensions: {', '.join(result.censored_modes)}", 70)


def _draw_modes(paper: Paper, result: FitResult, marks: PlotMarks | None) -> None:
    # The first colour of a series is too like that of the combined line.
    for number, mode in enumerate(result.modes, start=1):
        points = marks.modes.get(mode.mode, []) if marks else []
        label = f"{canvas.shortened(mode.mode, 20)}: {_parameters(mode.estimate, result.life_unit)}"
        paper.draw_series(number, mode.curve, points, label)


def pooling_plot(result: PoolingResult) -> Plot:
    def draw(figure: Figure) -> None:
        shares = [point.percent for point in result.points]
        lives = [point.life for point in result.points]
        label = canvas.shortened(result.life_axis[:1].upper() + result.life_axis[1:], 80)
        paper = Paper(figure, WEIBULL, label, shares, [result.curve], lives)
        pool = counted(len(result.campaigns), "campaign")
        paper.axes.set_title(f"{pool} pooled, {counted(result.failures, 'failure')}")
        paper.draw_fit(result.curve, _fit_label(result.estimate, None))
        paper.draw_failures(result.points)
        canvas.legend_below(figure)

    return Plot(draw)


def comparison_plot(result: ComparisonResult) -> Plot:
    def draw(figure: Figure) -> None:
        points = [point for campaign in result.campaigns for point in campaign.points]
        shares, lives = [point.percent for point in points], [point.life for point in points]
        label = canvas.with_unit("Life", result.life_unit)
        curves = [campaign.curve for campaign in result.campaigns]
        paper = Paper(figure, WEIBULL, label, shares or [5, 90], curves, lives)
        paper.axes.set_title("Each campaign with its own fit")
        for number, each in enumerate(result.campaigns):
            paper.draw_series(number, each.curve, each.points, canvas.shortened(each.campaign))
        canvas.legend_below(figure)

    return Plot(draw, height=4.4 + canvas.legend_height(len(result.campaigns)))


def _fit_label(estimate: Estimate, life_unit: str | None) -> str:
    kind = "Estimate" if estimate.shape or estimate.sigma else "All modes"
    return f"{kind}: {_parameters(estimate, life_unit)}"


def _parameters(estimate: Estimate, life_unit: str | None) -> str:
    named = (("shape", estimate.shape), ("σ", estimate.sigma))
    parts = [f"{name} {significant(value, 3)}" for name, value in named if value]
    if estimate.l10:
        parts.append(f"L10 {canvas.life_text(estimate.l10, life_unit)}")
    return ", ".join(parts)

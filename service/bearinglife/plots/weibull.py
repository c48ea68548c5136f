"""Weibull probability plots: ln(life) against ln(−ln(1 − F)), on which a Weibull is a line."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import ArrayLike

from bearinglife.analyses.comparison.schemas import ComparisonResult
from bearinglife.analyses.pooling.schemas import PoolingResult
from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.errors import InputError
from bearinglife.fits.compute.layout import layout_of
from bearinglife.fits.schemas import CurvePoint, Estimate, FitRequest, FitResult, RankedPoint
from bearinglife.plots import canvas
from bearinglife.plots.canvas import ACCENT, BAND, INK, MUTED, Plot, Style
from bearinglife.stats import Sample
from bearinglife.stats._numerics.arrays import Floats, Ints
from bearinglife.stats._samples.ranks import height_of, plotting_positions
from bearinglife.wording import counted, significant

# Beyond these, marks would overlap and only make the file larger.
_MOST_MARKS = 400
_MOST_RANGES = 30
_MOST_COUNTS = 8
_PERCENT_TICKS = (
    *(10, 1, 50, 90, 99, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7),
    *(99.9, 5, 2, 20, 70, 30, 0.5, 0.2, 0.05, 0.02),
)


def save_weibull_plot(path: Path, data: LifeData, request: FitRequest, result: FitResult) -> None:
    """Write the fit's plot as SVG or PNG, as the path's suffix says."""
    content = weibull_plot(data, request, result).render(path.suffix[1:].lower())
    try:
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"plot: {path} cannot be written: {error.strerror}.") from None


def weibull_plot(
    data: LifeData,
    request: FitRequest,
    result: FitResult,
    models: Mapping[str, float] | None = None,
    title: str | None = None,
) -> Plot:
    """`models` gives calculated L10 by name; each is marked on the 10 % line."""
    sample = layout_of(data, request).sample
    points = _ranked_points(sample)
    marked = dict(models or {})
    if request.calculated_l10:
        marked["Calculated"] = request.calculated_l10
    covered = [min(100 * units / result.tested, 99) for units in (0.5, result.failures) if units]
    shares = [point.percent for point in points] or covered
    lives = [result.l10.get("5"), result.l10.get("95"), *marked.values()]
    if sample is not None:
        lives += [sample.lives[sample.lives > 0].min(initial=sample.lives[-1]), sample.lives[-1]]

    def draw(figure: Figure) -> None:
        axes = _paper(
            figure, canvas.with_unit("Life", result.life_unit), shares, [result.curve], lives
        )
        size = f"{counted(result.tested, 'unit')}, {counted(result.failures, 'failure')}"
        axes.set_title(canvas.shortened(title or result.campaign, 40))
        axes.set_title(size, loc="right", fontsize=8.5, fontweight="normal", color=MUTED)
        _draw_fit(axes, result.curve, _fit_label(result.estimate, result.life_unit))
        _draw_failures(axes, points)
        if sample is None:
            note = "From a summary: the single lives are not known"
            axes.text(0.02, 0.97, note, transform=axes.transAxes, va="top", color=MUTED, size=8)
        else:
            _draw_suspensions(axes, sample)
            _draw_intervals(axes, sample)
        for number, (name, life) in enumerate(marked.items()):
            label = f"{canvas.shortened(name, 26)}: L10 {canvas.life_text(life, result.life_unit)}"
            style = canvas.series(number, ms=8, mec="white", ls="", zorder=5)
            axes.plot([life], _heights([10]), label=label, **style)
        canvas.legend_below(figure)

    return Plot(draw, height=4.4 + canvas.legend_height(4 + len(marked)))


def pooling_plot(result: PoolingResult) -> Plot:
    def draw(figure: Figure) -> None:
        shares = [point.percent for point in result.points]
        lives = [point.life for point in result.points]
        label = result.life_axis[:1].upper() + result.life_axis[1:]
        axes = _paper(figure, canvas.shortened(label, 80), shares, [result.curve], lives)
        pool = counted(len(result.campaigns), "campaign")
        axes.set_title(f"{pool} pooled, {counted(result.failures, 'failure')}")
        _draw_fit(axes, result.curve, _fit_label(result.estimate, None))
        _draw_failures(axes, result.points)
        canvas.legend_below(figure)

    return Plot(draw)


def comparison_plot(result: ComparisonResult) -> Plot:
    def draw(figure: Figure) -> None:
        points = [point for campaign in result.campaigns for point in campaign.points]
        shares, lives = [point.percent for point in points], [point.life for point in points]
        label = canvas.with_unit("Life", result.life_unit)
        curves = [campaign.curve for campaign in result.campaigns]
        axes = _paper(figure, label, shares or [5, 90], curves, lives)
        axes.set_title("Each campaign with its own fit")
        for number, campaign in enumerate(result.campaigns):
            style = canvas.series(number)
            line: Style = {"ls": canvas.dashes(number), "lw": 1.3}
            heights, fitted, _, _ = _curve_arrays(campaign.curve)
            axes.plot(fitted, heights, color=style["color"], **line)
            ranks = _heights([point.percent for point in campaign.points])
            axes.plot([point.life for point in campaign.points], ranks, ls="", ms=4.5, **style)
            axes.plot([], [], label=canvas.shortened(campaign.campaign), **style, **line)
        canvas.legend_below(figure)

    return Plot(draw, height=4.4 + canvas.legend_height(len(result.campaigns)))


def _ranked_points(sample: Sample | None) -> list[RankedPoint]:
    if sample is None or sample.last_good is not None or sample.entry_life is not None:
        return []
    found = plotting_positions(sample, _MOST_MARKS)
    rows = zip(found.lives, 100 * found.median, 100 * found.lower, 100 * found.upper, strict=True)
    return [
        RankedPoint(life=life, percent=median, lower_percent=lower, upper_percent=upper)
        for life, median, lower, upper in rows
    ]


def _heights(percents: ArrayLike) -> Floats:
    return height_of(np.clip(np.divide(percents, 100), 1e-15, 1 - 1e-15))


def _curve_arrays(curve: Sequence[CurvePoint]) -> tuple[Floats, Floats, Floats, Floats]:
    """Heights, lives, lower and upper bounds, with NaN where there is none."""
    rows = [(point.percent, point.life, point.lower, point.upper) for point in curve]
    percents, *lives = np.array(rows, dtype=float).reshape(-1, 4).T
    fitted, lower, upper = np.clip(lives, 1e-200, 1e200)
    return _heights(percents), fitted, lower, upper


def _paper(
    figure: Figure,
    life_label: str,
    percents: Sequence[float],
    curves: Sequence[Sequence[CurvePoint]],
    lives: Sequence[float | None],
) -> Axes:
    """Axes that hold these percents and lives, and the fitted lines beside them."""
    lowest, highest = min(*percents, 2.0), max(percents)
    bottom = float(_heights(lowest)) - 0.9
    top = float(_heights(max(highest, 99 if highest > 40 else 70))) + 0.1
    shown = [
        point.life or point.lower
        for curve in curves
        for point in curve
        if lowest <= point.percent <= max(highest, 63.2)
    ]
    limits = canvas.log_limits([*lives, *shown], margin=0.08)
    axes = figure.subplots()
    axes.set(xscale="log", xlim=limits, ylim=(bottom, top), xlabel=life_label, ylabel="Failed (%)")
    canvas.log_ticks(axes.xaxis, limits)
    ticks: dict[float, str] = {}
    for percent, height in zip(_PERCENT_TICKS, _heights(_PERCENT_TICKS).tolist(), strict=True):
        has_room = all(abs(height - other) > (top - bottom) / 22 for other in ticks)
        if bottom <= height <= top and has_room:
            ticks[height] = np.format_float_positional(percent, trim="-")
    axes.set_yticks(list(ticks), list(ticks.values()))
    axes.axhline(float(_heights(10)), color=MUTED, lw=0.8, ls=(0, (4, 3)))
    return axes


def _fit_label(estimate: Estimate, life_unit: str | None) -> str:
    l10 = f", L10 {canvas.life_text(estimate.l10, life_unit)}" if estimate.l10 else ""
    return f"Estimate: shape {significant(estimate.shape, 3)}{l10}"


def _draw_fit(axes: Axes, curve: Sequence[CurvePoint], label: str) -> None:
    heights, fitted, lower, upper = _curve_arrays(curve)
    if np.isfinite(fitted).any():
        axes.plot(fitted, heights, color=ACCENT, lw=1.8, label=label)
    if np.isfinite(lower + upper).any():
        band = "5 % to 95 % bounds"
        axes.fill_betweenx(heights, lower, upper, fc=BAND, ec="#8fb0d1", alpha=0.7, label=band)
    elif np.isfinite(lower).any():
        axes.plot(lower, heights, color=ACCENT, ls="--", label="5 % bound")


def _draw_failures(axes: Axes, points: Sequence[RankedPoint]) -> None:
    if not points:
        return
    rows = [(p.life, p.percent, p.lower_percent, p.upper_percent) for p in points]
    lives, median, lower, upper = np.array(rows).T
    few = len(points) <= _MOST_RANGES
    if few:
        axes.vlines(lives, _heights(lower), _heights(upper), color=MUTED, lw=0.6, alpha=0.6)
    label = "Failures: median rank, 90 % range" if few else "Failures: median rank"
    axes.plot(lives, _heights(median), "o", color=INK, ms=4.5 if few else 2.5, label=label)


def _spread_out(lives: Floats) -> Ints:
    """The indices of lives that are far enough apart to be told from each other."""
    logs = np.log(lives)
    cells = np.rint(_MOST_MARKS * (logs - logs.min()) / (np.ptp(logs) or 1))
    return np.unique(cells, return_index=True)[1]


def _draw_suspensions(axes: Axes, sample: Sample) -> None:
    """Along the foot of the plot, since a suspension has a life but no rank."""
    shown = ~sample.failed & (sample.lives > 0)
    if not shown.any():
        return
    lives, counts = sample.lives[shown], sample.counts[shown]
    foot, marks = axes.get_xaxis_transform(), lives[_spread_out(lives)]
    label = f"Suspensions ({counts.sum():,})"
    style: Style = {"color": INK, "mfc": "white", "transform": foot, "label": label}
    axes.plot(marks, np.full(marks.size, 0.025), ">", **style)
    low, high = axes.get_xlim()
    apart = np.diff(np.log(lives)).min(initial=np.inf) > np.log(high / low) / 25
    if lives.size <= _MOST_COUNTS and apart:
        for life, count in zip(lives[counts > 1], counts[counts > 1], strict=True):
            axes.text(life, 0.05, f"×{count:,}", transform=foot, ha="center", size=7.5)


def _draw_intervals(axes: Axes, sample: Sample) -> None:
    """Failures found at inspections have no rank either: each is a bar over its interval."""
    if sample.last_good is None:
        return
    ends = sample.lives[sample.failed]
    starts = np.fmax(np.fmin(sample.last_good[sample.failed], ends), axes.get_xlim()[0])
    kept = _spread_out(ends)
    levels = 0.1 + 0.015 * (np.arange(kept.size) % 4)
    lives = np.column_stack((starts[kept], ends[kept], np.full(kept.size, np.nan))).ravel()
    label = f"Failures between inspections ({sample.failures:,})"
    style: Style = {"color": INK, "lw": 1, "transform": axes.get_xaxis_transform(), "label": label}
    axes.plot(lives, np.repeat(levels, 3), "|-", **style)

"""Probability paper: its axes, and the lines and marks that are drawn on it."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from scipy.special import ndtri

from bearinglife.fits.schemas import CurvePoint, PlotMarks, RankedPoint
from bearinglife.plots import canvas
from bearinglife.plots.canvas import ACCENT, BAND, INK, MUTED, Style
from bearinglife.stats import Floats, log_cumulative_hazard

# Beyond these, the ranges of ranks and the counts of suspensions would overlap.
_MOST_RANGES = 30
_MOST_COUNTS = 8
# In the order in which they claim room on the axis.
_PERCENT_TICKS = (
    *(10, 1, 50, 90, 99, 0.1, 0.01, 1e-3, 1e-4, 1e-5, 1e-6, 1e-7),
    *(99.9, 5, 2, 20, 70, 30, 0.5, 0.2, 0.05, 0.02),
)


@dataclass(frozen=True)
class PercentAxis:
    """`scale` straightens a distribution; `foot` is the room below the lowest point."""

    scale: Callable[[Floats], Floats]
    foot: float

    def place(self, percents: ArrayLike) -> Floats:
        return self.scale(np.clip(np.asarray(percents, dtype=np.float64), 1e-13, 100 - 1e-13))


WEIBULL = PercentAxis(log_cumulative_hazard, foot=0.9)
LOGNORMAL = PercentAxis(lambda percents: np.asarray(ndtri(percents / 100)), foot=0.45)


class Paper:
    """Axes that hold these percents and lives, and the fitted lines beside them."""

    def __init__(
        self,
        figure: Figure,
        axis: PercentAxis,
        life_label: str,
        percents: Sequence[float],
        curves: Sequence[Sequence[CurvePoint]],
        lives: Sequence[float | None],
    ) -> None:
        self._place = place = axis.place
        lowest, highest = min(*percents, 2.0), max(percents)
        bottom = float(place(lowest)) - axis.foot
        top = float(place(max(highest, 99 if highest > 40 else 70))) + 0.1
        shown = [
            point.life or point.lower
            for curve in curves
            for point in curve
            if lowest <= point.percent <= max(highest, 63.2)
        ]
        limits = canvas.log_limits([*lives, *shown], margin=0.08)
        self.axes = axes = figure.subplots()
        axes.set(xscale="log", xlim=limits, ylim=(bottom, top))
        axes.set(xlabel=life_label, ylabel="Failed (%)")
        canvas.log_ticks(axes.xaxis, limits)
        ticks: dict[float, str] = {}
        for percent, y in zip(_PERCENT_TICKS, place(_PERCENT_TICKS).tolist(), strict=True):
            has_room = all(abs(y - other) > (top - bottom) / 22 for other in ticks)
            if bottom <= y <= top and has_room:
                ticks[y] = np.format_float_positional(percent, trim="-")
        axes.set_yticks(list(ticks), list(ticks.values()))
        axes.axhline(float(place(10)), color=MUTED, lw=0.8, ls=(0, (4, 3)))

    def draw_fit(self, curve: Sequence[CurvePoint], label: str) -> None:
        y, fitted, lower, upper = self._columns(curve)
        if np.isfinite(fitted).any():
            self.axes.plot(fitted, y, color=ACCENT, lw=1.8, label=label)
        if np.isfinite(lower + upper).any():
            band = "5 % to 95 % bounds"
            self.axes.fill_betweenx(y, lower, upper, fc=BAND, ec="#8fb0d1", alpha=0.7, label=band)
        elif np.isfinite(lower).any():
            self.axes.plot(lower, y, color=ACCENT, ls="--", label="5 % bound")

    def draw_series(
        self, number: int, curve: Sequence[CurvePoint], points: Sequence[RankedPoint], label: str
    ) -> None:
        """The line and the failures of one of several campaigns or modes."""
        style = canvas.series(number)
        line: Style = {"ls": canvas.dashes(number), "lw": 1.3}
        y, fitted, _, _ = self._columns(curve)
        self.axes.plot(fitted, y, color=style["color"], **line)
        ranks = self._place([point.percent for point in points])
        self.axes.plot([point.life for point in points], ranks, ls="", ms=4.5, **style)
        self.axes.plot([], [], label=label, **style, **line)

    def mark_l10(self, life: float, label: str, **style: Any) -> None:
        self.axes.plot([life], self._place([10]), label=label, mec="white", ls="", **style)

    def draw_marks(self, marks: PlotMarks, failures: int) -> None:
        if marks.modes:
            lives, percents = [p.life for p in marks.failures], [p.percent for p in marks.failures]
            self.axes.plot(lives, self._place(percents), ".", color=INK, ms=3, label="All failures")
        else:
            self.draw_failures(marks.failures)
        if marks.suspensions:
            lives_left, counts = np.array(marks.suspensions).T
            self._draw_suspensions(lives_left, counts)
        if marks.intervals:
            starts, ends = np.array(marks.intervals).T
            self._draw_intervals(starts, ends, failures)

    def draw_failures(self, points: Sequence[RankedPoint]) -> None:
        if not points:
            return
        rows = [(p.life, p.percent, p.lower_percent, p.upper_percent) for p in points]
        lives, median, lower, upper = np.array(rows).T
        few, label = len(points) <= _MOST_RANGES, "Failures: median rank"
        if (lower == upper).all():
            label = "Failures: allowing for late entry"
        elif few:
            label += ", 90 % range"
            ends = self._place(lower), self._place(upper)
            self.axes.vlines(lives, *ends, color=MUTED, lw=0.6, alpha=0.6)
        size = 4.5 if few else 2.5
        self.axes.plot(lives, self._place(median), "o", color=INK, ms=size, label=label)

    def _draw_suspensions(self, lives: Floats, counts: Floats) -> None:
        """Along the foot of the plot, since a suspension has a life but no rank."""
        foot, label = self.axes.get_xaxis_transform(), f"Suspensions ({counts.sum():,.0f})"
        style: Style = {"color": INK, "mfc": "white", "transform": foot, "label": label}
        self.axes.plot(lives, np.full(lives.size, 0.025), ">", **style)
        low, high = self.axes.get_xlim()
        apart = np.diff(np.log(lives)).min(initial=np.inf) > np.log(high / low) / 25
        if lives.size <= _MOST_COUNTS and apart:
            for life, count in zip(lives[counts > 1], counts[counts > 1], strict=True):
                self.axes.text(life, 0.05, f"×{count:,.0f}", transform=foot, ha="center", size=7.5)

    def _draw_intervals(self, starts: Floats, ends: Floats, failures: int) -> None:
        """Failures found at inspections have no rank either: each is a bar over its interval."""
        starts = np.fmax(starts, self.axes.get_xlim()[0])
        levels = 0.1 + 0.015 * (np.arange(ends.size) % 4)
        lives = np.column_stack((starts, ends, np.full(ends.size, np.nan))).ravel()
        label = f"Failures between inspections ({failures:,})"
        foot = self.axes.get_xaxis_transform()
        self.axes.plot(
            lives, np.repeat(levels, 3), "|-", color=INK, lw=1, transform=foot, label=label
        )

    def _columns(self, curve: Sequence[CurvePoint]) -> tuple[Floats, Floats, Floats, Floats]:
        """The places on the percent axis, the lives and their two bounds; NaN where none is."""
        rows = [(point.percent, point.life, point.lower, point.upper) for point in curve]
        percents, *lives = np.array(rows, dtype=float).reshape(-1, 4).T
        fitted, lower, upper = np.clip(lives, 1e-200, 1e200)
        return self._place(percents), fitted, lower, upper

"""What a fit's plot shows of the data, thinned to as many marks as can be told apart."""

import numpy as np

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.fits.compute.layout import layout_of, samples_by_mode
from bearinglife.fits.schemas import FitRequest, FitResult, PlotMarks, RankedPoint
from bearinglife.stats import Floats, Ints, Sample, log_cumulative_hazard, plotting_positions

# A fit of more rows keeps its marks, so that no request has to read all the rows to draw it.
MOST_ROWS_READ = 2000
_MOST_MARKS = 400


def marks_of(data: LifeData, request: FitRequest, result: FitResult) -> PlotMarks | None:
    """None for a summary."""
    layout = layout_of(data, request)
    if (sample := layout.sample) is None:
        return None
    by_mode = samples_by_mode(data, layout) if result.modes else {}
    suspended = ~sample.failed & (sample.lives > 0)
    lives, counts = sample.lives[suspended], sample.counts[suspended]
    firsts = _spread_out(lives)
    marks = PlotMarks(
        shortest=sample.lives[sample.lives > 0].min(initial=sample.lives[-1]),
        longest=sample.lives[-1],
        failures=_failure_marks(sample, result),
        modes={name: _failure_marks(own, None) for name, own in by_mode.items()},
        suspensions=list(zip(lives[firsts], np.add.reduceat(counts, firsts).tolist(), strict=True)),
    )
    if sample.last_good is not None:
        ends = sample.lives[sample.failed]
        starts, kept = np.fmin(sample.last_good[sample.failed], ends), _spread_out(ends)
        marks.intervals = list(zip(starts[kept].tolist(), ends[kept].tolist(), strict=True))
    return marks


def _failure_marks(sample: Sample, result: FitResult | None) -> list[RankedPoint]:
    if sample.last_good is not None or sample.failures == 0:
        return []
    if sample.entry_life is not None:
        return _late_entry_marks(sample, sample.entry_life, result)
    found = plotting_positions(sample, _MOST_MARKS)
    rows = zip(found.lives, 100 * found.median, 100 * found.lower, 100 * found.upper, strict=True)
    return [
        RankedPoint(life=life, percent=median, lower_percent=lower, upper_percent=upper)
        for life, median, lower, upper in rows
    ]


def _late_entry_marks(
    sample: Sample, entries: Floats, result: FitResult | None
) -> list[RankedPoint]:
    """Nelson's cumulative hazard, halfway up each of its steps. These marks have no range.

    The data say nothing about ages before the first entry, so the fit supplies that part.
    """
    lives, step_of_row = np.unique(sample.lives[sample.failed], return_inverse=True)
    failures = np.bincount(step_of_row, sample.counts[sample.failed])
    by_entry = np.argsort(entries)
    entered = np.append(0, np.cumsum(sample.counts[by_entry]))[
        np.searchsorted(entries[by_entry], lives)
    ]
    left = np.append(0, np.cumsum(sample.counts))[np.searchsorted(sample.lives, lives)]
    steps = failures / (entered - left)
    hazards = np.cumsum(steps) - steps / 2
    curve = [(point.life, point.percent) for point in result.curve if point.life] if result else []
    if curve and entries.min() > 0:
        fitted, percents = np.array(curve).T
        logs = log_cumulative_hazard(percents)
        hazards += np.exp(np.interp(np.log(entries.min()), np.log(fitted), logs, left=-np.inf))
    kept = _spread_out(lives)
    return [
        RankedPoint(life=life, percent=percent, lower_percent=percent, upper_percent=percent)
        for life, percent in zip(lives[kept], -100 * np.expm1(-hazards[kept]), strict=True)
    ]


def _spread_out(lives: Floats) -> Ints:
    """Of sorted lives, the index of the first of each cluster that a plot cannot tell apart."""
    if lives.size == 0:
        return np.empty(0, dtype=np.int64)
    logs = np.log(lives)
    cells = np.rint(_MOST_MARKS * (logs - logs.min()) / (np.ptp(logs) or 1))
    return np.unique(cells, return_index=True)[1]

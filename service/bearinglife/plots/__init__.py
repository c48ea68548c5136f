"""Figures for the pages, the reports and the command line."""

from bearinglife.plots.canvas import MEDIA_TYPES, Plot
from bearinglife.plots.comparison import life_bounds_plot
from bearinglife.plots.conformity import ecl_plot
from bearinglife.plots.rankings import agreement_plot, history_plot, standings_plot
from bearinglife.plots.recalibration import posterior_plot
from bearinglife.plots.weibull import (
    comparison_plot,
    pooling_plot,
    save_weibull_plot,
    weibull_plot,
)

__all__ = [
    "MEDIA_TYPES",
    "Plot",
    "agreement_plot",
    "comparison_plot",
    "ecl_plot",
    "history_plot",
    "life_bounds_plot",
    "pooling_plot",
    "posterior_plot",
    "save_weibull_plot",
    "standings_plot",
    "weibull_plot",
]

"""The life that a model's record supports for a bearing that has not been tested."""

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bearinglife.errors import InputError, require_positive
from bearinglife.stats._accuracy.curves import LifeCurves, distances_of
from bearinglife.stats._accuracy.posterior import find_peak, posterior_at
from bearinglife.stats._accuracy.ranking import require_record
from bearinglife.stats._accuracy.series import Series, if_related, number_units
from bearinglife.stats._accuracy.trends import (
    FORECAST_LEVELS,
    checked_condition,
    ratios_by_level,
    require_levels,
    trend_posterior,
)


def forecast_l10(
    curves: LifeCurves,
    calculated_l10: ArrayLike,
    new_l10: float,
    *,
    series: Series | None = None,
    condition: ArrayLike | None = None,
    new_condition: float | None = None,
    levels: Sequence[float] = FORECAST_LEVELS,
) -> dict[float, float]:
    """Bounds of the true L10 of a new campaign, from a model's record on others.

    Parameters
    ----------
    curves : LifeCurves
    calculated_l10 : array_like
        The model's life for each test.
    new_l10 : float
        Its life for the new campaign.
    series : sequence, optional
        For each test, a name that related tests share, or None.
    condition, new_condition : array_like and float, optional
        To allow for a trend: x for each test, as in `fit_trend`, and for the new campaign.
    levels : sequence of float, optional
        In percent, from 1 to 99.

    Returns
    -------
    dict of float
        By level, the life that the true L10 lies below with that probability, in the unit of
        `new_l10`. So it exceeds the 10 % bound with a probability of 90 %.

    Raises
    ------
    NoFitError
        With fewer than two tests, or no failure in any.

    Examples
    --------
    A model whose lives have been half of the tested ones:

    >>> tested = [540, 210, 95, 1300, 400, 170]
    >>> curves = LifeCurves.of(
    ...     [LifeEvidence.of_summary(tested=30, failures=15, l10=life, shape=1.5)
    ...      for life in tested]
    ... )
    >>> bounds = forecast_l10(curves, [250, 110, 45, 600, 190, 75], 1000)
    >>> round(bounds[10], -2), round(bounds[50], -3)
    (1500.0, 2000.0)
    """
    require_positive(new_l10=new_l10)
    require_levels(levels)
    distances = distances_of(curves, calculated_l10, "calculated_l10")
    units = number_units(series, len(curves))
    require_record(curves)
    if condition is None and new_condition is None:
        logs = posterior_at(find_peak(curves, distances), if_related(units)).new_campaign(levels)
    elif condition is None or new_condition is None or not np.isfinite(new_condition):
        raise InputError("A trend takes both condition and a finite new_condition.")
    else:
        values = checked_condition(curves, condition, "condition")
        posterior, centre = trend_posterior(curves, distances, values, units)
        logs = posterior.new_campaign(levels, new_condition - centre)
    return ratios_by_level(levels, logs + math.log(new_l10))

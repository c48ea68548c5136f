"""Ordering life models by how well they predict tests that they have not seen."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from numpy.typing import ArrayLike

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats._accuracy.curves import LifeCurves, distances_of
from bearinglife.stats._accuracy.posterior import find_peak, posterior_at, scores_as_given
from bearinglife.stats._accuracy.series import Series, if_related, number_units, weigh_lead
from bearinglife.stats._accuracy.trends import (
    FORECAST_LEVELS,
    LEVELS,
    Trend,
    by_level,
    can_show_trend,
    checked_condition,
    find_trends,
    ratios_by_level,
)
from bearinglife.stats._numerics.arrays import Floats


@dataclass(frozen=True)
class ModelAccuracy:
    """One line of a ranking by accuracy. Bounds are by level in percent.

    Attributes
    ----------
    model : str
    rank : int
    behind_best, behind_best_se : float
        How far its log predictive score is below the first model's, and the standard error.
    separated_from_best : bool
        Whether that gap is more than chance, at 90 % confidence.
    calibrated_behind_best, calibrated_behind_best_se : float
        The same once each model is given its own factor, against the model that then leads.
    factor : dict of float
        Tested over calculated life, at 5, 50 and 95 %. Above 1, the model is too short.
    scatter : dict of float
        The scale τ, in ln L10, of the differences between campaigns that it leaves unexplained.
    new_campaign : dict of float
        True over calculated L10 of one more campaign, at 5, 10, 50, 90 and 95 %.
    trends : dict of Trend
        By condition, those that the data show.
    """

    model: str
    rank: int
    behind_best: float
    behind_best_se: float
    separated_from_best: bool
    calibrated_behind_best: float
    calibrated_behind_best_se: float
    factor: dict[float, float]
    scatter: dict[float, float]
    new_campaign: dict[float, float]
    trends: dict[str, Trend]


@dataclass(frozen=True)
class AccuracyRanking:
    """The result of `rank_by_accuracy`.

    Attributes
    ----------
    models : list of ModelAccuracy
        The most accurate first.
    campaigns, units : int
        The tests, and their number if each series counts as one.
    conditions_tried : list of str
        The conditions that vary enough to be searched for a trend.
    scores : dict of ndarray
        By model, each test's log predictive density, up to a constant of the test.
    """

    models: list[ModelAccuracy]
    campaigns: int
    units: int
    conditions_tried: list[str]
    scores: dict[str, Floats] = field(repr=False, compare=False)

    def separated_from_best(self, series: Series) -> list[str]:
        """The models that would be separated from the first, if these were the tests' series."""
        units, best = number_units(series, self.campaigns), self.scores[self.models[0].model]
        names = [line.model for line in self.models]
        return [name for name in names if weigh_lead(best - self.scores[name], units)[1]]


class _Fit(NamedTuple):
    """What a line of the ranking takes from one model alone."""

    factor: dict[float, float]
    scatter: dict[float, float]
    new_campaign: dict[float, float]
    trends: dict[str, Trend]


def rank_by_accuracy(
    curves: LifeCurves,
    calculated_l10: Mapping[str, ArrayLike],
    *,
    series: Series | None = None,
    conditions: Mapping[str, ArrayLike] | None = None,
    false_trends: float = 0.1,
) -> AccuracyRanking:
    """Say which life model is right, and by how much each is off.

    A model says that a test's ln L10 is ln calculated + b + τ·ε, with ε Student's t of 4 degrees
    of freedom. Models are ordered by their log predictive density as given (b = 0), summed over
    the tests with each left out in turn. Unlike the ECL, this does not reward a short life.

    Parameters
    ----------
    curves : LifeCurves
    calculated_l10 : mapping of str to array_like
        By model, its L10 for each test, in that test's unit.
    series : sequence, optional
        For each test, a name that related tests share, or None. A series counts as one unit.
    conditions : mapping of str to array_like, optional
        By name, a value for each test (NaN if unknown) to search for trends, such as ln(C/P).
    false_trends : float, optional
        The most that the chance of any false trend may be, over all models and conditions. For
        any one model it is at most half of this.

    Returns
    -------
    AccuracyRanking

    Raises
    ------
    NoFitError
        With fewer than two tests, or no failure in any.

    Examples
    --------
    >>> tested = [540, 210, 95, 1300, 400, 170]
    >>> curves = LifeCurves.of(
    ...     [LifeEvidence.of_summary(tested=30, failures=15, l10=life, shape=1.5)
    ...      for life in tested]
    ... )
    >>> true = [500, 220, 90, 1200, 380, 150]
    >>> ranking = rank_by_accuracy(curves, {"short": [life / 2 for life in true], "true": true})
    >>> [(line.model, round(line.factor[50]), line.separated_from_best) for line in ranking.models]
    [('true', 1, False), ('short', 2, True)]
    """
    if not calculated_l10 or not 0 < false_trends < 1:
        raise InputError("Give at least one model, and false_trends between 0 and 1.")
    distances = {name: distances_of(curves, lives, name) for name, lives in calculated_l10.items()}
    units = number_units(series, len(curves))
    require_record(curves)
    given = {
        name: checked_condition(curves, values, name) for name, values in (conditions or {}).items()
    }
    tried = {name: values for name, values in given.items() if can_show_trend(curves, values)}
    false_share = false_trends / max(len(distances), 2) / max(len(tried), 1)

    scores = {name: scores_as_given(curves, values) for name, values in distances.items()}
    order = sorted(scores, key=lambda name: (-scores[name].sum(), name))
    related = if_related(units)
    fits, calibrated = {}, {}
    for name in order:
        posterior = posterior_at(find_peak(curves, distances[name]), related)
        calibrated[name] = posterior.scores()
        fits[name] = _Fit(
            factor=ratios_by_level(LEVELS, posterior.bounds(0, LEVELS)),
            scatter=by_level(LEVELS, posterior.scatter(LEVELS)),
            new_campaign=ratios_by_level(FORECAST_LEVELS, posterior.new_campaign(FORECAST_LEVELS)),
            trends=find_trends(posterior.peak, tried, units, false_share),
        )
    best_calibrated = max(calibrated.values(), key=lambda values: values.sum())
    lines = []
    for rank, name in enumerate(order, start=1):
        behind, calibrated_behind = (
            scores[order[0]] - scores[name],
            best_calibrated - calibrated[name],
        )
        error, separated = weigh_lead(behind, units)
        lines.append(
            ModelAccuracy(
                model=name,
                rank=rank,
                behind_best=max(float(behind.sum()), 0.0),
                behind_best_se=error,
                separated_from_best=separated,
                calibrated_behind_best=max(float(calibrated_behind.sum()), 0.0),
                calibrated_behind_best_se=weigh_lead(calibrated_behind, units)[0],
                **fits[name]._asdict(),
            )
        )
    return AccuracyRanking(lines, len(curves), int(units.max()) + 1, list(tried), scores)


def require_record(curves: LifeCurves) -> None:
    if len(curves) < 2:
        raise NoFitError(
            "One campaign cannot tell a model's error from the scatter between campaigns."
            if len(curves)
            else "There is no campaign to judge by.",
            code="too_few_campaigns",
        )
    if not curves.failures.any():
        raise NoFitError(
            f"No unit failed in any of the {len(curves):,} campaigns, so they give only lower "
            "limits of life.",
            code="no_failures",
        )

"""The ranking of one group of campaigns by accuracy, and its conclusion."""

import math
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass

from bearinglife import stats
from bearinglife.errors import NoFitError
from bearinglife.rankings.compute.record import Comparison, RankedCampaign, choose
from bearinglife.rankings.compute.trends import Condition, conditions_of, keyed
from bearinglife.rankings.schemas import Accuracy, AccuracyStanding, PlottedCampaign
from bearinglife.schemas.common import Exclusion
from bearinglife.wording import counted, listed, significant

FALSE_TRENDS = 0.1
_MOST_POINTS = 300
_MOST_NAMED = 2
_TOO_LITTLE = "There is too little data to say which model is accurate."


def choose_for_accuracy(
    campaigns: Sequence[RankedCampaign],
    candidates: Sequence[str],
    *,
    named: bool,
    optional: Collection[str] = (),
) -> Comparison:
    usable = [row for row in campaigns if not isinstance(row.evidence, str)]
    unusable = [
        Exclusion(campaign=row.key, reason=row.evidence)
        for row in campaigns
        if isinstance(row.evidence, str)
    ]
    return choose(usable, unusable, candidates, named=named, optional=optional)


@dataclass(frozen=True)
class Curves:
    """Of every selected campaign that has evidence, so that the models do not affect them."""

    all: stats.LifeCurves
    places: dict[str, int]

    @classmethod
    def of(cls, campaigns: Sequence[RankedCampaign]) -> "Curves":
        found = {row.key: row.evidence for row in campaigns if not isinstance(row.evidence, str)}
        places = {key: place for place, key in enumerate(found)}
        return cls(stats.LifeCurves.of(list(found.values())), places)

    def among(self, campaigns: Sequence[RankedCampaign]) -> stats.LifeCurves:
        return self.all.subset([self.places[row.key] for row in campaigns])


def series_of(campaigns: Sequence[RankedCampaign]) -> list[str | None]:
    """Names that differ only in case are one series."""
    return [row.details.get("series", "").casefold() or None for row in campaigns]


def rank_accuracy(
    curves: Curves,
    campaigns: Sequence[RankedCampaign],
    models: Sequence[str],
    false_trends: float | None = FALSE_TRENDS,
) -> Accuracy:
    """With `false_trends` None, no trend is searched for."""
    series = series_of(campaigns)
    if not campaigns:
        return _too_little(series, "No campaign has both lives and a life from every model.")
    settings = [row.setting for row in campaigns]
    conditions = {each.name: each for each in conditions_of(settings)} if false_trends else {}
    try:
        ranking = stats.rank_by_accuracy(
            curves.among(campaigns),
            {model: [row.lives[model] for row in campaigns] for model in models},
            series=series,
            conditions={name: list(map(each.value, settings)) for name, each in conditions.items()},
            false_trends=false_trends or FALSE_TRENDS,
        )
    except NoFitError as error:
        return _too_little(series, error.message)
    lines = [_standing(line, conditions) for line in ranking.models]
    sentences = [*_findings(lines, ranking), *_unnamed_series(ranking, campaigns)]
    return Accuracy(
        campaigns=ranking.campaigns,
        units=ranking.units,
        best_model=lines[0].model if ranking.units > 1 else None,
        conclusion=" ".join(sentences),
        models=lines,
        trends_tried=ranking.conditions_tried,
        shape_median=curves.all.shapes.median,
        shape_log_sd=curves.all.shapes.log_sd,
    )


def plotted(curves: Curves, comparison: Comparison) -> list[PlottedCampaign]:
    shown = comparison.campaigns[:: max(math.ceil(len(comparison.campaigns) / _MOST_POINTS), 1)]
    own = curves.among(shown)
    return [
        PlottedCampaign(
            campaign=row.key,
            load_ratio=row.setting.load_ratio,
            failures=failures,
            ratios={model: min(l10 / row.lives[model], 1e300) for model in comparison.models},
        )
        for row, l10, failures in zip(shown, own.l10.tolist(), own.failures.tolist(), strict=True)
    ]


def is_off(factor: dict[str, float]) -> bool:
    return not factor["5"] <= 1 <= factor["95"]


def are_apart(factors: Sequence[dict[str, float]]) -> bool:
    """Whether some of these 90 % intervals do not overlap."""
    return any(first["95"] < second["5"] for first in factors for second in factors)


def how_far_off(factor: dict[str, float]) -> str:
    """Such as "too short by a factor of 3.6"."""
    median = factor["50"]
    times = max(median, 1 / median)
    digits = 3 if times < 1.2 else 2
    return f"too {'short' if median > 1 else 'long'} by a factor of {significant(times, digits)}"


def factor_in_words(model: str, factor: dict[str, float]) -> str:
    low, median, high = (significant(factor[level], 3) for level in ("5", "50", "95"))
    return f"Tested lives are {median} times those of {model} (90 % interval {low} to {high})"


def _too_little(series: list[str | None], reason: str) -> Accuracy:
    return Accuracy(
        campaigns=len(series),
        units=series.count(None) + len(set(series) - {None}),
        best_model=None,
        conclusion=f"{_TOO_LITTLE} {reason}",
        models=[],
    )


def _standing(line: stats.ModelAccuracy, conditions: dict[str, Condition]) -> AccuracyStanding:
    bounds = {name: keyed(getattr(line, name)) for name in ("factor", "scatter", "new_campaign")}
    trends = [conditions[name].worded(line.model, trend) for name, trend in line.trends.items()]
    return AccuracyStanding.model_validate(vars(line) | bounds | {"trends": trends})


def _findings(lines: list[AccuracyStanding], ranking: stats.AccuracyRanking) -> Iterator[str]:
    best, tests = lines[0], counted(ranking.campaigns, "campaign")
    if ranking.units == 1:
        yield (
            f"{_TOO_LITTLE} All {tests} belong to one series, which counts as one test. The "
            "factors hold for that series alone."
        )
        return
    if ranking.units < ranking.campaigns:
        tests += f" ({ranking.units:,} if each series counts once)"
    if len(lines) == 1:
        yield f"{best.model} is the only model whose accuracy was judged, on {tests}."
    elif close := [line.model for line in lines[1:] if not line.separated_from_best]:
        yield (
            f"{best.model} is the most accurate model on {tests}, but the data cannot tell it "
            f"from {listed(close, 'or')}."
        )
    else:
        yield f"{best.model} is the most accurate model on {tests}, clearly ahead of the rest."
    verdict = f", so it is too {'short' if best.factor['50'] > 1 else 'long'}"
    yield f"{factor_in_words(best.model, best.factor)}{verdict * is_off(best.factor)}."
    yield from (trend.message for trend in best.trends[:1])
    beaten = [line for line in lines if line.separated_from_best]
    off = [line for line in beaten if is_off(line.factor) and not _beyond_a_factor(line)]
    clauses = [f"{line.model} is {how_far_off(line.factor)}" for line in off[:_MOST_NAMED]]
    if erratic := [line.model for line in beaten if _beyond_a_factor(line)]:
        verb = "stay" if erratic[1:] else "stays"
        clauses.append(f"{listed(erratic, most=3)} {verb} behind with any factor")
    if clauses:
        yield f"{'; '.join(clauses)}."
    if _beyond_a_factor(best):
        leader = min(lines, key=lambda line: line.calibrated_behind_best)
        yield (
            f"Multiplied by {significant(leader.factor['50'], 3)}, {leader.model} would be more "
            f"accurate than {best.model}."
        )


def _beyond_a_factor(line: AccuracyStanding) -> bool:
    """Whether it is clearly behind even when each model is given its own factor."""
    return line.calibrated_behind_best > max(2 * line.calibrated_behind_best_se, 2)


def _unnamed_series(
    ranking: stats.AccuracyRanking, campaigns: Sequence[RankedCampaign]
) -> Iterator[str]:
    """Labs forget to name series: would the likeliest ones undo a separation?"""
    separated = [line.model for line in ranking.models if line.separated_from_best]
    if not separated:
        return
    named = series_of(campaigns)
    supposed = [
        name or _bearing_and_material(row) for name, row in zip(named, campaigns, strict=True)
    ]
    if supposed == named:
        return
    kept = ranking.separated_from_best(supposed)
    if lost := [model for model in separated if model not in kept]:
        yield (
            "If the tests of one bearing and material are related, the lead over "
            f"{listed(lost)} is not shown: give related tests a series name."
        )


def _bearing_and_material(row: RankedCampaign) -> Hashable | None:
    """None where nothing but the bearing type is known."""
    setting = row.setting
    bearing = row.details.get("designation") or row.details.get("bearing")
    bearing = bearing or setting.dynamic_load_rating_n or setting.pitch_diameter_mm
    return (
        (setting.bearing_type, bearing, setting.material) if bearing or setting.material else None
    )

"""From a model's record to the life that it supports, and whether the record reaches that far."""

import math
from collections.abc import Iterator, Mapping, Sequence
from itertools import compress

from bearinglife.analyses.forecast.schemas import ForecastResult, TestedRange
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import Phrase
from bearinglife.fits.schemas import Bounds
from bearinglife.lifemodels import ROLLING_ELEMENTS, LifeUnit
from bearinglife.rankings.compute.accuracy import (
    Curves,
    are_apart,
    choose_for_accuracy,
    rank_accuracy,
    series_of,
)
from bearinglife.rankings.compute.ranking import Candidate, calibration_warnings
from bearinglife.rankings.compute.record import RankedCampaign
from bearinglife.rankings.compute.trends import conditions_of, keyed
from bearinglife.schemas.common import ResultWarning
from bearinglife.scores.evidence import Setting, setting_of
from bearinglife.stats import forecast_l10
from bearinglife.wording import UNIT_SYMBOLS, counted, in_words, significant

_RANGES = {
    "load_ratio": "load ratio P/C",
    "speed_rpm": "speed (rpm)",
    "pitch_diameter_mm": "pitch diameter (mm)",
    "dynamic_load_rating_n": "load rating C (N)",
    "viscosity_ratio": "viscosity ratio κ",
}
# Leaves room for rounded inputs.
_MARGIN = 1.02
_FEW_UNITS = 5


def forecast(
    campaigns: Sequence[RankedCampaign],
    curves: Curves,
    candidates: Mapping[str, Candidate],
    bearing: Campaign,
    model: str,
    calculated_l10: float,
    life_unit: LifeUnit | None,
) -> ForecastResult:
    comparison = choose_for_accuracy(campaigns, [model], named=True)
    record, setting = comparison.campaigns, setting_of(bearing)
    accuracy = rank_accuracy(curves, record, [model])
    calculates = f"{model} calculates {_life(calculated_l10, life_unit)}."
    result = ForecastResult(
        model=model,
        conclusion=f"{calculates} Its record supports no forecast. {_shortage(record)}",
        calculated_l10=calculated_l10,
        life_unit=life_unit,
        campaigns=len(record),
        excluded=comparison.excluded,
    )
    if accuracy.best_model is None:
        return result

    [line] = accuracy.models
    result.factor, result.scatter, result.new_campaign = (
        line.factor,
        line.scatter,
        line.new_campaign,
    )
    result.l10 = {level: calculated_l10 * ratio for level, ratio in line.new_campaign.items()}
    tests = counted(len(record), "test")
    sentences = [calculates, f"By its record on {tests}, {_promise(result.l10, life_unit)}."]
    settings = [row.setting for row in record]
    conditions = {(each.kind, each.of): each for each in conditions_of(settings)}
    result.trends = [
        trend
        for trend in line.trends
        if not math.isnan(conditions[trend.condition, trend.of].value(setting))
    ]
    for trend in result.trends[:1]:
        value = conditions[trend.condition, trend.of].value
        bounds = forecast_l10(
            curves.among(record),
            [row.lives[model] for row in record],
            calculated_l10,
            series=series_of(record),
            condition=list(map(value, settings)),
            new_condition=value(setting),
        )
        result.l10_with_trend = keyed(bounds)
        promise = _promise(result.l10_with_trend, life_unit)
        sentences += [trend.message, f"Allowing for that, {promise}."]

    result.tested_ranges = tested_ranges(settings, setting)
    if beyond := beyond_the_record(settings, setting):
        sentences.append("These conditions lie outside the tested range, so this may not hold.")
        message = f"The record does not cover these conditions: {'; '.join(beyond)}."
        result.warnings.append(ResultWarning(code="outside_tested_range", message=message))
    result.warnings += _record_warnings(accuracy.units, len(line.trends), result)
    result.warnings += _kind_warnings(curves, record, model, setting)
    result.warnings += calibration_warnings([comparison], candidates)
    result.conclusion = " ".join(sentences)
    return result


def tested_ranges(settings: Sequence[Setting], new: Setting) -> list[TestedRange]:
    found = []
    for name, label in _RANGES.items():
        if values := [value for setting in settings if (value := getattr(setting, name))]:
            limits = {"lowest": min(values), "highest": max(values)}
            found.append(
                TestedRange(condition=name, label=label, value=getattr(new, name), **limits)
            )
    return found


def beyond_the_record(settings: Sequence[Setting], new: Setting) -> list[str]:
    """A clause for each way in which the new setting is unlike all the tested ones."""
    clauses = [
        f"the {each.label} is {significant(each.value, 3)}, and the tests ran from "
        f"{significant(each.lowest, 3)} to {significant(each.highest, 3)}"
        for each in tested_ranges(settings, new)
        if each.value and not each.lowest / _MARGIN <= each.value <= each.highest * _MARGIN
    ]
    if all(setting.bearing_type != new.bearing_type for setting in settings):
        clauses.append(f"no test is of the type {in_words(new.bearing_type)}")
    materials = {setting.material.casefold() for setting in settings if setting.material}
    if new.material and materials and new.material.casefold() not in materials:
        clauses.append(f"no test is of the material {new.material}")
    return clauses


def _record_warnings(units: int, trends: int, result: ForecastResult) -> Iterator[ResultWarning]:
    if units < _FEW_UNITS:
        yield ResultWarning(
            code="few_campaigns",
            message=f"The record has only {units} unrelated tests or series. The scatter between "
            "campaigns is then more assumed than measured.",
        )
    if any(each.condition == "load_ratio" and not each.value for each in result.tested_ranges):
        yield ResultWarning(
            code="range_not_checked",
            message="Without a load, it is not known whether the tests cover these conditions.",
        )
    if trends:
        advice = "Use the figures that allow for it." if result.trends else "See its ranking."
        yield ResultWarning(
            code="trend_in_error",
            message=f"The error of {result.model} changes with the conditions, so its average "
            f"record may mislead. {advice}",
        )


def _kind_warnings(
    curves: Curves, record: Sequence[RankedCampaign], model: str, new: Setting
) -> Iterator[ResultWarning]:
    """One factor may not suit both ball and roller bearings."""
    kind = ROLLING_ELEMENTS.get(new.bearing_type)
    alike = [ROLLING_ELEMENTS.get(row.setting.bearing_type) == kind for row in record]
    if kind is None or all(alike):
        return
    own, other = ([*compress(record, chosen)] for chosen in (alike, [not each for each in alike]))
    tables = [rank_accuracy(curves, rows, [model], None) for rows in (own, other)]
    factors = [table.models[0].factor for table in tables if table.best_model]
    if are_apart(factors):
        yield ResultWarning(
            code="factor_differs_by_kind",
            message=Phrase(
                "The factor of {} is {} on {} bearings and {} on the others. For a forecast from "
                "like tests, set {filter.bearing_type} to {}.",
                model,
                significant(factors[0]["50"], 3),
                kind,
                significant(factors[1]["50"], 3),
                kind,
            ),
        )


def _shortage(record: Sequence[RankedCampaign]) -> str:
    if len(record) < 2:
        return f"It has a life for {counted(len(record), 'test')}, and a forecast takes two."
    if len(set(series := series_of(record))) == 1 and series[0]:
        return "All its tests belong to one series, which counts as one test."
    return f"No unit failed in any of its {counted(len(record), 'test')}."


def _promise(l10: Bounds, life_unit: LifeUnit | None) -> str:
    return (
        f"the true L10 is above {_life(l10['10'], life_unit)} with 90 % probability, and above "
        f"{_life(l10['50'], life_unit)} with 50 %"
    )


def _life(life: float, life_unit: LifeUnit | None) -> str:
    return f"{significant(life, 3)} {UNIT_SYMBOLS.get(life_unit or '', '')}".rstrip()

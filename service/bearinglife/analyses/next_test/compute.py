"""Weighs candidate tests by how well they would tell the leading models apart."""

import math
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from bearinglife.analyses.forecast.compute import beyond_the_record
from bearinglife.analyses.next_test.schemas import (
    Candidate,
    NextTestRequest,
    NextTestResult,
    WeighedCandidate,
)
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import InputError, MissingInputError, NoFitError, Phrase, Problem
from bearinglife.lifemodels import convert_life
from bearinglife.models.compute.predictions import predict_l10, resolve_model
from bearinglife.models.schemas.model import ModelDefinition
from bearinglife.rankings.compute.accuracy import Curves, choose_for_accuracy, rank_accuracy
from bearinglife.rankings.compute.ranking import Candidate as CandidateModel
from bearinglife.rankings.compute.record import RankedCampaign
from bearinglife.rankings.schemas import Accuracy
from bearinglife.schemas.common import ResultWarning, parse, refusal
from bearinglife.scores.evidence import setting_of
from bearinglife.stats import CandidateWorth, weigh_candidates
from bearinglife.wording import counted, listed, significant

_MOST_TESTS = 50
_USUAL_SCATTER = 0.5
_YEAR = 8766


class Trial(NamedTuple):
    name: str
    bearing: Campaign


def trials_of(request: NextTestRequest, supplier: str | None = None) -> list[Trial]:
    """Each candidate as a campaign. `supplier` is the model that `supplied_l10` belongs to."""
    supplied = [{supplier: life} for life in request.supplied_l10 if supplier]
    candidates = request.candidates or [
        Candidate(
            name=f"{Conditions.model_fields[request.vary].title} {value:,.6g}",
            conditions=parse(Conditions, {request.vary: value}),
            predicted_l10=supplied[place] if supplied else {},
        )
        for place, value in enumerate(request.values)
    ]
    shared = request.conditions.model_dump(exclude_none=True)
    return [
        Trial(
            candidate.name or f"Candidate {number}",
            request.as_campaign(
                parse(Conditions, shared | candidate.conditions.model_dump(exclude_none=True)),
                candidate.predicted_l10,
            ),
        )
        for number, candidate in enumerate(candidates, start=1)
    ]


def next_test(
    campaigns: Sequence[RankedCampaign],
    candidates: Mapping[str, CandidateModel],
    definitions: Mapping[str, ModelDefinition],
    request: NextTestRequest,
) -> NextTestResult:
    optional = [model for model, candidate in candidates.items() if candidate.optional]
    comparison = choose_for_accuracy(
        campaigns, list(candidates), named=bool(request.models), optional=optional
    )
    curves = Curves.of(campaigns)
    accuracy = rank_accuracy(curves, comparison.campaigns, comparison.models, None)
    models = request.models or _leading(accuracy, comparison.models)
    trials = trials_of(request, _supplier(models, definitions, request))
    lives = [_lives(trial, models, definitions) for trial in trials]
    leader = accuracy.models[0] if accuracy.best_model else None
    scatter = leader.scatter["50"] if leader else _USUAL_SCATTER
    worths = weigh_candidates(
        [list(row.values()) for row in lives],
        tested=request.tested,
        failures=request.failures,
        sudden_death=request.sudden_death,
        shapes=curves.all.shapes,
        scatter=scatter,
        true_l10=[row[leader.model] * leader.factor["50"] for row in lives] if leader else None,
    )
    settings = [row.setting for row in comparison.campaigns]
    weighed = [
        _weighed(
            place, trial, row, worth, bool(beyond_the_record(settings, setting_of(trial.bearing)))
        )
        for place, (trial, row, worth) in enumerate(zip(trials, lives, worths, strict=True))
    ]
    weighed.sort(key=lambda each: (-round(each.chance, 3), -each.expected_lead))
    telling = [each for each in weighed if (each.tests_needed or math.inf) <= _MOST_TESTS]
    longest = request.longest_hours or math.inf
    useful = [each for each in telling if (each.duration_hours or 0) <= longest]
    cheapest = min((each for each in useful if each.rig_hours), key=_hours_needed, default=None)
    settled = leader is not None and all(line.separated_from_best for line in accuracy.models[1:])
    sentences = [f"The data already put {accuracy.best_model} clearly first."] * settled
    if telling and not useful:
        sentences.append(
            f"None of the candidates that would separate {listed(models)} ends within "
            f"{longest:,.0f} h."
        )
    else:
        sentences += _conclusion(models, useful, cheapest, request)
    return NextTestResult(
        label=request.label,
        conclusion=" ".join(sentences),
        models=models,
        campaigns=accuracy.campaigns,
        best_candidate=useful[0].name if useful else None,
        cheapest_candidate=cheapest.name if cheapest else None,
        candidates=weighed,
        scatter=scatter,
        shape=curves.all.shapes.median,
        excluded=comparison.excluded,
        warnings=_warnings(useful, leader is not None),
    )


def _leading(accuracy: Accuracy, models: list[str]) -> list[str]:
    if len(models) < 2:
        raise NoFitError(
            Phrase("Fewer than two models predict half of these campaigns. Name the {models}."),
            code="too_few_models",
        )
    close = [line.model for line in accuracy.models if not line.separated_from_best]
    return close if len(close) > 1 else [line.model for line in accuracy.models[:2]] or models


def _supplier(
    models: list[str], definitions: Mapping[str, ModelDefinition], request: NextTestRequest
) -> str | None:
    roots = [resolve_model(model, definitions, None).root for model in models]
    suppliers = sorted({root.key for root in roots if root.kind == "supplied"})
    if request.values and len(suppliers) > 1:
        raise InputError(
            Phrase(
                "The lives of {} are supplied. Name {models} that rest on one of them, or give "
                "{candidates} with predicted_l10 for each.",
                listed(suppliers),
            )
        )
    if request.values and suppliers and not request.supplied_l10:
        message = f"the lives of {suppliers[0]} are not calculated here; give one for each value"
        raise refusal([Problem(message, "supplied_l10")])
    return suppliers[0] if suppliers else None


def _lives(
    trial: Trial, models: list[str], definitions: Mapping[str, ModelDefinition]
) -> dict[str, float]:
    found = {}
    for model in models:
        try:
            found[model] = predict_l10(model, trial.bearing, definitions)
        except MissingInputError as error:
            message = Phrase("{} has no life for {}. {}", model, trial.name, error.message)
            raise MissingInputError(message, code=error.code) from None
    return found


def _weighed(
    place: int, trial: Trial, lives: dict[str, float], worth: CandidateWorth, outside: bool
) -> WeighedCandidate:
    unit, speed = trial.bearing.life_unit, trial.bearing.conditions.speed_rpm
    try:
        hours = convert_life(1.0, unit, "hours", speed)
    except MissingInputError:
        hours = None
    return WeighedCandidate(
        name=trial.name,
        place=place,
        calculated_l10=lives,
        life_unit=unit,
        chance=worth.chance,
        expected_lead=worth.expected_lead,
        tests_needed=worth.tests_needed if math.isfinite(worth.tests_needed) else None,
        duration_hours=hours and hours * worth.duration,
        rig_hours=hours and hours * worth.running_time,
        outside_tested_range=outside,
    )


def _hours_needed(candidate: WeighedCandidate) -> float:
    return math.ceil(candidate.tests_needed or 1) * (candidate.rig_hours or math.inf)


def _conclusion(
    models: list[str],
    useful: list[WeighedCandidate],
    cheapest: WeighedCandidate | None,
    request: NextTestRequest,
) -> list[str]:
    if not useful:
        return [
            f"None of these candidates would separate {listed(models)}: their lives are so close "
            f"there that it would take more than {_MOST_TESTS} such tests. Try conditions at which "
            "they differ more."
        ]
    best = useful[0]
    sentences = [
        f"To tell {listed(models)} apart, the best test is: {best.name}.",
        f"With {request.tested:,} bearings run to {counted(request.failures, 'failure')}, it "
        f"favours the right model with a probability of {min(100 * best.chance, 99):.0f} %, and "
        f"about {_tests(best)} would separate them.",
    ]
    if best.rig_hours:
        sentences.append(
            f"One takes about {significant(best.rig_hours, 2)} rig hours, or "
            f"{significant(best.duration_hours, 2)} h if all bearings run at once."
        )
    if cheapest and cheapest is not best:
        sentences.append(
            f"The fewest rig hours in all, about {significant(_hours_needed(cheapest), 2)} for "
            f"{_tests(cheapest)}, are needed at: {cheapest.name}."
        )
    return sentences


def _tests(candidate: WeighedCandidate) -> str:
    return counted(math.ceil(candidate.tests_needed or 1), "such test")


def _warnings(useful: list[WeighedCandidate], has_record: bool) -> list[ResultWarning]:
    found = []
    if not has_record:
        message = (
            "The campaigns are too few to measure the scatter between them, so a usual "
            f"{_USUAL_SCATTER} is assumed, and the hours rest on the models' own lives."
        )
        found.append(ResultWarning(code="few_campaigns", message=message))
    elif useful and useful[0].outside_tested_range:
        message = "The best candidate lies outside the tested range, so its hours are uncertain."
        found.append(ResultWarning(code="outside_tested_range", message=message))
    if useful and (hours := useful[0].duration_hours or 0) > _YEAR:
        phrase = Phrase(
            "The best candidate would run for about {} years. Give {longest_hours} to rule out "
            "such tests.",
            significant(hours / _YEAR, 2),
        )
        found.append(ResultWarning(code="long_test", message=phrase))
    if useful and useful[0].rig_hours is None:
        phrase = Phrase("Give {conditions.speed_rpm} to get the cost in rig hours.")
        found.append(ResultWarning(code="no_rig_hours", message=phrase))
    return found

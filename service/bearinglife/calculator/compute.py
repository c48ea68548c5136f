"""The life calculator."""

import math
from collections.abc import Iterable, Mapping, Sequence

from bearinglife.analyses.reliability.compute import extrapolate
from bearinglife.calculator.duty import Phase, duty_life, has_speed, phases_of, value_of
from bearinglife.calculator.schemas import (
    Application,
    Calculation,
    CalculatorResult,
    ContactStress,
    LifeRequest,
    LifeResult,
    ModelLife,
)
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import MissingInputError, Option, Phrase, TooLargeError
from bearinglife.lifemodels import ROLLING_ELEMENTS, BearingType, rolling_element
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.models.compute.predictions import predict, resolve_model
from bearinglife.models.compute.quantities import quantity_of
from bearinglife.models.compute.worksheet import Worksheet
from bearinglife.models.schemas.model import ModelDefinition, PredictionResult
from bearinglife.schemas.common import ResultWarning
from bearinglife.wording import UNIT_SYMBOLS, counted, significant

# Lives are calculated while the caller waits; this many take about a second.
_MOST_LIVES = 10_000
_RATING = "dynamic_load_rating_n"
# Any rating serves as a start, since every model's life is a power of it.
_TRIAL_RATING = 1e4


def bearing_of(application: Application, bearing_type: BearingType) -> Campaign:
    """The application as a campaign without lives, which is what the models read."""
    speeds = map(has_speed, [application.conditions, *application.duty_cycle])
    return Campaign(
        key="bearing",
        bearing_type=bearing_type,
        designation=application.designation,
        material=application.material,
        conditions=application.conditions,
        life_unit=application.life_unit or ("hours" if any(speeds) else "mrev"),
    )


def calculate_life(request: LifeRequest) -> LifeResult:
    """By one built-in model, or a variant of it."""
    bearing = bearing_of(request, request.bearing_type)
    variant = ModelDefinition(
        key="variant",
        base=request.model,
        factor=request.factor,
        ball_exponent=request.exponent,
        roller_exponent=request.exponent,
    )
    found = _calculate(variant.key, bearing, request, {variant.key: variant})
    stress = _contact_stress(phases_of(bearing, request.duty_cycle))
    result = LifeResult(model=request.model, contact_stress=stress, **dict(found))
    result.warnings += _unused_inputs(request)
    if request.percentiles or request.shape or request.bearings > 1:
        result.reliability = extrapolate([result.l10], result.life_unit, request)
        result.warnings += result.reliability.warnings
    return result


def compare_models(
    bearing: Campaign,
    application: Application,
    models: Mapping[str, ModelDefinition],
    keys: Iterable[str] | None = None,
) -> CalculatorResult:
    """Each of the `models`, or those of `keys`, side by side."""
    keys = list(dict.fromkeys(keys or sorted(models, key=lambda key: _place(models[key]))))
    if len(keys) * len(application.duty_cycle) > _MOST_LIVES:
        message = (
            "Steps times models cannot exceed {:,}. Shorten the {duty_cycle}, or name {models}."
        )
        raise TooLargeError(Phrase(message, _MOST_LIVES))
    lines = []
    for key in keys:
        named = {"model": key, "name": models[key].name}
        try:
            found = _calculate(key, bearing, application, models)
            lines.append(ModelLife(**named, prediction=found))
        except MissingInputError as error:
            missing = [problem.field for problem in error.problems if problem.field]
            lines.append(ModelLife(**named, reason=error.message, missing=missing))
    lines.sort(key=lambda line: line.prediction is None)
    return CalculatorResult(
        conclusion=_conclusion(lines, application.required_life, UNIT_SYMBOLS[bearing.life_unit]),
        life_unit=bearing.life_unit,
        models=lines,
        contact_stress=_contact_stress(phases_of(bearing, application.duty_cycle)),
    )


def _place(model: ModelDefinition) -> tuple[bool, bool, str]:
    """The built-in models come first, and among them those of ISO 281."""
    return model.kind != "formula", not model.key.startswith("iso281"), model.key


def _calculate(
    key: str, bearing: Campaign, application: Application, models: Mapping[str, ModelDefinition]
) -> Calculation:
    lineage = resolve_model(key, models, ROLLING_ELEMENTS.get(bearing.bearing_type))
    if lineage.formula is None:
        if application.duty_cycle:
            raise MissingInputError(
                f"The lives of {lineage.root.key} are supplied, so none is known for each step.",
                code="not_covered",
            )
        return Calculation(**dict(predict(key, bearing, models)))
    exponent = lineage.exponent or lineage.root_exponent(rolling_element(bearing.bearing_type))

    def life_of(campaign: Campaign) -> PredictionResult:
        return predict(key, campaign, models)

    def with_rating(rating: float | None) -> Calculation:
        conditions = bearing.conditions.model_copy(update={_RATING: rating})
        rated = bearing.model_copy(update={"conditions": conditions})
        if application.duty_cycle:
            return duty_life(phases_of(rated, application.duty_cycle), life_of, exponent)
        return Calculation(**dict(life_of(rated)))

    wanted = application.required_life
    try:
        found = with_rating(bearing.conditions.dynamic_load_rating_n)
    except MissingInputError as error:
        if wanted is None or all(problem.field != _RATING for problem in error.problems):
            raise
        trial = with_rating(_TRIAL_RATING)
        found = with_rating(_TRIAL_RATING * _times_the_rating(wanted, trial.l10, exponent))
        found.uses_required_rating = True
    if wanted is not None:
        _add_required_rating(found, _times_the_rating(wanted, found.l10, exponent))
    return found


def _times_the_rating(wanted: float, life: float, exponent: float) -> float:
    digits = math.log10(wanted / life) / exponent
    if abs(digits) > 12:
        message = Phrase("No bearing has the rating that this {required_life} needs.")
        raise MissingInputError(message, code="out_of_range")
    return math.pow(10, digits)


def _add_required_rating(found: Calculation, times: float) -> None:
    """The rating that the model used is its P over its P/C."""
    workings = [line.steps for line in found.duty_cycle or () if line.steps] or [found.steps]
    ratings = [
        (value_of("equivalent_load", steps) or 0) / (value_of("load_ratio", steps) or 1)
        for steps in workings
    ]
    if min(ratings) > 0.999 * max(ratings):
        found.required_rating_n = times * ratings[0]
    else:
        message = (
            "The wanted life needs {:.3g} times the rating. For a value in newtons, give "
            "{dynamic_load_rating_n}, the same in every step."
        )
        warning = ResultWarning(code="required_rating_unknown", message=Phrase(message, times))
        found.warnings.append(warning)


def _contact_stress(phases: Sequence[Phase]) -> ContactStress | None:
    highest: tuple[float, Worksheet] | None = None
    for phase in phases:
        if phase.is_unloaded or not phase.share:
            continue
        sheet = Worksheet()
        try:
            stress = quantity_of(phase.bearing, "contact_stress_mpa", sheet)
        except MissingInputError:
            return None
        if highest is None or stress > highest[0]:
            highest = stress, sheet
    if highest is None:
        return None
    stress, sheet = highest
    return ContactStress(
        mpa=stress, steps=sheet.shown_steps("mrev"), warnings=sheet.shown_warnings()
    )


def _conclusion(lines: Sequence[ModelLife], wanted: float | None, unit: str) -> str:
    found = {line.model: line.prediction for line in lines if line.prediction}
    if not found:
        return "No model has the inputs for a life yet."
    ratings = {key: each.required_rating_n for key, each in found.items() if each.required_rating_n}
    if ratings:
        return f"For an L10 of {wanted:,.6g} {unit}, the rating C must be {_spread(ratings, 'N')}."
    lives = {key: each.l10 for key, each in found.items()}
    return f"The calculated L10 is {_spread(lives, unit)}."


def _spread(values: Mapping[str, float], unit: str) -> str:
    low, *_, high = sorted([*values, *values], key=values.__getitem__)
    least, most = (f"{significant(values[key])} {unit}" for key in (low, high))
    if least == most:
        return f"{least}, by {low if len(values) == 1 else counted(len(values), 'model')}"
    return f"between {least} ({low}) and {most} ({high})"


def _unused_inputs(request: LifeRequest) -> list[ResultWarning]:
    """Someone who gives a viscosity expects it to count, and may have left the default model."""
    given = {"material"} if request.material else set()
    for conditions in (request.conditions, *request.duty_cycle):
        given |= conditions.model_dump(exclude_none=True).keys()
    given -= set(FORMULAS[request.model].own_inputs)
    warnings = []
    for model, formula in FORMULAS.items():
        if unused := [name for name in formula.own_inputs if name in given]:
            names = Phrase.joined(map(Option, unused), ", ")
            message = Phrase("Only the model {} uses {}; {} does not.", model, names, request.model)
            warnings.append(ResultWarning(code="unused_inputs", message=message))
    return warnings

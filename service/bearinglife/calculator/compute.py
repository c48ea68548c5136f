"""The life calculator."""

from bearinglife.analyses.reliability.compute import extrapolate
from bearinglife.calculator.schemas import LifeRequest, LifeResult
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import Option, Phrase
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.models.compute.predictions import predict
from bearinglife.models.schemas.model import ModelDefinition
from bearinglife.schemas.common import ResultWarning


def calculate_life(request: LifeRequest) -> LifeResult:
    unit = request.life_unit or ("hours" if request.conditions.speed_rpm else "mrev")
    bearing = Campaign(
        key="bearing",
        bearing_type=request.bearing_type,
        material=request.material,
        conditions=request.conditions,
        life_unit=unit,
    )
    variant = ModelDefinition(key="variant", base=request.model, factor=request.factor)
    prediction = predict(variant.key, bearing, {variant.key: variant}, exponent=request.exponent)
    result = LifeResult(model=request.model, **dict(prediction))
    result.warnings += _unused_inputs(request)
    if request.percentiles or request.shape or request.bearings > 1:
        result.reliability = extrapolate([result.l10], unit, request)
        result.warnings += result.reliability.warnings
    return result


def _unused_inputs(request: LifeRequest) -> list[ResultWarning]:
    """Someone who gives a viscosity expects it to count, and may have left the default model."""
    given = dict(request.conditions) | {"material": request.material}
    warnings = []
    used = FORMULAS[request.model].own_inputs
    for model, formula in FORMULAS.items():
        unused = [name for name in formula.own_inputs if given[name] is not None]
        if unused := [name for name in unused if name not in used]:
            names = Phrase.joined(map(Option, unused), ", ")
            message = Phrase("Only the model {} uses {}; {} does not.", model, names, request.model)
            warnings.append(ResultWarning(code="unused_inputs", message=message))
    return warnings

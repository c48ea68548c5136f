"""The life calculator."""

from bearinglife.calculations.life_factors import OWN_INPUTS
from bearinglife.calculations.predictions import predict
from bearinglife.calculations.reliability import extrapolate
from bearinglife.schemas.campaign import Campaign
from bearinglife.schemas.common import ResultWarning
from bearinglife.schemas.life import LifeRequest, LifeResult
from bearinglife.schemas.model import ModelDefinition
from bearinglife.wording import listed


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
    for model, fields in OWN_INPUTS.items():
        unused = [field for field in fields if given[field] is not None]
        if unused and model != request.model:
            message = f"Only the model {model} uses {listed(unused)}; {request.model} does not."
            warnings.append(ResultWarning(code="unused_inputs", message=message))
    return warnings

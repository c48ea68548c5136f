"""The life calculator."""

from bearinglife.calculations.predictions import predict
from bearinglife.calculations.reliability import extrapolate
from bearinglife.schemas.campaign import Campaign
from bearinglife.schemas.life import LifeRequest, LifeResult
from bearinglife.schemas.model import ModelDefinition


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
    if request.percentiles or request.shape or request.bearings > 1:
        result.reliability = extrapolate([result.l10], unit, request)
        result.warnings += result.reliability.warnings
    return result

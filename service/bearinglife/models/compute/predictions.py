"""A life model's calculated L10 for a campaign, in the campaign's unit."""

from collections.abc import Mapping
from typing import NamedTuple

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import InputError
from bearinglife.lifemodels import convert_life
from bearinglife.lifemodels._bearings import (
    ROLLING_ELEMENTS,
    STANDARD_EXPONENTS,
    RollingElement,
    rolling_element,
)
from bearinglife.lifemodels._checks import power, representable
from bearinglife.models.compute.formula import Formula
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.models.compute.loads import Load, resolve_load
from bearinglife.models.compute.worksheet import Worksheet
from bearinglife.models.schemas.model import ModelDefinition, PredictionResult

_BUILT_IN = {key: formula.definition(key) for key, formula in FORMULAS.items()}


class Lineage(NamedTuple):
    """The model at the root of a model's bases, the last exponent set, and the factors' product."""

    root: ModelDefinition
    exponent: float | None
    factor: float

    @property
    def formula(self) -> Formula | None:
        root = self.root
        return FORMULAS[root.formula or root.key] if root.kind == "formula" else None

    def root_exponent(self, element: RollingElement) -> float:
        """A supplied model is taken to have the standard exponent."""
        return (self.formula.exponents if self.formula else STANDARD_EXPONENTS)[element]


def predict(
    model_key: str,
    campaign: Campaign,
    models: Mapping[str, ModelDefinition],
    *,
    exponent: float | None = None,
) -> PredictionResult:
    """As `predict_l10`, with the intermediate values and warnings."""
    sheet = Worksheet()
    l10 = _calculate(model_key, campaign, models, exponent, sheet)
    return sheet.result(l10, campaign.life_unit)


def predict_l10(
    model_key: str,
    campaign: Campaign,
    models: Mapping[str, ModelDefinition],
    *,
    exponent: float | None = None,
) -> float:
    """The calculated L10, or a MissingInputError that says why there is none.

    `models` must hold the model and its bases, but may omit the built-in ones. `exponent`
    replaces the model's own load-life exponent.
    """
    return _calculate(model_key, campaign, models, exponent, Worksheet())


def model_load_ratio(
    model_key: str, campaign: Campaign, models: Mapping[str, ModelDefinition]
) -> float:
    """The P/C to which a new exponent of this model applies; a model may have its own C or P."""
    sheet = Worksheet()
    ratio = resolve_load(campaign.bearing_type, campaign.conditions, sheet).ratio
    if ratio is None:
        raise sheet.refusal()
    return ratio


def resolve_model(
    model_key: str, models: Mapping[str, ModelDefinition], element: RollingElement | None
) -> Lineage:
    """A stored model wins over a built-in one of the same key."""
    key, exponent, factor = model_key, None, 1.0
    for _ in range(len(models) + 1):
        model = models.get(key) or _BUILT_IN.get(key)
        if model is None:
            raise InputError(f"There is no life model {key}.", code="unknown_model")
        if model.base is None:
            return Lineage(model, exponent, factor)
        if exponent is None and element == "ball":
            exponent = model.ball_exponent
        elif exponent is None and element == "roller":
            exponent = model.roller_exponent
        elif exponent is None:
            exponent = model.ball_exponent or model.roller_exponent
        key, factor = model.base, factor * (model.factor or 1.0)
    raise InputError(f"The bases of life model {model_key} form a circle.")


def _calculate(
    model_key: str,
    campaign: Campaign,
    models: Mapping[str, ModelDefinition],
    override: float | None,
    sheet: Worksheet,
) -> float:
    """L10 = the root model's life × (C/P)^(p − p0) × factor, p0 being the standard exponent."""
    bearing_type = campaign.bearing_type
    lineage = resolve_model(model_key, models, ROLLING_ELEMENTS.get(bearing_type))
    (root, exponent, factor), formula = lineage, lineage.formula
    if override is not None:
        exponent = override
    load = Load(None, None)
    if formula or exponent is not None:
        standard = lineage.root_exponent(rolling_element(bearing_type))
        load = resolve_load(bearing_type, campaign.conditions, sheet)
        sheet.record_step("standard_exponent", standard)
    if formula:
        life = _formula_life(formula, campaign, load, sheet)
    else:
        life = campaign.predicted_l10.get(root.key)
        if life is None:
            sheet.need(f"predicted_l10[{root.key}]", life)
    if life is None or sheet.missing:
        raise sheet.refusal()
    if exponent is None and factor == 1:
        return sheet.record_step("l10", representable(life), None if formula else "supplied")
    sheet.record_step("base_life", life, root.key)
    if exponent is not None and load.ratio is not None:
        sheet.record_step("exponent", exponent)
        life *= sheet.record_step("exponent_factor", power(load.ratio, standard - exponent))
    if factor != 1:
        life *= sheet.record_step("factor", factor)
    return sheet.record_step("l10", representable(life))


def _formula_life(
    formula: Formula, campaign: Campaign, load: Load, sheet: Worksheet
) -> float | None:
    speed, unit = campaign.conditions.speed_rpm, campaign.life_unit
    if speed is None and unit in ("hours", "minutes"):
        sheet.need("speed_rpm", speed, f"for a life in {unit}")
        per_mrev = None
    else:
        per_mrev = convert_life(1.0, "mrev", unit, speed)
    life = formula.life(campaign, load, sheet)
    return None if life is None or per_mrev is None else life * per_mrev

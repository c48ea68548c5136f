"""A life model's calculated L10 for a campaign, in the campaign's unit."""

import math
from collections.abc import Mapping
from typing import NamedTuple

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import InputError, MissingInputError
from bearinglife.lifemodels import (
    ROLLING_ELEMENTS,
    STANDARD_EXPONENTS,
    RollingElement,
    convert_life,
    rolling_element,
)
from bearinglife.models.compute.formula import Formula
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.models.compute.loads import Load, resolve_load
from bearinglife.models.compute.speeds import need_speed, speed_of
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

    def load(self, campaign: Campaign, sheet: Worksheet) -> Load:
        return (self.formula.load if self.formula else resolve_load)(campaign, sheet)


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
    return _calculate(model_key, campaign, models, exponent, Worksheet(is_shown=False))


def model_load_ratio(
    model_key: str, campaign: Campaign, models: Mapping[str, ModelDefinition]
) -> float:
    """The P/C to which a new exponent of this model applies; a model may have its own C or P."""
    sheet = Worksheet(is_shown=False)
    element = rolling_element(campaign.bearing_type)
    ratio = resolve_model(model_key, models, element).load(campaign, sheet).ratio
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
    """L10 = the root model's life × (C/P)^(p − p0) × factor, p0 being that model's exponent."""
    bearing_type = campaign.bearing_type
    lineage = resolve_model(model_key, models, ROLLING_ELEMENTS.get(bearing_type))
    (root, exponent, factor), formula = lineage, lineage.formula
    if override is not None:
        exponent = override
    load = Load(None, None)
    if formula or exponent is not None:
        standard = lineage.root_exponent(rolling_element(bearing_type))
        load = lineage.load(campaign, sheet)
        sheet.record_step("standard_exponent", standard)
    if formula:
        sheet.labels = formula.steps
        life = _formula_life(formula, campaign, load, sheet)
    else:
        life = campaign.predicted_l10.get(root.key)
        if life is None:
            sheet.need(f"predicted_l10[{root.key}]", life)
    if life is None or sheet.missing:
        raise sheet.refusal()
    if exponent is None and factor == 1:
        return sheet.record_step("l10", _representable(life), None if formula else "supplied")
    sheet.record_step("base_life", life, root.key)
    if exponent is not None and load.ratio is not None:
        sheet.record_step("exponent", exponent)
        # Held below an overflow; a life of that size is refused just below.
        effect = math.exp(min((standard - exponent) * math.log(load.ratio), 700))
        life *= sheet.record_step("exponent_factor", effect)
    if factor != 1:
        life *= sheet.record_step("factor", factor)
    return sheet.record_step("l10", _representable(life))


def _representable(life: float) -> float:
    if not 1e-100 < life < 1e100:
        raise MissingInputError(
            "The calculated life is too large or too small to represent; check the inputs' units.",
            code="out_of_range",
        )
    return life


def _formula_life(
    formula: Formula, campaign: Campaign, load: Load, sheet: Worksheet
) -> float | None:
    speed, unit = speed_of(campaign.conditions, sheet), campaign.life_unit
    if speed is None and unit in ("hours", "minutes"):
        need_speed(campaign.conditions, sheet, f"for a life in {unit}")
        per_mrev = None
    else:
        per_mrev = convert_life(1.0, "mrev", unit, speed)
    life = formula.life(campaign, load, sheet)
    return None if life is None or per_mrev is None else life * per_mrev

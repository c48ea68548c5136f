"""Zaretsky's load-life relation (NASA/TP-2013-215305/REV1)."""

import math

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.lifemodels import RollingElement, rolling_element
from bearinglife.models.compute.formula import Formula
from bearinglife.models.compute.loads import Load
from bearinglife.models.compute.worksheet import StepLabel, Worksheet

_EXPONENTS: dict[RollingElement, float] = {"ball": 4.0, "roller": 5.0}
_FLAT_ROLLERS = "for flat rollers; the exponent is 4.6 for partly and 4.3 for fully crowned ones"


def _life(campaign: Campaign, load: Load, sheet: Worksheet) -> float | None:
    if load.ratio is None:
        return None
    element = rolling_element(campaign.bearing_type)
    life = math.pow(load.ratio, -_EXPONENTS[element])
    return sheet.record_step("zaretsky_life", life, _FLAT_ROLLERS if element == "roller" else None)


FORMULA = Formula(
    key="zaretsky",
    name="Zaretsky",
    description="L10 = (C/P)^4 million revolutions for balls, and (C/P)^5 for flat rollers.",
    life=_life,
    exponents=_EXPONENTS,
    steps={
        "standard_exponent": StepLabel("Zaretsky's load-life exponent"),
        "zaretsky_life": StepLabel("Zaretsky's life", "Mrev"),
    },
)

"""The basic rating life of ISO 281."""

from bearinglife.models.compute.formula import Formula, basic_life

FORMULA = Formula(
    key="iso281-basic",
    name="ISO 281 basic rating life",
    description="L10 = (C/P)^p million revolutions.",
    life=basic_life,
    narrows_rankings=True,
    keeps_key=True,
)

"""The basic rating life with ISO's own rating, which shows what a maker's higher one is worth."""

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.models.compute.formula import Formula, basic_life
from bearinglife.models.compute.loads import Load, checked_load, equivalent_load
from bearinglife.models.compute.ratings import geometry_of, iso_rating
from bearinglife.models.compute.worksheet import Worksheet


def _load(campaign: Campaign, sheet: Worksheet) -> Load:
    load, geometry = equivalent_load(campaign, sheet), geometry_of(campaign, sheet)
    if load is None or geometry is None:
        return Load(None, load)
    return checked_load(load / iso_rating(geometry, sheet), load, campaign, sheet)


FORMULA = Formula(
    key="iso281-geometry",
    name="ISO 281 basic life, with C from the geometry",
    description="L10 = (C/P)^p million revolutions, with C by ISO 281 whatever the catalogue says.",
    life=basic_life,
    load=_load,
)

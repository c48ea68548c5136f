"""A campaign's load, stress and lubrication, as given or as they follow from its conditions."""

from collections.abc import Callable
from typing import Literal, TypeAlias

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import MissingInputError
from bearinglife.models.compute.contacts import contact_stress
from bearinglife.models.compute.loads import equivalent_load, resolve_load
from bearinglife.models.compute.lubrication import viscosity_ratio
from bearinglife.models.compute.worksheet import Worksheet

QuantityName: TypeAlias = Literal[
    "equivalent_load_n", "load_ratio", "contact_stress_mpa", "viscosity_ratio"
]


_SOURCES: dict[QuantityName, Callable[[Campaign, Worksheet], float | None]] = {
    "equivalent_load_n": equivalent_load,
    "load_ratio": lambda campaign, sheet: resolve_load(campaign, sheet).ratio,
    "contact_stress_mpa": contact_stress,
    "viscosity_ratio": lambda campaign, sheet: viscosity_ratio(campaign.conditions, sheet),
}


def quantity_of(campaign: Campaign, name: QuantityName, sheet: Worksheet | None = None) -> float:
    """The value, or a MissingInputError that says why there is none.

    Pass a `sheet` to learn what was assumed, from its `warnings`.
    """
    sheet = Worksheet() if sheet is None else sheet
    value = _SOURCES[name](campaign, sheet)
    if value is None:
        raise sheet.refusal()
    return value


def quantity_or_none(campaign: Campaign, name: QuantityName) -> float | None:
    try:
        return _SOURCES[name](campaign, Worksheet(is_shown=False))
    except MissingInputError:
        return None

"""A ratio of L10 after allowing for the two campaigns' loads, by the load-life equation."""

import math

from bearinglife.analyses.comparison.schemas import LoadAdjustedRatio
from bearinglife.analyses.compute import TIME_UNITS
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.fits.compute.curves import keyed
from bearinglife.lifemodels import ROLLING_ELEMENTS, STANDARD_EXPONENTS, LifeUnit
from bearinglife.models.compute.quantities import quantity_or_none
from bearinglife.stats import PairRatio


class Loading:
    """What one campaign's load is known to be. `exponent` replaces that of its bearing type."""

    def __init__(self, campaign: Campaign, exponent: float | None) -> None:
        element = ROLLING_ELEMENTS.get(campaign.bearing_type)
        self.exponent = exponent or (STANDARD_EXPONENTS[element] if element else None)
        self.ratio = quantity_or_none(campaign, "load_ratio")
        self.newtons = quantity_or_none(campaign, "equivalent_load_n")
        self.speed = campaign.conditions.speed_rpm
        self._bearing_type, self._designation = campaign.bearing_type, campaign.designation

    @property
    def known(self) -> bool:
        return bool(self.ratio or self.newtons)

    def could_be_the_bearing_of(self, other: "Loading") -> bool:
        names = {each._designation.casefold() for each in (self, other) if each._designation}
        return self._bearing_type == other._bearing_type and len(names) < 2


def after_load(
    pair: PairRatio, campaign: Loading, reference: Loading, unit: LifeUnit
) -> LoadAdjustedRatio | None:
    """None where the loads are equal, or where it is not known what they do to life."""
    if campaign.exponent is None or reference.exponent is None:
        return None
    if campaign.ratio and reference.ratio:
        by, loads = "load_ratio", (campaign.ratio, reference.ratio)
    elif campaign.newtons and reference.newtons and campaign.could_be_the_bearing_of(reference):
        by, loads = "equivalent_load_n", (campaign.newtons, reference.newtons)
    else:
        return None
    log_factor = campaign.exponent * math.log(loads[0]) - reference.exponent * math.log(loads[1])
    # Beyond e^200 the loads are mistyped, and the product could overflow.
    if not 1e-9 < abs(log_factor) < 200:
        return None
    speeds = 1.0
    if unit in TIME_UNITS and campaign.speed and reference.speed:
        speeds = campaign.speed / reference.speed
    factor = math.exp(log_factor) * speeds
    low, high = (factor * end for end in pair.interval)
    return LoadAdjustedRatio.model_validate(
        {
            "by": by,
            "exponents": (campaign.exponent, reference.exponent),
            "allows_for_speed": speeds != 1,
            "factor": factor,
            "estimate": factor * pair.estimate,
            "bounds": keyed({level: factor * bound for level, bound in pair.bounds.items()}),
            "simultaneous_interval": (low, high),
            "significant": not low <= 1 <= high,
        }
    )

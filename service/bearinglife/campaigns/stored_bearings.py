"""What a campaign takes from its stored bearing.

Each revision keeps a copy of those values beside its own, so it gives the same results for ever.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from sqlalchemy import Connection

from bearinglife.bearings.queries import current_bearings, lock_bearings
from bearinglife.bearings.schemas.bearing import StoredBearing
from bearinglife.bearings.schemas.conditions import RATINGS, Conditions
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import InputError, Phrase, Problem
from bearinglife.schemas.common import parse, refusal
from bearinglife.schemas.fields import about
from bearinglife.wording import in_words, listed

_OF_THE_ARRANGEMENT = [
    name
    for name, field in Conditions.model_fields.items()
    if about(field).section == RATINGS and name != "f0"
]


def find_bearings(connection: Connection, keys: set[str]) -> dict[str, StoredBearing]:
    """They cannot be corrected until this transaction ends."""
    if not keys:
        return {}
    lock_bearings(connection)
    found = current_bearings(connection, keys)
    if unknown := sorted(keys - set(found)):
        fault = f"there is no stored bearing {listed(unknown, 'or')}; store or import it first"
        error = refusal([Problem(fault, "bearing")])
        raise InputError(error.message, code="unknown_bearing", problems=error.problems)
    return found


def bearings_of(connection: Connection, campaigns: Sequence[Campaign]) -> dict[str, StoredBearing]:
    """The bearings that these campaigns name, after checking that each suits its campaign."""
    found = find_bearings(connection, {item.bearing for item in campaigns if item.bearing})
    for campaign in campaigns:
        if campaign.bearing:
            _check(campaign, found[campaign.bearing])
    return found


def taken_from(bearing: StoredBearing, own: Mapping[str, Any]) -> dict[str, Any]:
    """The bearing's conditions that are not among a campaign's own.

    The ratings of one bearing are not those of a pair, so they need the same arrangement.
    """
    arrangement = bearing.conditions.get("arrangement", "single")
    unsuited = () if own.get("arrangement", arrangement) == arrangement else _OF_THE_ARRANGEMENT
    return {
        name: value for name, value in bearing.conditions.items() if name not in (*own, *unsuited)
    }


def filled_from(bearing: StoredBearing, conditions: Conditions) -> Conditions:
    own = conditions.model_dump(exclude_none=True)
    return parse(Conditions, taken_from(bearing, own) | own)


def _check(campaign: Campaign, bearing: StoredBearing) -> None:
    if campaign.bearing_type != bearing.bearing_type:
        fault = (
            f"{campaign.key} has the type {in_words(campaign.bearing_type)}, but the bearing "
            f"{bearing.key} has the type {in_words(bearing.bearing_type)}"
        )
        raise refusal([Problem(fault, "bearing_type")])
    try:
        filled_from(bearing, campaign.conditions)
    except InputError as error:
        start = f"The conditions of {campaign.key} do not suit the bearing {bearing.key}"
        raise InputError(Phrase("{}: {}", start, error.message)) from None

"""Entering, correcting and archiving campaigns by hand."""

from typing import Any

from flask import Blueprint, Response, request

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.failure_modes import listed_spelling, mode_names
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.campaigns.schemas.revision import (
    CampaignChange,
    CampaignCopy,
    NewCampaign,
    ObservationChange,
    Restoration,
)
from bearinglife.campaigns.stored_bearings import filled_from, find_bearings
from bearinglife.http.access import requires
from bearinglife.http.context import current_work
from bearinglife.lab import campaigns
from bearinglife.schemas.common import parse
from bearinglife.web.campaign_form import campaign_sections, summary_section
from bearinglife.web.fields import as_typed, fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.grid import MOST_ROWS, Grid, paste_section, with_units_accounted_for
from bearinglife.web.rendering import see_other
from bearinglife.web.revising import REASON, expected_revision, with_reason

routes = Blueprint("entering", __name__)

_KEY_HELP = "Letters, digits, dots and hyphens, such as 6205-lot-7. It cannot be changed."


@routes.route("/new-campaign", methods=["GET", "POST"])
@requires("writer")
def enter_campaign() -> Response:
    """With `?copy=KEY`, it starts from that campaign."""
    work, grid = current_work(), Grid()
    original = _copied()

    def save(form: Form) -> Response | None:
        if grid.needs_another_look(form, form.text("life_unit")):
            return None
        values = _known(form.read(), Campaign) | {"observations": grid.observations()}
        campaign = parse(NewCampaign, _tidied(values, grid.modes))
        if not form.is_plausible(_filled(campaign.bearing, campaign.conditions)):
            return None
        return see_other(f"/campaigns/{campaigns.create_campaign(work, campaign).key}")

    key = fields_of(Campaign, "key", key={"help": _KEY_HELP})
    about, *details = campaign_sections(key, grid.modes)
    form = Form(about, paste_section(), summary_section(), *details, stored=original)
    return form.respond(save, "campaigns/enter.html", grid=grid)


@routes.route("/campaigns/<key:key>/edit", methods=["GET", "POST"])
@requires("writer")
def edit_details(key: str) -> Response:
    work = current_work()
    campaign, modes = campaigns.get_campaign(work, key), mode_names(work.connection)

    def save(form: Form) -> Response | None:
        values = _tidied(
            with_reason(form.read_changes("attributes")), [*campaign.censored_modes, *modes]
        )
        if not any(values.get("summary", {}).values()):
            values["summary"] = None
        values["predicted_l10"] = _new_predictions(values["predicted_l10"], campaign.predicted_l10)
        change = parse(CampaignChange, values)
        before = parse(Conditions, campaign.all_conditions)
        if not form.is_plausible(
            _filled(change.bearing, change.conditions or Conditions()), before
        ):
            return None
        campaigns.change_campaign(work, key, change, expected_revision())
        return see_other(f"/campaigns/{key}")

    summary = [] if campaign.observation_rows else [summary_section()]
    stored = campaign.model_dump(exclude={"observations"})
    about, *details = campaign_sections([], modes, campaign.bearing_conditions)
    form = Form(Section("", [REASON]), about, *summary, *details, stored=stored)
    return form.respond(save, "campaigns/edit.html", campaign=campaign)


@routes.route("/campaigns/<key:key>/correct", methods=["GET", "POST"])
@requires("writer")
def correct_observations(key: str) -> Response:
    campaign = campaigns.get_campaign(current_work(), key)
    only_adding = campaign.observation_rows > MOST_ROWS
    grid = Grid([] if only_adding else campaign.observations or [])

    def save(form: Form) -> Response | None:
        if grid.needs_another_look(form, campaign.life_unit):
            return None
        values = with_reason(_known(form.read(), ObservationChange))
        change = parse(ObservationChange, values | {"observations": grid.observations()})
        rows = with_units_accounted_for(form, campaign, change.observations, adding=only_adding)
        if rows is None:
            return None
        change.observations = rows
        store = campaigns.append_observations if only_adding else campaigns.replace_observations
        store(current_work(), key, change, expected_revision())
        return see_other(f"/campaigns/{key}")

    return Form(paste_section(), Section("", [REASON])).respond(
        save, "campaigns/correct.html", campaign=campaign, grid=grid, only_adding=only_adding
    )


@routes.post("/campaigns/<key:key>/<any(archive, restore):action>")
def archive(key: str, action: str) -> Response:
    change = CampaignChange(archived=action == "archive", reason=f"{action.capitalize()}d")
    campaigns.change_campaign(current_work(), key, change)
    return see_other(f"/campaigns/{key}")


@routes.post("/campaigns/<key:key>/revisions/<int:number>/restore")
def restore_revision(key: str, number: int) -> Response:
    """`?newest=` names the newest revision that the page showed."""
    seen = request.args.get("newest", type=int)
    wanted = parse(Restoration, {"revision": number})
    campaigns.restore_revision(current_work(), key, wanted, {seen} if seen else None)
    return see_other(f"/campaigns/{key}")


def _copied() -> dict[str, Any] | None:
    if not (key := request.args.get("copy")):
        return None
    original = campaigns.setup_of(current_work(), parse(CampaignCopy, {"key": key}).key)
    return original.model_dump(exclude={"key"})


def _filled(bearing: str | None, own: Conditions) -> Conditions:
    if bearing is None:
        return own
    return filled_from(find_bearings(current_work().connection, {bearing})[bearing], own)


def _tidied(values: dict[str, Any], modes: list[str]) -> dict[str, Any]:
    """Modes are spelt as in their list, and a confidence alone is no requirement."""
    required = {name: value for name, value in values.get("requirement", {}).items() if value}
    censored = [listed_spelling(mode, modes) for mode in values.get("censored_modes") or []]
    return values | {
        "requirement": required if set(required) - {"confidence"} else None,
        "censored_modes": list(dict.fromkeys(censored)),
    }


def _known(
    values: dict[str, Any], declaration: type[Campaign | ObservationChange]
) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name in declaration.model_fields}


def _new_predictions(typed: dict[str, str] | None, stored: dict[str, float]) -> dict[str, str]:
    """Those left as they were keep their own unit, even if the campaign's unit is corrected."""
    shown = {model: as_typed(life) for model, life in stored.items()}
    return {model: life for model, life in (typed or {}).items() if life != shown.get(model)}

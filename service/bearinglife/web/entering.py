"""Entering, correcting and archiving campaigns by hand."""

from typing import Any

from flask import Blueprint, Response, request

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import ABOUT, NOTES, Campaign, Details, Summary
from bearinglife.campaigns.schemas.revision import CampaignChange, ObservationChange, RevisionQuery
from bearinglife.errors import InputError
from bearinglife.http.access import requires
from bearinglife.http.context import current_work
from bearinglife.lab import campaigns
from bearinglife.schemas.common import parse
from bearinglife.web.fields import Field, as_typed, declared_sections, fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.grid import MOST_ROWS, Grid, paste_section
from bearinglife.web.rendering import see_other

routes = Blueprint("entering", __name__)

_KEY_HELP = "Letters, digits, dots and hyphens, such as 6205-lot-7. It cannot be changed."
_REASON = Field("reason", "Reason for the change", help="Kept with the revision.", required=True)


@routes.route("/new-campaign", methods=["GET", "POST"])
@requires("writer")
def enter_campaign() -> Response:
    grid, paste = Grid(), paste_section()

    def save(form: Form) -> Response | None:
        if grid.needs_another_look(form, form.text("life_unit")):
            return None
        values = _known(form.read(), Campaign) | {"observations": grid.observations()}
        stored = campaigns.create_campaign(current_work(), parse(Campaign, values))
        return see_other(f"/campaigns/{stored.key}")

    key = fields_of(Campaign, "key", key={"help": _KEY_HELP})
    form = Form(_about(key), paste, _summary(), *_details())
    return form.respond(save, "campaigns/enter.html", grid=grid)


@routes.route("/campaigns/<key:key>/edit", methods=["GET", "POST"])
@requires("writer")
def edit_details(key: str) -> Response:
    campaign = campaigns.get_campaign(current_work(), key)

    def save(form: Form) -> Response:
        values = _with_reason(form.read(keep_empty=True))
        if not any(values.get("summary", {}).values()):
            values["summary"] = None
        values["predicted_l10"] = _new_predictions(values["predicted_l10"], campaign.predicted_l10)
        campaigns.change_campaign(current_work(), key, parse(CampaignChange, values), _expected())
        return see_other(f"/campaigns/{key}")

    summary = [] if campaign.observation_rows else [_summary()]
    stored = campaign.model_dump(exclude={"observations"})
    form = Form(_about([]), *summary, *_details(), Section("", [_REASON]), stored=stored)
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
        values = _with_reason(_known(form.read(), ObservationChange))
        change = parse(ObservationChange, values | {"observations": grid.observations()})
        store = campaigns.append_observations if only_adding else campaigns.replace_observations
        store(current_work(), key, change, _expected())
        return see_other(f"/campaigns/{key}")

    return Form(paste_section(), Section("", [_REASON])).respond(
        save, "campaigns/correct.html", campaign=campaign, grid=grid, only_adding=only_adding
    )


@routes.post("/campaigns/<key:key>/<any(archive, restore):action>")
def archive(key: str, action: str) -> Response:
    change = CampaignChange(archived=action == "archive", reason=f"{action.capitalize()}d")
    campaigns.change_campaign(current_work(), key, change)
    return see_other(f"/campaigns/{key}")


def _expected() -> set[int]:
    """The revision that the form was filled from, so that no one's change is overwritten."""
    revision = parse(RevisionQuery, {"revision": request.form.get("revision", "")}).revision
    return {revision or 0}


def _known(
    values: dict[str, Any], declaration: type[Campaign | ObservationChange]
) -> dict[str, Any]:
    return {name: value for name, value in values.items() if name in declaration.model_fields}


def _with_reason(values: dict[str, Any]) -> dict[str, Any]:
    if not values.get("reason"):
        raise InputError("Give a reason for the change: it is kept with the revision.")
    return values


def _new_predictions(typed: dict[str, str] | None, stored: dict[str, float]) -> dict[str, str]:
    """Those left as they were keep their own unit, even if the campaign's unit is corrected."""
    shown = {model: as_typed(life) for model, life in stored.items()}
    return {model: life for model, life in (typed or {}).items() if life != shown.get(model)}


def _about(first: list[Field]) -> Section:
    declared = declared_sections(Details)[ABOUT]
    return Section(ABOUT, [*first, *fields_of(Campaign, "life_unit"), *declared])


def _summary() -> Section:
    optional: dict[str, Any] = {name: {"required": False} for name in Summary.model_fields}
    optional["estimate"] |= {"help": "How the source worked out its L10 and shape."}
    note = "For a test whose single lives are not known. It is taken as stopped at a failure."
    fields = fields_of(Summary, "", "summary.", **optional)
    return Section("Published summary, instead of observations", fields, folded=True, note=note)


def _details() -> list[Section]:
    help_ = "In the campaign's unit. A new key adds a model; a stored prediction is never removed."
    predicted = fields_of(Campaign, "predicted_l10", predicted_l10={"help": help_})
    needed = (
        "The built-in models need the load ratio, or the load and rating; hours need the speed."
    )
    declared = declared_sections(Conditions, "conditions.") | declared_sections(Details)
    del declared[ABOUT]
    notes = [*fields_of(Campaign, "design group_size notes"), *declared.pop(NOTES)]
    return [
        *(
            Section(title, fields, folded=True, note="" if place else needed)
            for place, (title, fields) in enumerate(declared.items())
        ),
        Section("Predictions of your own models", predicted, folded=True),
        Section(NOTES, notes, folded=True),
    ]

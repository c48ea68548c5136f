"""The sections of the forms that enter and edit a campaign."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from bearinglife.bearings.queries import bearing_keys
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import ABOUT, NOTES, Campaign, Details, Summary
from bearinglife.campaigns.schemas.requirement import Requirement
from bearinglife.http.context import current_work
from bearinglife.lab import overview
from bearinglife.web.fields import Field, as_typed, choice_of, declared_sections, fields_of
from bearinglife.web.forms import Section

_MOST_SUGGESTED_BEARINGS = 5000
_NEEDED = "The built-in models need the load ratio, or the load and rating; hours need the speed."
_PREDICTED = "In the campaign's unit. A new key adds a model; a stored prediction is never removed."


def campaign_sections(
    first: list[Field], modes: list[str], from_bearing: Mapping[str, Any] | None = None
) -> list[Section]:
    """The open section about the campaign, which starts with `first`, then the folded ones."""
    details = _with_suggestions(declared_sections(Details))
    about = [*first, *fields_of(Campaign, "life_unit"), *_bearing_fields(details.pop(ABOUT))]
    notes = [*fields_of(Campaign, "design group_size notes"), *details.pop(NOTES)]
    conditions = {
        title: [_showing(field, from_bearing or {}) for field in fields]
        for title, fields in declared_sections(Conditions, "conditions.").items()
    }
    censored = fields_of(Campaign, "censored_modes", censored_modes={"suggestions": modes})
    predicted = fields_of(Campaign, "predicted_l10", predicted_l10={"help": _PREDICTED})
    return [
        Section(ABOUT, about),
        *(
            Section(title, fields, folded=True, note="" if place else _NEEDED)
            for place, (title, fields) in enumerate((conditions | details).items())
        ),
        _requirement(),
        Section("Failure modes to leave out", censored, folded=True),
        Section("Predictions of your own models", predicted, folded=True),
        Section(NOTES, notes, folded=True),
    ]


def summary_section() -> Section:
    optional: dict[str, Any] = {name: {"required": False} for name in Summary.model_fields}
    optional["estimate"] |= {"help": "How the source worked out its L10 and shape."}
    note = "For a test whose single lives are not known. It is taken as stopped at a failure."
    fields = fields_of(Summary, "", "summary.", **optional)
    return Section("Published summary, instead of observations", fields, folded=True, note=note)


def _with_suggestions(sections: dict[str, list[Field]]) -> dict[str, list[Field]]:
    """Offering the names in use keeps one lot or rig from getting two."""
    used = overview.filter_choices(current_work())
    return {
        title: [replace(field, suggestions=used.get(field.name, ())) for field in fields]
        for title, fields in sections.items()
    }


def _bearing_fields(about: list[Field]) -> list[Field]:
    """A stored bearing, if there is any, can stand in for the type."""
    if not (keys := bearing_keys(current_work().connection, _MOST_SUGGESTED_BEARINGS)):
        return about
    optional = {"required": False, "placeholder": "That of the stored bearing"}
    return [
        *fields_of(Details, "bearing", bearing={"suggestions": keys}),
        *fields_of(Details, "bearing_type", bearing_type=optional),
        *(field for field in about if field.name != "bearing_type"),
    ]


def _showing(field: Field, from_bearing: Mapping[str, Any]) -> Field:
    if (value := from_bearing.get(field.name.removeprefix("conditions."))) is None:
        return field
    unit = f" {field.quantity.stored.symbol}" if field.quantity else ""
    return replace(field, placeholder=f"Bearing: {as_typed(value)}{unit}")


def _requirement() -> Section:
    models = choice_of(overview.model_keys(current_work()))
    note = (
        "Give a life, or a model and its multiple. To stop early with a valid verdict, set the "
        "planned stop before the test begins."
    )
    fields = fields_of(Requirement, "", "requirement.", model=models)
    return Section("Requirement", fields, folded=True, note=note)

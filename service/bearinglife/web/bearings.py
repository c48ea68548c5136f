"""Stored bearings: their list, one with its tests and revisions, and the forms."""

from flask import Blueprint, Response

from bearinglife.bearings import queries
from bearinglife.bearings.schemas.bearing import (
    CATALOGUE_CONDITIONS,
    Bearing,
    BearingChange,
    BearingQuery,
)
from bearinglife.bearings.schemas.conditions import RATINGS, Conditions
from bearinglife.campaigns.actions import list_campaigns
from bearinglife.campaigns.schemas.revision import CampaignQuery, RevisionQuery
from bearinglife.http.access import requires
from bearinglife.http.context import current_work
from bearinglife.lab import bearings, overview
from bearinglife.schemas.common import PageQuery, parse
from bearinglife.web.fields import declared_sections, fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.labels import in_labels, labelled
from bearinglife.web.rendering import page, query_of, see_other
from bearinglife.web.revising import REASON, expected_revision, with_reason

routes = Blueprint("bearings", __name__)

_SHOWN_CAMPAIGNS = 20
_KEY_HELP = "Letters, digits, dots and hyphens, such as 6206-2RS. It cannot be changed."


@routes.get("/bearings")
def list_bearings() -> Response:
    query = query_of(BearingQuery)
    fields = fields_of(
        BearingQuery,
        "search bearing_type",
        search={"help": ""},
        bearing_type={"placeholder": "All"},
    )
    return page(
        "bearings/list.html",
        bearings=queries.list_bearings(current_work().connection, query),
        filters=Form(Section("", fields)),
        is_filtered=bool(query.search or query.bearing_type),
    )


@routes.get("/bearings/<key:key>")
def show_bearing(key: str) -> Response:
    work = current_work()
    bearing = queries.find_bearing(work.connection, key, query_of(RevisionQuery).revision)
    tests = list_campaigns(work, CampaignQuery(bearing=key, limit=_SHOWN_CAMPAIGNS))
    return page(
        "bearings/bearing.html",
        bearing=bearing,
        newest=queries.find_bearing(work.connection, key).revision,
        facts=labelled(bearing.conditions) + list(bearing.attributes.items()),
        campaigns=tests,
        bounds=overview.default_bounds(work, [campaign.key for campaign in tests.items]),
        revisions=queries.list_bearing_revisions(
            work.connection, key, query_of(PageQuery), newest_first=True
        ),
        in_labels=in_labels,
    )


@routes.route("/new-bearing", methods=["GET", "POST"])
@requires("writer")
def enter_bearing() -> Response:
    def save(form: Form) -> Response | None:
        bearing = parse(Bearing, form.read())
        if not form.is_plausible(bearing.conditions):
            return None
        return see_other(f"/bearings/{bearings.create_bearing(current_work(), bearing).key}")

    return Form(*_sections("key")).respond(save, "bearings/enter.html")


@routes.route("/bearings/<key:key>/edit", methods=["GET", "POST"])
@requires("writer")
def edit_bearing(key: str) -> Response:
    bearing = queries.find_bearing(current_work().connection, key)

    def save(form: Form) -> Response | None:
        change = parse(BearingChange, with_reason(form.read_changes("attributes")))
        before = parse(Conditions, bearing.conditions)
        if not form.is_plausible(change.conditions or before, before):
            return None
        bearings.change_bearing(current_work(), key, change, expected_revision())
        return see_other(f"/bearings/{key}")

    sections = _sections("", *bearing.conditions)
    form = Form(Section("", [REASON]), *sections, stored=bearing.model_dump())
    return form.respond(save, "bearings/edit.html", bearing=bearing)


def _sections(first: str, *stored_conditions: str) -> list[Section]:
    """Conditions that belong to a test, such as its load, show only if a script has stored them."""
    about = fields_of(
        Bearing, f"{first} bearing_type designation manufacturer", key={"help": _KEY_HELP}
    )
    shown = {f"conditions.{name}" for name in (*CATALOGUE_CONDITIONS, *stored_conditions)}
    conditions = [
        (title, kept)
        for title, fields in declared_sections(Conditions, "conditions.").items()
        if (kept := [field for field in fields if field.name in shown])
    ]
    return [
        Section("Bearing", about),
        *(Section(title, fields, folded=title != RATINGS) for title, fields in conditions),
        Section("Attributes and notes", fields_of(Bearing, "attributes notes"), folded=True),
    ]

"""Stored bearings, with their revisions."""

from typing import TypeAlias

from apiflask import APIBlueprint
from flask import url_for

from bearinglife.api.answers import Headers, page_of
from bearinglife.api.uploads import uploaded
from bearinglife.api.versions import expected_revisions, tagged
from bearinglife.bearings import queries
from bearinglife.bearings.schemas.bearing import (
    Bearing,
    BearingChange,
    BearingQuery,
    BearingRevision,
    StoredBearing,
)
from bearinglife.campaigns.schemas.revision import RevisionQuery
from bearinglife.http.context import current_work
from bearinglife.lab import bearings
from bearinglife.schemas.common import Page, PageQuery
from bearinglife.transfer.catalogue import import_catalogue
from bearinglife.transfer.catalogue_schemas import CatalogueOptions, CatalogueReport

routes = APIBlueprint("bearings", __name__)
Tagged: TypeAlias = tuple[StoredBearing, Headers]


@routes.post("/bearings")
@routes.input(Bearing, arg_name="bearing")
@routes.output(StoredBearing, status_code=201)
def create_bearing(bearing: Bearing) -> Tagged:
    """Store a bearing, which campaigns can then name"""
    stored = bearings.create_bearing(current_work(), bearing)
    return tagged(stored, Location=url_for(".get_bearing", key=stored.key))


@routes.post("/bearings/imports")
@routes.input(CatalogueOptions, location="query", arg_name="options")
@routes.output(CatalogueReport)
def import_bearings(options: CatalogueOptions) -> CatalogueReport:
    """Import a catalogue table with one bearing a row: all of it, or nothing

    The file is the body, or the one file of a multipart form, whose fields may hold the options.
    """
    return import_catalogue(current_work(), *uploaded(options))


@routes.get("/bearings")
@routes.input(BearingQuery, location="query", arg_name="query")
@routes.output(page_of(StoredBearing))
def list_bearings(query: BearingQuery) -> Page[StoredBearing]:
    """List bearings by key"""
    return queries.list_bearings(current_work().connection, query)


@routes.get("/bearings/<key:key>")
@routes.input(RevisionQuery, location="query", arg_name="query")
@routes.output(StoredBearing)
def get_bearing(key: str, query: RevisionQuery) -> Tagged:
    """Read a bearing; its ETag names the revision"""
    return tagged(queries.find_bearing(current_work().connection, key, query.revision))


@routes.patch("/bearings/<key:key>")
@routes.input(BearingChange, arg_name="change")
@routes.output(StoredBearing)
def change_bearing(key: str, change: BearingChange) -> Tagged:
    """Correct a bearing

    Each campaign that takes a changed value from it gets a new revision, and is scored again.
    """
    return tagged(bearings.change_bearing(current_work(), key, change, expected_revisions()))


@routes.get("/bearings/<key:key>/revisions")
@routes.input(PageQuery, location="query", arg_name="query")
@routes.output(page_of(BearingRevision))
def list_bearing_revisions(key: str, query: PageQuery) -> Page[BearingRevision]:
    """List revisions with what each changed, oldest first"""
    return queries.list_bearing_revisions(current_work().connection, key, query)

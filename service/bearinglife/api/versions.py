"""Revisions as ETags, so that a script does not overwrite a change that it has not seen."""

from typing import TypeVar

from flask import request

from bearinglife.api.answers import Headers
from bearinglife.bearings.schemas.bearing import StoredBearing
from bearinglife.campaigns.schemas.revision import StoredCampaign
from bearinglife.lab.campaigns import Expected

Revised = TypeVar("Revised", StoredCampaign, StoredBearing)


def tagged(stored: Revised, **headers: str) -> tuple[Revised, Headers]:
    return stored, {"ETag": f'"{stored.revision}"', **headers}


def expected_revisions() -> Expected:
    if "If-Match" not in request.headers or request.if_match.star_tag:
        return None
    # A compressing proxy turns our tags into weak ones.
    tags = request.if_match.as_set(include_weak=True)
    return {int(tag) for tag in tags if tag and tag.isascii() and tag.isdigit() and len(tag) < 16}

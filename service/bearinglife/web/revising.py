"""What the forms that revise a campaign or a bearing share."""

from typing import Any

from flask import request

from bearinglife.campaigns.schemas.revision import RevisionQuery
from bearinglife.errors import InputError
from bearinglife.schemas.common import parse
from bearinglife.web.fields import Field

REASON = Field(
    "reason", "Reason for the change", placeholder="Kept with the revision", required=True
)


def expected_revision() -> set[int]:
    """The revision that the form was filled from, so that no one's change is overwritten."""
    revision = parse(RevisionQuery, {"revision": request.form.get("revision", "")}).revision
    return {revision or 0}


def with_reason(values: dict[str, Any]) -> dict[str, Any]:
    if not values.get("reason"):
        raise InputError("Give a reason for the change: it is kept with the revision.")
    return values

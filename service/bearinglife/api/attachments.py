"""A campaign's photos and other files."""

from typing import Any

from apiflask import APIBlueprint
from flask import Response, url_for

from bearinglife.api.answers import Headers, page_of
from bearinglife.api.uploads import uploaded
from bearinglife.attachments import actions
from bearinglife.attachments.schemas import Attachment, AttachmentOptions, AttachmentQuery
from bearinglife.http.context import current_work
from bearinglife.http.messages import attachment
from bearinglife.schemas.common import Page

routes = APIBlueprint("attachments", __name__)
_ANY_FILE: Any = {200: {"description": "The file.", "content": {"*/*": {}}}}


@routes.post("/campaigns/<key:key>/attachments")
@routes.input(AttachmentOptions, location="query", arg_name="options")
@routes.output(Attachment, status_code=201)
def add_attachment(key: str, options: AttachmentOptions) -> tuple[Attachment, Headers]:
    """Attach a file of up to 25 MB to a campaign, or to one of its specimens

    The file is the body, or the one file of a multipart form, whose fields may hold the options.
    """
    stored = actions.add_attachment(current_work(), key, *uploaded(options))
    return stored, {"Location": url_for(".get_attachment", key=key, attachment_id=stored.id)}


@routes.get("/campaigns/<key:key>/attachments")
@routes.input(AttachmentQuery, location="query", arg_name="query")
@routes.output(page_of(Attachment))
def list_attachments(key: str, query: AttachmentQuery) -> Page[Attachment]:
    """List attachments, oldest first"""
    return actions.list_attachments(current_work(), key, query)


@routes.get("/campaigns/<key:key>/attachments/<int:attachment_id>")
@routes.doc(responses=_ANY_FILE)
def get_attachment(key: str, attachment_id: int) -> Response:
    """Download the file as it was uploaded"""
    return attachment(actions.read_attachment(current_work(), key, attachment_id))


@routes.post("/campaigns/<key:key>/attachments/<int:attachment_id>/remove")
@routes.output(Attachment)
def remove_attachment(key: str, attachment_id: int) -> Attachment:
    """Take an attachment out of lists, pages and new reports; the file is kept"""
    return actions.remove_attachment(current_work(), key, attachment_id)

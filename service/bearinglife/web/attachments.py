"""A campaign's photos and other files."""

from flask import Blueprint, Response, request

from bearinglife.attachments import actions
from bearinglife.attachments.schemas import (
    MAX_ATTACHMENT_MEGABYTES,
    AttachmentOptions,
    AttachmentQuery,
)
from bearinglife.errors import InputError
from bearinglife.http.context import current_work
from bearinglife.http.messages import attachment
from bearinglife.lab import campaigns
from bearinglife.schemas.common import parse
from bearinglife.web.campaign_page import heading_of
from bearinglife.web.fields import choice_of, fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.rendering import query_of, see_other

routes = Blueprint("attachments", __name__, url_prefix="/campaigns/<key:key>/attachments")


@routes.route("", methods=["GET", "POST"])
def list_attachments(key: str) -> Response:
    work = current_work()
    campaign = campaigns.get_campaign(work, key)

    def attach(form: Form) -> Response:
        if not (upload := request.files.get("file")):
            raise InputError("Choose a file.")
        options = parse(AttachmentOptions, form.read() | {"filename": upload.filename})
        actions.add_attachment(work, key, upload.read(), options)
        return see_other(f"/campaigns/{key}/attachments")

    specimens = dict.fromkeys(row.specimen for row in campaign.observations or [] if row.specimen)
    choice = choice_of(specimens, placeholder="The test as a whole", help="")
    fields = fields_of(AttachmentOptions, "specimen caption", specimen=choice)
    return Form(Section("", fields)).respond(
        attach,
        "campaigns/attachments.html",
        attachments=actions.list_attachments(work, key, query_of(AttachmentQuery)),
        most_megabytes=MAX_ATTACHMENT_MEGABYTES,
        **heading_of(campaign),
    )


@routes.get("/<int:attachment_id>")
def download(key: str, attachment_id: int) -> Response:
    """Always as a download, so that no upload can run as a page."""
    return attachment(actions.read_attachment(current_work(), key, attachment_id))


@routes.get("/<int:attachment_id>/preview.jpg")
def show_preview(key: str, attachment_id: int) -> Response:
    preview = actions.read_preview(current_work(), key, attachment_id)
    return Response(
        preview, content_type="image/jpeg", headers={"Cache-Control": "private, max-age=3600"}
    )


@routes.post("/<int:attachment_id>/remove")
def remove(key: str, attachment_id: int) -> Response:
    actions.remove_attachment(current_work(), key, attachment_id)
    return see_other(f"/campaigns/{key}/attachments")

"""Requests and results about attachments."""

import re
from dataclasses import dataclass

from pydantic import Field, field_validator

from bearinglife.campaigns.schemas.campaign import Mark
from bearinglife.schemas.common import Label, Moment, PageQuery, Request, Result

MAX_ATTACHMENT_MEGABYTES = 25
MAX_ATTACHMENT_BYTES = MAX_ATTACHMENT_MEGABYTES * 2**20


class AttachmentOptions(Request):
    filename: Label | None = Field(None, description="Needed unless the file comes in a form.")
    specimen: Mark | None = Field(None, description="Default: the campaign as a whole.")
    caption: Label | None = Field(None, description="Shown under a picture.")

    @field_validator("filename")
    @classmethod
    def _plain_name(cls, filename: str | None) -> str | None:
        """Without folders, and without the invisible signs that could break a header."""
        last = re.split(r"[/\\]", filename or "")[-1]
        return "".join(sign if sign.isprintable() else " " for sign in last).strip(" .") or None


class AttachmentQuery(PageQuery):
    specimen: Mark | None = None
    removed: bool = Field(False, description="List the removed attachments instead.")


class Attachment(Result):
    id: int
    filename: str
    specimen: str | None
    caption: str | None
    media_type: str = Field(description="Found from the content, never from the name.")
    size: int = Field(description="In bytes.")
    sha256: str
    is_picture: bool = Field(description="Pictures show on the campaign's page and in reports.")
    created_at: Moment
    author: str
    removed_at: Moment | None


@dataclass(frozen=True)
class Picture:
    """An attached picture as an upright JPEG, of at most 1,400 pixels a side."""

    attachment: Attachment
    jpeg: bytes
    width: int
    height: int

"""Storing, listing and reading a campaign's attachments."""

import hashlib
from dataclasses import asdict
from typing import Any

from sqlalchemy import ColumnElement, Select, bindparam, exists, func, insert, select, update

from bearinglife.attachments.compute import examine
from bearinglife.attachments.schemas import (
    MAX_ATTACHMENT_BYTES,
    MAX_ATTACHMENT_MEGABYTES,
    Attachment,
    AttachmentOptions,
    AttachmentQuery,
    Picture,
)
from bearinglife.attachments.tables import attachments
from bearinglife.campaigns.queries import find_revision
from bearinglife.campaigns.tables import campaigns, observations
from bearinglife.db.database import Record
from bearinglife.db.paging import page
from bearinglife.errors import NotFoundError, Problem, TooLargeError
from bearinglife.jobs.work import UnitOfWork
from bearinglife.schemas.common import Page, refusal
from bearinglife.schemas.download import Download

_IS_PICTURE = attachments.c.preview_width.is_not(None)
_IS_KEPT = attachments.c.removed_at.is_(None)
_DESCRIBING = [
    *(column for column in attachments.c if column.name in Attachment.model_fields),
    _IS_PICTURE.label("is_picture"),
]
_FIRST = (
    select(*_DESCRIBING)
    .select_from(attachments.join(campaigns))
    .where(campaigns.c.key == bindparam("key"), _IS_KEPT)
    .order_by(attachments.c.id)
    .limit(bindparam("most"))
)


def add_attachment(
    work: UnitOfWork, key: str, content: bytes, options: AttachmentOptions
) -> Attachment:
    revision = find_revision(work.connection, key)
    if len(content) > MAX_ATTACHMENT_BYTES:
        raise TooLargeError(
            f"{options.filename or 'The file'} is larger than the limit of "
            f"{MAX_ATTACHMENT_MEGABYTES} MB for an attachment."
        )
    if not options.filename:
        raise refusal([Problem("give the file's name", "filename")])
    if not content:
        raise refusal([Problem(f"{options.filename} is empty")])
    if options.specimen and not _has_specimen(work, revision, options.specimen):
        raise refusal([Problem(f"{key} has no specimen {options.specimen}", "specimen")])
    statement = insert(attachments).values(
        campaign_id=revision.campaign_id,
        size=len(content),
        sha256=hashlib.sha256(content).hexdigest(),
        author=work.author,
        content=content,
        **options.model_dump(),
        **asdict(examine(content)),
    )
    stored = Attachment.model_validate(
        work.connection.execute(statement.returning(*_DESCRIBING)).one()
    )
    work.record("attachment.add", key, f"{stored.id}: {stored.filename}")
    return stored


def remove_attachment(work: UnitOfWork, key: str, attachment_id: int) -> Attachment:
    """It leaves lists, pages and new reports, and can still be read by its id."""
    filename = _find(work, key, attachment_id, attachments.c.filename).filename
    removal = (
        update(attachments)
        .where(attachments.c.id == attachment_id)
        .values(removed_at=func.coalesce(attachments.c.removed_at, func.now()))
    )
    work.record("attachment.remove", key, f"{attachment_id}: {filename}")
    return Attachment.model_validate(work.connection.execute(removal.returning(*_DESCRIBING)).one())


def list_attachments(work: UnitOfWork, key: str, query: AttachmentQuery) -> Page[Attachment]:
    """Oldest first."""
    find_revision(work.connection, key)
    selection = _of_campaign(key, *_DESCRIBING).where(~_IS_KEPT if query.removed else _IS_KEPT)
    if query.specimen:
        selection = selection.where(attachments.c.specimen == query.specimen)
    return page(work.connection, selection, attachments.c.id, query, Attachment.model_validate)


def first_attachments(work: UnitOfWork, key: str, limit: int) -> list[Attachment]:
    """For the campaign's own page, which is asked for often."""
    rows = work.connection.execute(_FIRST, {"key": key, "most": limit})
    return [Attachment.model_validate(row) for row in rows]


def read_attachment(work: UnitOfWork, key: str, attachment_id: int) -> Download:
    """The bytes as they were uploaded."""
    columns = attachments.c["content", "media_type", "filename"]
    return Download(*_find(work, key, attachment_id, *columns))


def read_preview(work: UnitOfWork, key: str, attachment_id: int) -> bytes:
    preview: bytes | None = _find(work, key, attachment_id, attachments.c.preview).preview
    if preview is None:
        raise NotFoundError(f"Attachment {attachment_id} is not a picture.")
    return preview


def pictures_of(work: UnitOfWork, key: str, limit: int = 24) -> list[Picture]:
    """The first pictures of a campaign, with their previews."""
    previews = attachments.c["preview", "preview_width", "preview_height"]
    selection = _of_campaign(key, *_DESCRIBING, *previews).where(_IS_PICTURE, _IS_KEPT)
    return [
        Picture(Attachment.model_validate(row), row.preview, row.preview_width, row.preview_height)
        for row in work.connection.execute(selection.order_by(attachments.c.id).limit(limit))
    ]


def _of_campaign(key: str, *columns: ColumnElement[Any]) -> Select[*tuple[Any, ...]]:
    return select(*columns).select_from(attachments.join(campaigns)).where(campaigns.c.key == key)


def _find(work: UnitOfWork, key: str, attachment_id: int, *columns: ColumnElement[Any]) -> Record:
    selection = _of_campaign(key, *columns).where(attachments.c.id == attachment_id)
    if (row := work.connection.execute(selection).first()) is None:
        raise NotFoundError(f"The campaign {key} has no attachment {attachment_id}.")
    return row


def _has_specimen(work: UnitOfWork, revision: Record, specimen: str) -> bool:
    found = exists().where(
        observations.c.revision_id == revision.observations_id, observations.c.specimen == specimen
    )
    return bool(work.connection.scalar(select(found)))

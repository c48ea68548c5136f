"""The lab's name, address and logo, as they head its reports."""

from typing import Any

from sqlalchemy import insert, select

from bearinglife.attachments.compute import examine
from bearinglife.errors import InputError, TooLargeError
from bearinglife.jobs.work import UnitOfWork
from bearinglife.reports.schemas import Letterhead, LetterheadChange
from bearinglife.reports.tables import letterheads

_MAX_LOGO_MEGABYTES = 5
_PARTS = ("name", "address", "logo")


def get_letterhead(work: UnitOfWork) -> Letterhead:
    now = stored_letterhead(work)
    return Letterhead(name=now["name"], address=now["address"], has_logo=now["logo"] is not None)


def change_letterhead(work: UnitOfWork, change: LetterheadChange) -> Letterhead:
    return _store(work, change.model_dump())


def change_logo(work: UnitOfWork, content: bytes | None) -> Letterhead:
    """None removes it."""
    if content and len(content) > _MAX_LOGO_MEGABYTES * 2**20:
        raise TooLargeError(f"A logo may have at most {_MAX_LOGO_MEGABYTES} MB.")
    logo = None if content is None else examine(content).preview
    if content is not None and logo is None:
        raise InputError("The logo is damaged, or is not a PNG or JPEG picture.")
    return _store(work, {"logo": logo})


def stored_letterhead(work: UnitOfWork) -> dict[str, Any]:
    newest = select(*letterheads.c[_PARTS]).order_by(letterheads.c.id.desc()).limit(1)
    row = work.connection.execute(newest).first()
    return row._asdict() if row else dict.fromkeys(_PARTS)


def _store(work: UnitOfWork, changed: dict[str, Any]) -> Letterhead:
    values = stored_letterhead(work) | changed | {"author": work.author}
    work.connection.execute(insert(letterheads).values(values))
    work.record("letterhead.change", ", ".join(changed))
    return get_letterhead(work)

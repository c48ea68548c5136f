"""Remembering, by a file's headers, how its columns were mapped."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any

from sqlalchemy import exists, func, insert, select, update

from bearinglife import files
from bearinglife.db.database import digest
from bearinglife.db.paging import page
from bearinglife.errors import NotFoundError
from bearinglife.files.preview import TablePreview
from bearinglife.jobs.work import UnitOfWork
from bearinglife.schemas.common import Page, PageQuery
from bearinglife.transfer.schemas import ImportOptions, Mapping
from bearinglife.transfer.tables import mappings

# Only what belongs to a layout is remembered. The bearing type, the group size or that all units
# failed are facts about one test, and would be wrong for the next.
_APPLIED = ("columns", "status_words", "split_by")
# The next file may settle these itself, so they only answer its questions.
_ANSWERS = ("failure_code", "life_unit", "decimal", "date_order", "estimate")
_HEAD_BYTES = 2**18
_IS_KEPT = mappings.c.forgotten_at.is_(None)


class MappedFile:
    """A file, read with the given options and with those remembered for its headers."""

    def __init__(self, work: UnitOfWork, content: bytes, options: ImportOptions) -> None:
        self._work, self._content = work, content
        self.options = options
        self._stored = None if options.ignore_mapping else self._find()
        self._used: dict[str, Any] = {}
        self._take(_APPLIED)

    @property
    def mapping(self) -> Mapping | None:
        """The part of the remembered mapping that was used."""
        if self._stored is None or not self._used:
            return None
        return self._stored.model_copy(update={"options": self._used})

    def read(self) -> files.Reading:
        while True:
            try:
                return files.read_campaigns(
                    self._content, self.options.filename or "", self.options
                )
            except files.QuestionError as error:
                asked = {question.option for question in error.questions}
                if not self._take(asked.intersection(_ANSWERS)):
                    raise

    def remember(self) -> None:
        """Call it once the import is confirmed."""
        chosen = self.options.model_dump(include={*_APPLIED, *_ANSWERS}, exclude_defaults=True)
        if self.options.ignore_mapping or not chosen or not self._headers:
            return
        if columns := list(filter(self._belongs_to_layout, chosen.pop("columns", []))):
            chosen["columns"] = columns
        before = self._stored.options if self._stored else {}
        if (options := before | chosen) == before:
            return
        same_headers = mappings.c.headers_digest == digest(self._headers)
        connection = self._work.connection
        connection.execute(
            update(mappings).where(same_headers, _IS_KEPT).values(forgotten_at=func.now())
        )
        connection.execute(
            insert(mappings).values(
                headers_digest=digest(self._headers),
                headers=self._headers,
                options=options,
                author=self._work.author,
            )
        )
        self._work.record("mapping.remember", self.options.filename or "a file")

    def _take(self, names: Iterable[str]) -> bool:
        """Fill in those of these options that were not given. False if there is none."""
        stored = self._stored.options if self._stored else {}
        new = {
            name: stored[name]
            for name in names
            if name in stored and not getattr(self.options, name)
        }
        self._used |= new
        self.options = self.options.model_copy(update=new)
        return bool(new)

    def _find(self) -> Mapping | None:
        connection = self._work.connection
        if not (connection.scalar(select(exists().where(_IS_KEPT))) and self._headers):
            return None
        query = select(mappings).where(mappings.c.headers_digest == digest(self._headers), _IS_KEPT)
        row = connection.execute(query.order_by(mappings.c.id.desc()).limit(1)).first()
        return Mapping.model_validate(row) if row else None

    def _belongs_to_layout(self, entry: str) -> bool:
        # Two models' predictions often come in one layout, and must not land on one model.
        reference, _, choice = (part.strip().casefold() for part in entry.rpartition("="))
        known = {column.reference.casefold() for table in self._tables for column in table.columns}
        return (reference in known or reference.startswith("#")) and "predicted_l10[" not in choice

    @cached_property
    def _tables(self) -> list[TablePreview]:
        # Without the mapping itself, so that the headers are found alike with it and without.
        plain = self.options.model_dump(include={"encoding", "delimiter", "sheet"})
        head, name = _head_of(self._content), self.options.filename or ""
        return files.preview_tables(head, name, ImportOptions(**plain))

    @cached_property
    def _headers(self) -> list[list[str]]:
        """Each distinct row of headers. A table without one matches no other file."""
        if any(table.header_line is None for table in self._tables):
            return []
        rows = {tuple(column.header for column in table.columns) for table in self._tables}
        return [list(row) for row in sorted(rows)]


def _head_of(content: bytes) -> bytes:
    """The first lines of a long text file. Workbooks and UTF-16 hold NUL bytes, and stay whole."""
    head = content[:_HEAD_BYTES]
    if len(content) <= _HEAD_BYTES or b"\0" in head:
        return content
    return head.rpartition(b"\n")[0] or content


def list_mappings(work: UnitOfWork, query: PageQuery) -> Page[Mapping]:
    """Newest first."""
    selection, view = select(mappings).where(_IS_KEPT), Mapping.model_validate
    return page(work.connection, selection, mappings.c.id, query, view, descending=True)


def forget_mapping(work: UnitOfWork, mapping_id: int) -> Mapping:
    forgetting = update(mappings).where(mappings.c.id == mapping_id, _IS_KEPT)
    row = work.connection.execute(
        forgetting.values(forgotten_at=func.now()).returning(mappings)
    ).first()
    if row is None:
        raise NotFoundError(f"There is no remembered mapping {mapping_id}.")
    work.record("mapping.forget", str(mapping_id))
    return Mapping.model_validate(row)

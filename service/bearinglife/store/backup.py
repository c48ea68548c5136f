"""Backups: a zip archive with a manifest, and each table in PostgreSQL's COPY text format.

They need no pg_dump of a matching version, so they move between any servers that we support.
"""

import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from typing import IO, Any, Literal

from psycopg import sql
from pydantic import BaseModel
from sqlalchemy import Connection, MetaData, Table, func, select, text
from sqlalchemy.dialects.postgresql import insert

from bearinglife import __version__
from bearinglife.db.database import driver_cursor, lock
from bearinglife.errors import ConflictError, InputError, NotFoundError
from bearinglife.store import schema
from bearinglife.store.tables import metadata

_MANIFEST = "manifest.json"
_NOT_DATA = ("alembic_version", "workers")
# What a service stores by merely starting.
_FROM_STARTING = ("models", "audit", "tokens", "sign_ins")
_CHUNK_BYTES = 2**20
# How zipfile and the manifest's declaration report a bad file.
_DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, KeyError, OSError, RuntimeError, ValueError)


class _StoredTable(BaseModel):
    columns: list[str]
    rows: int


class Manifest(BaseModel):
    format: Literal["bearinglife-backup-1"] = "bearinglife-backup-1"
    release: str
    schema_version: str
    created_at: datetime
    tables: dict[str, _StoredTable]

    def rows(self) -> dict[str, int]:
        return {name: table.rows for name, table in self.tables.items()}


@dataclass(frozen=True)
class Backup:
    manifest: Manifest
    archive: zipfile.ZipFile


def write_backup(connection: Connection, file: IO[bytes]) -> dict[str, int]:
    """One moment of the database, at any known schema. Start with a new transaction."""
    connection.execute(text("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY"))
    connection.execute(text("SET LOCAL extra_float_digits = 3; SET LOCAL DateStyle = ISO"))
    version = schema.stored_version(connection)
    if version is None:
        raise NotFoundError("The database holds no tables of bearinglife, so there is no backup.")
    schema.refuse_newer(version)
    stored = {}
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        for table in _data_tables(_reflect(connection)):
            columns = [column.name for column in table.c]
            with (
                archive.open(f"{table.name}.copy", "w", force_zip64=True) as member,
                driver_cursor(connection) as cursor,
            ):
                with cursor.copy(_copy_statement(table.name, columns, "TO STDOUT")) as copy:
                    member.writelines(copy)
                stored[table.name] = _StoredTable(columns=columns, rows=cursor.rowcount)
        manifest = Manifest(
            release=__version__, schema_version=version, created_at=datetime.now(UTC), tables=stored
        )
        archive.writestr(_MANIFEST, manifest.model_dump_json(indent=1))
    return manifest.rows()


@contextmanager
def open_backup(path: Path) -> Iterator[Backup]:
    """The archive is checked whole before any database is touched."""
    with path.open("rb") as file:
        try:
            archive = zipfile.ZipFile(file)
            manifest = Manifest.model_validate_json(archive.read(_MANIFEST))
            members = {f"{name}.copy" for name in manifest.tables}
            is_whole = members <= set(archive.namelist()) and archive.testzip() is None
        except _DAMAGE:
            is_whole = False
        if not is_whole:
            raise InputError(f"{path} is damaged, or is not a backup that this release can read.")
        schema.refuse_newer(manifest.schema_version, "backup")
        yield Backup(manifest, archive)


def restore_backup(connection: Connection, backup: Backup, startup_author: str) -> None:
    """In the caller's transaction. Tokens that a service made at its start are kept."""
    lock(connection, "migration")
    present = _reflect(connection)
    tokens = _require_empty(connection, present, startup_author)
    present.drop_all(connection)
    schema.upgrade(connection, backup.manifest.schema_version)
    created = _reflect(connection)
    tables = _data_tables(created)
    if lacking := [table.name for table in tables if table.name not in backup.manifest.tables]:
        raise InputError(f"The backup is damaged: it lacks the table {lacking[0]}.")
    for table in tables:
        _load(connection, backup, table)
    for token in tokens:
        connection.execute(insert(created.tables["tokens"]).values(token).on_conflict_do_nothing())
    schema.migrate(connection)
    connection.execute(text("ANALYZE"))


def _reflect(connection: Connection) -> MetaData:
    """The tables as they are, which for an old schema is not as the code declares them."""
    found = MetaData()
    found.reflect(connection)
    return found


def _data_tables(found: MetaData) -> list[Table]:
    return [table for table in found.sorted_tables if table.name not in _NOT_DATA]


def _require_empty(connection: Connection, present: MetaData, author: str) -> list[dict[str, Any]]:
    """Returns the tokens that it holds."""
    if not present.tables:
        return []
    version = schema.stored_version(connection)
    schema.refuse_newer(version)
    names = ", ".join(connection.dialect.identifier_preparer.quote(name) for name in present.tables)
    # A running service must not store anything between this look and the restore.
    connection.exec_driver_sql(f"LOCK TABLE {names}".replace("%", "%%"))
    for table in _data_tables(present):
        written = select(table).limit(1)
        if version and table.name in _FROM_STARTING:
            if "author" not in table.c:
                continue
            written = written.where(table.c.author != author)
        is_ours = version and table.name in metadata.tables
        if not is_ours or connection.execute(written).first():
            raise ConflictError(
                f"The database is not empty: see its table {table.name}. Restore into a new "
                "database or data folder.",
                code="not_empty",
            )
    tokens = present.tables["tokens"]
    columns = [column for column in tokens.c if column.name != "id"]
    return [row._asdict() for row in connection.execute(select(*columns))]


def _load(connection: Connection, backup: Backup, table: Table) -> None:
    stored = backup.manifest.tables[table.name]
    with backup.archive.open(f"{table.name}.copy") as member, driver_cursor(connection) as cursor:
        with cursor.copy(_copy_statement(table.name, stored.columns, "FROM STDIN")) as copy:
            while chunk := member.read(_CHUNK_BYTES):
                copy.write(chunk)
        if cursor.rowcount != stored.rows:
            raise InputError(f"The backup is damaged: rows of {table.name} are missing.")
    for column in table.c:
        if column.identity:
            sequence = func.pg_get_serial_sequence(table.name, column.name)
            connection.execute(select(func.setval(sequence, func.max(column))))


def _copy_statement(table: str, columns: list[str], direction: str) -> sql.Composed:
    names = sql.SQL(", ").join(map(sql.Identifier, columns))
    return sql.SQL("COPY {} ({}) {}").format(sql.Identifier(table), names, sql.SQL(direction))

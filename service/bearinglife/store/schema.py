"""Migrating the database, and refusing one that this release does not match."""

from functools import cache
from pathlib import Path

from alembic import command
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import Connection

from bearinglife.db.database import lock
from bearinglife.db.fitness import require_fit
from bearinglife.errors import BearinglifeError
from bearinglife.jobs.queue import restart_split_jobs
from bearinglife.models.queries import add_built_in_models

_PACKAGE = Path(__file__).parents[1]
_IN_WHEEL = _PACKAGE / "_migrations"
_FOLDER = _IN_WHEEL if _IN_WHEEL.is_dir() else _PACKAGE.parents[1] / "migrations"


def alembic_config(connection: Connection | None = None) -> Config:
    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", str(_FOLDER).replace("%", "%%"))
    return config


@cache
def known_versions() -> list[str]:
    """Newest first."""
    scripts = ScriptDirectory.from_config(alembic_config())
    return [script.revision for script in scripts.walk_revisions()]


def stored_version(connection: Connection) -> str | None:
    return MigrationContext.configure(connection).get_current_revision()


def refuse_newer(version: str | None, holder: str = "database") -> None:
    if version is not None and version not in known_versions():
        raise BearinglifeError(
            f"The {holder} has schema {version}, which is newer than this release knows "
            f"({known_versions()[0]}). Upgrade bearinglife.",
            code="schema_too_new",
        )


def require_current(connection: Connection) -> None:
    version = stored_version(connection)
    refuse_newer(version)
    if version != known_versions()[0]:
        raise BearinglifeError(
            "The database is not at this release's schema. Run `bearinglife migrate`.",
            code="schema_too_old",
        )


def upgrade(connection: Connection, version: str) -> None:
    """Upgrade inside the caller's transaction, so that a failure changes nothing."""
    require_fit(connection)
    lock(connection, "migration")
    refuse_newer(stored_version(connection))
    command.upgrade(alembic_config(connection), version)


def migrate(connection: Connection) -> None:
    require_fit(connection)
    lock(connection, "migration")
    if stored_version(connection) != known_versions()[0]:
        upgrade(connection, "head")
        restart_split_jobs(connection)
    add_built_in_models(connection)

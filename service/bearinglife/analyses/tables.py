"""The table of analyses."""

from sqlalchemy import (
    Column,
    Index,
    Table,
    Text,
)

from bearinglife.db.tables import DOCUMENT, created_at, link, metadata, required

analyses = Table(
    "analyses",
    metadata,
    # An analysis has the id of the job that made it.
    link("id", "jobs", primary_key=True, autoincrement=False),
    required("kind", Text),
    Column("label", Text),
    required("result", DOCUMENT),
    required("engine_version", Text),
    created_at(),
    Index(None, "kind", "id"),
)

"""The tables of issued reports and of the lab's letterhead."""

from sqlalchemy import Column, Integer, LargeBinary, Table, Text

from bearinglife.db.tables import KEY, created_at, id_column, link, metadata, required

# The newest row counts.
letterheads = Table(
    "letterheads",
    metadata,
    id_column(),
    Column("name", Text),
    Column("address", Text),
    Column("logo", LargeBinary),
    created_at(),
    required("author", Text),
)

reports = Table(
    "reports",
    metadata,
    id_column(),
    required("number", Text, unique=True),
    required("title", Text),
    Column("customer", Text),
    Column("campaign", KEY, index=True),
    Column("revision", Integer),
    link("ranking", "rankings", nullable=True),
    link("analysis", "analyses", nullable=True),
    required("content", LargeBinary),
    required("sha256", Text),
    created_at(),
    required("author", Text),
)

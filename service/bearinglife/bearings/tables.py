"""The tables of stored bearings and their revisions."""

from sqlalchemy import Integer, Table, Text, UniqueConstraint
from sqlalchemy.dialects.postgresql import JSONB

from bearinglife.db.tables import KEY, created_at, id_column, link, metadata, required

bearings = Table(
    "bearings",
    metadata,
    id_column(),
    required("key", KEY, unique=True),
    required("revision", Integer),
    # The words of the newest revision.
    required("search_text", KEY),
    created_at(),
)


bearing_revisions = Table(
    "bearing_revisions",
    metadata,
    id_column(),
    link("bearing_id", "bearings"),
    required("revision", Integer),
    created_at(),
    required("author", Text),
    required("reason", Text),
    # The fields of the bearing but its key, where they differ from their defaults.
    required("content", JSONB),
    UniqueConstraint("bearing_id", "revision"),
)

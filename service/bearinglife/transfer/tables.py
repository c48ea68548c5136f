"""The table of remembered mappings."""

from sqlalchemy import Column, Table, Text

from bearinglife.db.tables import DOCUMENT, MOMENT, created_at, id_column, metadata, required

# The newest row for a set of headers counts, unless it is forgotten.
mappings = Table(
    "mappings",
    metadata,
    id_column(),
    required("headers_digest", Text, index=True),
    required("headers", DOCUMENT),
    required("options", DOCUMENT),
    created_at(),
    required("author", Text),
    Column("forgotten_at", MOMENT),
)

"""The table of attachments. The files are in it, so that one backup holds everything."""

from sqlalchemy import Column, Integer, LargeBinary, Table, Text

from bearinglife.db.tables import MOMENT, created_at, id_column, link, metadata, required

attachments = Table(
    "attachments",
    metadata,
    id_column(),
    link("campaign_id", "campaigns", index=True),
    Column("specimen", Text),
    required("filename", Text),
    Column("caption", Text),
    required("media_type", Text),
    required("size", Integer),
    required("sha256", Text),
    created_at(),
    required("author", Text),
    Column("removed_at", MOMENT),
    required("content", LargeBinary),
    # Of a picture: a small, upright JPEG for pages and reports, and its size in pixels.
    Column("preview", LargeBinary),
    Column("preview_width", Integer),
    Column("preview_height", Integer),
)

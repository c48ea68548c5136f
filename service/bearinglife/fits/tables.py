"""The table of fits."""

from sqlalchemy import (
    Boolean,
    CheckConstraint,
    Column,
    Double,
    Table,
    Text,
    UniqueConstraint,
)

from bearinglife.db.tables import (
    DOCUMENT,
    created_at,
    id_column,
    link,
    metadata,
    required,
)

fits = Table(
    "fits",
    metadata,
    id_column(),
    link("revision_id", "revisions"),
    required("options", DOCUMENT),
    required("options_digest", Text),
    required("engine_version", Text),
    created_at(),
    Column("result", DOCUMENT),
    Column("error", Text),
    Column("error_code", Text),
    Column("message_parts", DOCUMENT),
    # What scores need, for default fits only.
    Column("exact", Boolean),
    Column("l10_10", Double),
    Column("l10_50", Double),
    Column("l10_90", Double),
    Column("shape_50", Double),
    Column("shape_90", Double),
    Column("ceiling", Double),
    Column("best_l10", Double),
    Column("expected_ecl", Double),
    UniqueConstraint("revision_id", "options_digest", "engine_version"),
    CheckConstraint("(result IS NULL) <> (error IS NULL)", name="result_or_error"),
)

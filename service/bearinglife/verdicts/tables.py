"""The tables of verdicts, and of the boundaries that they share."""

from sqlalchemy import Boolean, Double, Table, Text, UniqueConstraint

from bearinglife.db.tables import DOCUMENT, created_at, id_column, link, metadata, required

verdicts = Table(
    "verdicts",
    metadata,
    id_column(),
    link("revision_id", "revisions"),
    # A model's life can change without a new revision.
    required("required_l10", Double),
    required("engine_version", Text),
    created_at(),
    required("result", DOCUMENT),
    UniqueConstraint("revision_id", "required_l10", "engine_version"),
)


boundaries = Table(
    "boundaries",
    metadata,
    required("plan_digest", Text, primary_key=True),
    required("engine_version", Text, primary_key=True),
    required("plan", DOCUMENT),
    required("met", Double),
    required("not_met", Double),
    required("exact", Boolean),
)

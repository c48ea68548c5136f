"""The tables of life models and their supplied predictions."""

from sqlalchemy import (
    Boolean,
    Column,
    Double,
    Index,
    Table,
    Text,
)
from sqlalchemy.dialects.postgresql import JSONB

from bearinglife.db.tables import (
    KEY,
    above_zero,
    created_at,
    id_column,
    link,
    metadata,
    required,
)

models = Table(
    "models",
    metadata,
    id_column(),
    required("key", KEY, unique=True),
    required("kind", Text),
    required("definition", JSONB),
    link("analysis_id", "analyses", nullable=True),
    created_at(),
    required("author", Text),
)


# The campaigns that a model was fitted on.
calibrations = Table(
    "calibrations",
    metadata,
    link("model_id", "models", primary_key=True),
    link("campaign_id", "campaigns", primary_key=True),
    # True for our own recalibrations, which can be repeated without this campaign.
    required("left_out", Boolean),
    Column("left_out_exponent", Double),
)


predictions = Table(
    "predictions",
    metadata,
    id_column(),
    link("campaign_id", "campaigns"),
    link("model_id", "models", index=True),
    required("l10", Double),
    required("life_unit", Text),
    created_at(),
    required("author", Text),
    Index(None, "campaign_id", "model_id", "id"),
    above_zero("l10"),
)

"""The table of scores."""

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
    id_column,
    link,
    metadata,
    required,
)

scores = Table(
    "scores",
    metadata,
    id_column(),
    link("fit_id", "fits"),
    link("model_id", "models"),
    link("prediction_id", "predictions", nullable=True),
    required("left_out", Boolean),
    Column("calculated_l10", Double),
    Column("ecl", Double),
    Column("p1", Double),
    Column("p2", Double),
    # Why the model gives no life for this campaign.
    Column("reason", Text),
    UniqueConstraint("fit_id", "model_id", "prediction_id", postgresql_nulls_not_distinct=True),
    CheckConstraint("ecl BETWEEN 0 AND 100", name="ecl"),
    CheckConstraint("(ecl IS NULL) <> (reason IS NULL)", name="ecl_or_reason"),
)

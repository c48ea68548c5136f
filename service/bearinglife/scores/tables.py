"""The tables of scores, and of the evidence that accuracy reads."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    CheckConstraint,
    Column,
    Double,
    LargeBinary,
    Table,
    Text,
    UniqueConstraint,
)

from bearinglife.db.tables import (
    DOCUMENT,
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


# What a revision says about its true L10, whatever the model. It can be computed again.
evidence = Table(
    "evidence",
    metadata,
    link("revision_id", "revisions", primary_key=True),
    Column("engine_version", Text, primary_key=True),
    required("setting", DOCUMENT),
    Column("failures", BigInteger),
    # The values of a stats.LifeEvidence, as little-endian doubles.
    Column("likelihood", LargeBinary),
    Column("reason", Text),
    CheckConstraint("(likelihood IS NULL) <> (reason IS NULL)", name="likelihood_or_reason"),
)

"""The tables of rankings."""

from sqlalchemy import (
    BigInteger,
    Column,
    Double,
    Index,
    Integer,
    Table,
    Text,
)
from sqlalchemy.dialects.postgresql import ARRAY

from bearinglife.db.tables import (
    DOCUMENT,
    KEY,
    created_at,
    id_column,
    link,
    metadata,
    required,
)

rankings = Table(
    "rankings",
    metadata,
    id_column(),
    link("job_id", "jobs", unique=True),
    Column("label", Text, index=True),
    link("rerun_of", "rankings", nullable=True),
    required("campaigns", Integer),
    Column("best_model", KEY),
    Column("most_accurate_model", KEY),
    required("conclusion", Text),
    required("result", DOCUMENT),
    required("engine_version", Text),
    created_at(),
    Index(None, "created_at"),
)


# One line of a ranking's table: overall where bearing_type is null.
standings = Table(
    "standings",
    metadata,
    id_column(),
    link("ranking_id", "rankings", index=True),
    link("model_id", "models", index=True),
    Column("bearing_type", Text),
    required("campaigns", Integer),
    required("rank", Integer),
    required("mean_ecl", Double),
    required("mean_ecl_interval", ARRAY(Double)),
    Column("accuracy", DOCUMENT),
)


ranked_campaigns = Table(
    "ranked_campaigns",
    metadata,
    link("ranking_id", "rankings", primary_key=True),
    Column("campaign", KEY, primary_key=True),
    required("score_ids", ARRAY(BigInteger)),
)

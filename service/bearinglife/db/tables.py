"""Every table. A change here needs a migration; a test holds the two together."""

from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    CheckConstraint,
    Column,
    Date,
    DateTime,
    Double,
    ForeignKey,
    Identity,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
    func,
    text,
)
from sqlalchemy.dialects.postgresql import ARRAY, JSONB

metadata = MetaData(
    naming_convention={
        "pk": "%(table_name)s_pkey",
        "fk": "%(table_name)s_%(column_0_name)s_fkey",
        "uq": "%(table_name)s_%(column_0_N_name)s_key",
        "ix": "%(table_name)s_%(column_0_N_name)s_idx",
        "ck": "%(table_name)s_%(constraint_name)s_check",
    }
)

# Keys sort by their bytes, so that paging is the same on every server.
_KEY = Text(collation="C")
# Results are json, not jsonb, which would reorder their fields.
_DOCUMENT = JSON(none_as_null=True)
_MOMENT = DateTime(timezone=True)


def _id() -> Column[int]:
    return Column("id", BigInteger, Identity(), primary_key=True)


def _required(name: str, kind: Any, **options: Any) -> Column[Any]:
    return Column(name, kind, nullable=False, **options)


def _link(name: str, target: str, *, nullable: bool = False, **options: Any) -> Column[int]:
    return Column(name, BigInteger, ForeignKey(f"{target}.id"), nullable=nullable, **options)


def _created_at() -> Column[Any]:
    return _required("created_at", _MOMENT, server_default=func.now())


def _above_zero(column: str) -> CheckConstraint:
    # PostgreSQL sorts NaN above infinity, so this refuses both.
    return CheckConstraint(f"{column} > 0 AND {column} < 'Infinity'", name=column)


campaigns = Table(
    "campaigns",
    metadata,
    _id(),
    _required("key", _KEY, unique=True),
    _required("revision", Integer),
    _created_at(),
)

revisions = Table(
    "revisions",
    metadata,
    _id(),
    _link("campaign_id", "campaigns"),
    _required("revision", Integer),
    _created_at(),
    _required("author", Text),
    _required("reason", Text),
    _required("archived", Boolean),
    Column("name", Text),
    _required("bearing_type", Text, index=True),
    Column("material", Text, index=True),
    _required("tags", ARRAY(Text)),
    _required("life_unit", Text),
    Column("tested_on", Date),
    Column("notes", Text),
    Column("design", Text),
    Column("group_size", Integer),
    _required("conditions", JSONB),
    Column("summary", JSONB(none_as_null=True)),
    _required("tested", BigInteger),
    _required("failures", BigInteger),
    _required("observation_rows", Integer),
    _required("observations_digest", Text),
    # Set where a revision keeps the observations of an earlier one.
    _link("observations_from", "revisions", nullable=True),
    UniqueConstraint("campaign_id", "revision"),
    Index(None, "tags", postgresql_using="gin"),
    CheckConstraint("failures BETWEEN 0 AND tested", name="failures"),
    CheckConstraint("summary IS NULL OR observation_rows = 0", name="one_kind_of_data"),
)

observations = Table(
    "observations",
    metadata,
    _link("revision_id", "revisions", primary_key=True),
    Column("position", Integer, primary_key=True),
    _required("life", Double),
    _required("status", Text),
    _required("count", Integer),
    Column("specimen", Text),
    Column("group", Text),
    Column("failure_mode", Text),
    Column("last_good", Double),
    Column("note", Text),
    CheckConstraint("life >= 0 AND life < 'Infinity'", name="life"),
    CheckConstraint("status = 'suspension' OR (status = 'failure' AND life > 0)", name="status"),
    CheckConstraint("count > 0", name="count"),
    CheckConstraint("last_good BETWEEN 0 AND life", name="last_good"),
)

models = Table(
    "models",
    metadata,
    _id(),
    _required("key", _KEY, unique=True),
    _required("kind", Text),
    _required("definition", JSONB),
    _link("analysis_id", "analyses", nullable=True),
    _created_at(),
    _required("author", Text),
)

# The campaigns that a model was fitted on.
calibrations = Table(
    "calibrations",
    metadata,
    _link("model_id", "models", primary_key=True),
    _link("campaign_id", "campaigns", primary_key=True),
    # True for our own recalibrations, which can be repeated without this campaign.
    _required("left_out", Boolean),
    Column("left_out_exponent", Double),
)

predictions = Table(
    "predictions",
    metadata,
    _id(),
    _link("campaign_id", "campaigns"),
    _link("model_id", "models", index=True),
    _required("l10", Double),
    _required("life_unit", Text),
    _created_at(),
    _required("author", Text),
    Index(None, "campaign_id", "model_id", "id"),
    _above_zero("l10"),
)

fits = Table(
    "fits",
    metadata,
    _id(),
    _link("revision_id", "revisions"),
    _required("options", _DOCUMENT),
    _required("options_digest", Text),
    _required("engine_version", Text),
    _created_at(),
    Column("result", _DOCUMENT),
    Column("error", Text),
    Column("error_code", Text),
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

scores = Table(
    "scores",
    metadata,
    _id(),
    _link("fit_id", "fits"),
    _link("model_id", "models"),
    _link("prediction_id", "predictions", nullable=True),
    _required("left_out", Boolean),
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

jobs = Table(
    "jobs",
    metadata,
    _id(),
    _required("kind", Text),
    _required("state", Text),
    _required("request", _DOCUMENT),
    # The ids of the rows that the job reads, fixed when it was accepted.
    _required("inputs", _DOCUMENT),
    Column("campaign", _KEY),
    _required("parts", Integer, server_default="0"),
    _required("parts_done", Integer, server_default="0"),
    Column("result", _DOCUMENT),
    Column("error", Text),
    Column("error_code", Text),
    _required("author", Text),
    Column("request_id", Text),
    _created_at(),
    Column("started_at", _MOMENT),
    Column("finished_at", _MOMENT),
    Index(None, "state", "id"),
    Index(None, "campaign", "id"),
    CheckConstraint(
        "state IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')", name="state"
    ),
)

# The work that unfinished jobs still hold: step 0 starts a job, its parts follow, and the step
# after the last part finishes it.
job_steps = Table(
    "job_steps",
    metadata,
    _link("job_id", "jobs", primary_key=True),
    Column("number", Integer, primary_key=True),
    _required("state", Text, server_default="queued"),
    _required("queue", Text),
    Column("input", _DOCUMENT),
    Column("output", LargeBinary),
    _required("attempts", Integer, server_default="0"),
    Column("lease", Text),
    Column("lease_expires_at", _MOMENT),
    _required("sent_at", _MOMENT, server_default=text("clock_timestamp()")),
    CheckConstraint("state IN ('queued', 'running', 'done')", name="state"),
)

rankings = Table(
    "rankings",
    metadata,
    _id(),
    _link("job_id", "jobs", unique=True),
    Column("label", Text, index=True),
    _link("rerun_of", "rankings", nullable=True),
    _required("campaigns", Integer),
    Column("best_model", _KEY),
    _required("conclusion", Text),
    _required("result", _DOCUMENT),
    _required("engine_version", Text),
    _created_at(),
    Index(None, "created_at"),
)

# One line of a ranking's table: overall where bearing_type is null.
standings = Table(
    "standings",
    metadata,
    _id(),
    _link("ranking_id", "rankings", index=True),
    _link("model_id", "models", index=True),
    Column("bearing_type", Text),
    _required("campaigns", Integer),
    _required("rank", Integer),
    _required("mean_ecl", Double),
    _required("mean_ecl_interval", ARRAY(Double)),
)

ranked_campaigns = Table(
    "ranked_campaigns",
    metadata,
    _link("ranking_id", "rankings", primary_key=True),
    Column("campaign", _KEY, primary_key=True),
    _required("score_ids", ARRAY(BigInteger)),
)

analyses = Table(
    "analyses",
    metadata,
    # An analysis has the id of the job that made it.
    _link("id", "jobs", primary_key=True, autoincrement=False),
    _required("kind", Text),
    Column("label", Text),
    _required("result", _DOCUMENT),
    _required("engine_version", Text),
    _created_at(),
    Index(None, "kind", "id"),
)

tokens = Table(
    "tokens",
    metadata,
    _id(),
    _required("name", Text),
    _required("role", Text),
    _required("digest", Text, unique=True),
    _created_at(),
    Column("expires_at", _MOMENT),
    Column("revoked_at", _MOMENT),
    CheckConstraint("role IN ('reader', 'writer', 'admin')", name="role"),
)

# Browser sessions, and the links that can each start one.
sign_ins = Table(
    "sign_ins",
    metadata,
    Column("digest", Text, primary_key=True),
    _link("token_id", "tokens"),
    _required("is_link", Boolean),
    _required("expires_at", _MOMENT),
)

audit = Table(
    "audit",
    metadata,
    _id(),
    _created_at(),
    _required("author", Text),
    _link("token_id", "tokens", nullable=True),
    _required("action", Text),
    _required("target", Text),
    Column("detail", Text),
    Column("request_id", Text),
    Index(None, "target", "id"),
)

idempotency_keys = Table(
    "idempotency_keys",
    metadata,
    _link("token_id", "tokens", primary_key=True),
    Column("key", Text, primary_key=True),
    _required("request_digest", Text),
    Column("status", Integer),
    Column("headers", _DOCUMENT),
    Column("body", LargeBinary),
    _created_at(),
    Index(None, "created_at"),
)

workers = Table(
    "workers",
    metadata,
    Column("name", Text, primary_key=True),
    _required("processes", Integer),
    _required("seen_at", _MOMENT),
)

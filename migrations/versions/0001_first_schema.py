"""First schema."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "campaigns",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("key", sa.Text(collation="C"), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("campaigns_pkey")),
        sa.UniqueConstraint("key", name=op.f("campaigns_key_key")),
    )
    op.create_table(
        "jobs",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("request", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("inputs", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("campaign", sa.Text(collation="C"), nullable=True),
        sa.Column("parts", sa.Integer(), server_default="0", nullable=False),
        sa.Column("parts_done", sa.Integer(), server_default="0", nullable=False),
        sa.Column("result", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.Column("error_code", sa.Text(), nullable=True),
        sa.Column("author", sa.Text(), nullable=False),
        sa.Column("request_id", sa.Text(), nullable=True),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("started_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("finished_at", sa.DateTime(timezone=True), nullable=True),
        sa.CheckConstraint(
            "state IN ('queued', 'running', 'succeeded', 'failed', 'cancelled')",
            name=op.f("jobs_state_check"),
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("jobs_pkey")),
    )
    op.create_index(op.f("jobs_campaign_id_idx"), "jobs", ["campaign", "id"], unique=False)
    op.create_index(op.f("jobs_state_id_idx"), "jobs", ["state", "id"], unique=False)
    op.create_table(
        "tokens",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("revoked_at", sa.DateTime(timezone=True), nullable=True),
        sa.CheckConstraint("role IN ('reader', 'writer', 'admin')", name=op.f("tokens_role_check")),
        sa.PrimaryKeyConstraint("id", name=op.f("tokens_pkey")),
        sa.UniqueConstraint("digest", name=op.f("tokens_digest_key")),
    )
    op.create_table(
        "workers",
        sa.Column("name", sa.Text(), nullable=False),
        sa.Column("processes", sa.Integer(), nullable=False),
        sa.Column("seen_at", sa.DateTime(timezone=True), nullable=False),
        sa.PrimaryKeyConstraint("name", name=op.f("workers_pkey")),
    )
    op.create_table(
        "analyses",
        sa.Column("id", sa.BigInteger(), autoincrement=False, nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=True),
        sa.Column("result", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("engine_version", sa.Text(), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.ForeignKeyConstraint(["id"], ["jobs.id"], name=op.f("analyses_id_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("analyses_pkey")),
    )
    op.create_index(op.f("analyses_kind_id_idx"), "analyses", ["kind", "id"], unique=False)
    op.create_table(
        "audit",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("author", sa.Text(), nullable=False),
        sa.Column("token_id", sa.BigInteger(), nullable=True),
        sa.Column("action", sa.Text(), nullable=False),
        sa.Column("target", sa.Text(), nullable=False),
        sa.Column("detail", sa.Text(), nullable=True),
        sa.Column("request_id", sa.Text(), nullable=True),
        sa.ForeignKeyConstraint(["token_id"], ["tokens.id"], name=op.f("audit_token_id_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("audit_pkey")),
    )
    op.create_index(op.f("audit_target_id_idx"), "audit", ["target", "id"], unique=False)
    op.create_table(
        "idempotency_keys",
        sa.Column("token_id", sa.BigInteger(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("request_digest", sa.Text(), nullable=False),
        sa.Column("status", sa.Integer(), nullable=True),
        sa.Column("headers", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("body", sa.LargeBinary(), nullable=True),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.ForeignKeyConstraint(
            ["token_id"], ["tokens.id"], name=op.f("idempotency_keys_token_id_fkey")
        ),
        sa.PrimaryKeyConstraint("token_id", "key", name=op.f("idempotency_keys_pkey")),
    )
    op.create_index(
        op.f("idempotency_keys_created_at_idx"), "idempotency_keys", ["created_at"], unique=False
    )
    op.create_table(
        "job_steps",
        sa.Column("job_id", sa.BigInteger(), nullable=False),
        sa.Column("number", sa.Integer(), nullable=False),
        sa.Column("state", sa.Text(), server_default="queued", nullable=False),
        sa.Column("queue", sa.Text(), nullable=False),
        sa.Column("input", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("output", sa.LargeBinary(), nullable=True),
        sa.Column("attempts", sa.Integer(), server_default="0", nullable=False),
        sa.Column("lease", sa.Text(), nullable=True),
        sa.Column("lease_expires_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column(
            "sent_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("clock_timestamp()"),
            nullable=False,
        ),
        sa.CheckConstraint(
            "state IN ('queued', 'running', 'done')", name=op.f("job_steps_state_check")
        ),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name=op.f("job_steps_job_id_fkey")),
        sa.PrimaryKeyConstraint("job_id", "number", name=op.f("job_steps_pkey")),
    )
    op.create_table(
        "rankings",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("job_id", sa.BigInteger(), nullable=False),
        sa.Column("label", sa.Text(), nullable=True),
        sa.Column("rerun_of", sa.BigInteger(), nullable=True),
        sa.Column("campaigns", sa.Integer(), nullable=False),
        sa.Column("best_model", sa.Text(collation="C"), nullable=True),
        sa.Column("conclusion", sa.Text(), nullable=False),
        sa.Column("result", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("engine_version", sa.Text(), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name=op.f("rankings_job_id_fkey")),
        sa.ForeignKeyConstraint(["rerun_of"], ["rankings.id"], name=op.f("rankings_rerun_of_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("rankings_pkey")),
        sa.UniqueConstraint("job_id", name=op.f("rankings_job_id_key")),
    )
    op.create_index(op.f("rankings_created_at_idx"), "rankings", ["created_at"], unique=False)
    op.create_index(op.f("rankings_label_idx"), "rankings", ["label"], unique=False)
    op.create_table(
        "revisions",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("campaign_id", sa.BigInteger(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("author", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("archived", sa.Boolean(), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("bearing_type", sa.Text(), nullable=False),
        sa.Column("material", sa.Text(), nullable=True),
        sa.Column("tags", postgresql.ARRAY(sa.Text()), nullable=False),
        sa.Column("life_unit", sa.Text(), nullable=False),
        sa.Column("tested_on", sa.Date(), nullable=True),
        sa.Column("notes", sa.Text(), nullable=True),
        sa.Column("design", sa.Text(), nullable=True),
        sa.Column("group_size", sa.Integer(), nullable=True),
        sa.Column("conditions", postgresql.JSONB(astext_type=sa.Text()), nullable=False),
        sa.Column(
            "summary", postgresql.JSONB(none_as_null=True, astext_type=sa.Text()), nullable=True
        ),
        sa.Column("tested", sa.BigInteger(), nullable=False),
        sa.Column("failures", sa.BigInteger(), nullable=False),
        sa.Column("observation_rows", sa.Integer(), nullable=False),
        sa.Column("observations_digest", sa.Text(), nullable=False),
        sa.Column("observations_from", sa.BigInteger(), nullable=True),
        sa.CheckConstraint("failures BETWEEN 0 AND tested", name=op.f("revisions_failures_check")),
        sa.CheckConstraint(
            "summary IS NULL OR observation_rows = 0", name=op.f("revisions_one_kind_of_data_check")
        ),
        sa.ForeignKeyConstraint(
            ["campaign_id"], ["campaigns.id"], name=op.f("revisions_campaign_id_fkey")
        ),
        sa.ForeignKeyConstraint(
            ["observations_from"], ["revisions.id"], name=op.f("revisions_observations_from_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("revisions_pkey")),
        sa.UniqueConstraint(
            "campaign_id", "revision", name=op.f("revisions_campaign_id_revision_key")
        ),
    )
    op.create_index(op.f("revisions_bearing_type_idx"), "revisions", ["bearing_type"], unique=False)
    op.create_index(op.f("revisions_material_idx"), "revisions", ["material"], unique=False)
    op.create_index(
        op.f("revisions_tags_idx"), "revisions", ["tags"], unique=False, postgresql_using="gin"
    )
    op.create_table(
        "sign_ins",
        sa.Column("digest", sa.Text(), nullable=False),
        sa.Column("token_id", sa.BigInteger(), nullable=False),
        sa.Column("is_link", sa.Boolean(), nullable=False),
        sa.Column("expires_at", sa.DateTime(timezone=True), nullable=False),
        sa.ForeignKeyConstraint(["token_id"], ["tokens.id"], name=op.f("sign_ins_token_id_fkey")),
        sa.PrimaryKeyConstraint("digest", name=op.f("sign_ins_pkey")),
    )
    op.create_table(
        "fits",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("revision_id", sa.BigInteger(), nullable=False),
        sa.Column("options", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("options_digest", sa.Text(), nullable=False),
        sa.Column("engine_version", sa.Text(), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("result", sa.JSON(none_as_null=True), nullable=True),
        sa.Column("error", sa.Text(), nullable=True),
        sa.Column("error_code", sa.Text(), nullable=True),
        sa.Column("exact", sa.Boolean(), nullable=True),
        sa.Column("l10_10", sa.Double(), nullable=True),
        sa.Column("l10_50", sa.Double(), nullable=True),
        sa.Column("l10_90", sa.Double(), nullable=True),
        sa.Column("shape_50", sa.Double(), nullable=True),
        sa.Column("shape_90", sa.Double(), nullable=True),
        sa.Column("ceiling", sa.Double(), nullable=True),
        sa.Column("best_l10", sa.Double(), nullable=True),
        sa.Column("expected_ecl", sa.Double(), nullable=True),
        sa.CheckConstraint(
            "(result IS NULL) <> (error IS NULL)", name=op.f("fits_result_or_error_check")
        ),
        sa.ForeignKeyConstraint(
            ["revision_id"], ["revisions.id"], name=op.f("fits_revision_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("fits_pkey")),
        sa.UniqueConstraint(
            "revision_id",
            "options_digest",
            "engine_version",
            name=op.f("fits_revision_id_options_digest_engine_version_key"),
        ),
    )
    op.create_table(
        "models",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("key", sa.Text(collation="C"), nullable=False),
        sa.Column("kind", sa.Text(), nullable=False),
        sa.Column("definition", postgresql.JSONB(astext_type=sa.Text()), nullable=False),
        sa.Column("analysis_id", sa.BigInteger(), nullable=True),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("author", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["analysis_id"], ["analyses.id"], name=op.f("models_analysis_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("models_pkey")),
        sa.UniqueConstraint("key", name=op.f("models_key_key")),
    )
    op.create_table(
        "observations",
        sa.Column("revision_id", sa.BigInteger(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        sa.Column("life", sa.Double(), nullable=False),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("count", sa.Integer(), nullable=False),
        sa.Column("specimen", sa.Text(), nullable=True),
        sa.Column("group", sa.Text(), nullable=True),
        sa.Column("failure_mode", sa.Text(), nullable=True),
        sa.Column("last_good", sa.Double(), nullable=True),
        sa.Column("note", sa.Text(), nullable=True),
        sa.CheckConstraint("life >= 0 AND life < 'Infinity'", name=op.f("observations_life_check")),
        sa.CheckConstraint(
            "status = 'suspension' OR (status = 'failure' AND life > 0)",
            name=op.f("observations_status_check"),
        ),
        sa.CheckConstraint("count > 0", name=op.f("observations_count_check")),
        sa.CheckConstraint(
            "last_good BETWEEN 0 AND life", name=op.f("observations_last_good_check")
        ),
        sa.ForeignKeyConstraint(
            ["revision_id"], ["revisions.id"], name=op.f("observations_revision_id_fkey")
        ),
        sa.PrimaryKeyConstraint("revision_id", "position", name=op.f("observations_pkey")),
    )
    op.create_table(
        "ranked_campaigns",
        sa.Column("ranking_id", sa.BigInteger(), nullable=False),
        sa.Column("campaign", sa.Text(collation="C"), nullable=False),
        sa.Column("score_ids", postgresql.ARRAY(sa.BigInteger()), nullable=False),
        sa.ForeignKeyConstraint(
            ["ranking_id"], ["rankings.id"], name=op.f("ranked_campaigns_ranking_id_fkey")
        ),
        sa.PrimaryKeyConstraint("ranking_id", "campaign", name=op.f("ranked_campaigns_pkey")),
    )
    op.create_table(
        "calibrations",
        sa.Column("model_id", sa.BigInteger(), nullable=False),
        sa.Column("campaign_id", sa.BigInteger(), nullable=False),
        sa.Column("left_out", sa.Boolean(), nullable=False),
        sa.Column("left_out_exponent", sa.Double(), nullable=True),
        sa.ForeignKeyConstraint(
            ["campaign_id"], ["campaigns.id"], name=op.f("calibrations_campaign_id_fkey")
        ),
        sa.ForeignKeyConstraint(
            ["model_id"], ["models.id"], name=op.f("calibrations_model_id_fkey")
        ),
        sa.PrimaryKeyConstraint("model_id", "campaign_id", name=op.f("calibrations_pkey")),
    )
    op.create_table(
        "predictions",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("campaign_id", sa.BigInteger(), nullable=False),
        sa.Column("model_id", sa.BigInteger(), nullable=False),
        sa.Column("l10", sa.Double(), nullable=False),
        sa.Column("life_unit", sa.Text(), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("author", sa.Text(), nullable=False),
        sa.CheckConstraint("l10 > 0 AND l10 < 'Infinity'", name=op.f("predictions_l10_check")),
        sa.ForeignKeyConstraint(
            ["campaign_id"], ["campaigns.id"], name=op.f("predictions_campaign_id_fkey")
        ),
        sa.ForeignKeyConstraint(
            ["model_id"], ["models.id"], name=op.f("predictions_model_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("predictions_pkey")),
    )
    op.create_index(
        op.f("predictions_campaign_id_model_id_id_idx"),
        "predictions",
        ["campaign_id", "model_id", "id"],
        unique=False,
    )
    op.create_index(op.f("predictions_model_id_idx"), "predictions", ["model_id"], unique=False)
    op.create_table(
        "standings",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("ranking_id", sa.BigInteger(), nullable=False),
        sa.Column("model_id", sa.BigInteger(), nullable=False),
        sa.Column("bearing_type", sa.Text(), nullable=True),
        sa.Column("campaigns", sa.Integer(), nullable=False),
        sa.Column("rank", sa.Integer(), nullable=False),
        sa.Column("mean_ecl", sa.Double(), nullable=False),
        sa.Column("mean_ecl_interval", postgresql.ARRAY(sa.Double()), nullable=False),
        sa.ForeignKeyConstraint(["model_id"], ["models.id"], name=op.f("standings_model_id_fkey")),
        sa.ForeignKeyConstraint(
            ["ranking_id"], ["rankings.id"], name=op.f("standings_ranking_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("standings_pkey")),
    )
    op.create_index(op.f("standings_model_id_idx"), "standings", ["model_id"], unique=False)
    op.create_index(op.f("standings_ranking_id_idx"), "standings", ["ranking_id"], unique=False)
    op.create_table(
        "scores",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("fit_id", sa.BigInteger(), nullable=False),
        sa.Column("model_id", sa.BigInteger(), nullable=False),
        sa.Column("prediction_id", sa.BigInteger(), nullable=True),
        sa.Column("left_out", sa.Boolean(), nullable=False),
        sa.Column("calculated_l10", sa.Double(), nullable=True),
        sa.Column("ecl", sa.Double(), nullable=True),
        sa.Column("p1", sa.Double(), nullable=True),
        sa.Column("p2", sa.Double(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.CheckConstraint(
            "(ecl IS NULL) <> (reason IS NULL)", name=op.f("scores_ecl_or_reason_check")
        ),
        sa.CheckConstraint("ecl BETWEEN 0 AND 100", name=op.f("scores_ecl_check")),
        sa.ForeignKeyConstraint(["fit_id"], ["fits.id"], name=op.f("scores_fit_id_fkey")),
        sa.ForeignKeyConstraint(["model_id"], ["models.id"], name=op.f("scores_model_id_fkey")),
        sa.ForeignKeyConstraint(
            ["prediction_id"], ["predictions.id"], name=op.f("scores_prediction_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("scores_pkey")),
        sa.UniqueConstraint(
            "fit_id",
            "model_id",
            "prediction_id",
            name=op.f("scores_fit_id_model_id_prediction_id_key"),
            postgresql_nulls_not_distinct=True,
        ),
    )
    # Trying to compress simulated numbers costs as much as simulating them.
    op.execute("ALTER TABLE job_steps ALTER COLUMN output SET STORAGE EXTERNAL")

"""Bearings, verdicts, attachments, reports, mappings, and the evidence for accuracy."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy.dialects import postgresql

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    op.create_table(
        "bearings",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("key", sa.Text(collation="C"), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column("search_text", sa.Text(collation="C"), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("bearings_pkey")),
        sa.UniqueConstraint("key", name=op.f("bearings_key_key")),
    )
    op.create_table(
        "boundaries",
        sa.Column("plan_digest", sa.Text(), nullable=False),
        sa.Column("engine_version", sa.Text(), nullable=False),
        sa.Column("plan", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("met", sa.Double(), nullable=False),
        sa.Column("not_met", sa.Double(), nullable=False),
        sa.Column("exact", sa.Boolean(), nullable=False),
        sa.PrimaryKeyConstraint("plan_digest", "engine_version", name=op.f("boundaries_pkey")),
    )
    op.create_table(
        "letterheads",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("name", sa.Text(), nullable=True),
        sa.Column("address", sa.Text(), nullable=True),
        sa.Column("logo", sa.LargeBinary(), nullable=True),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("author", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("id", name=op.f("letterheads_pkey")),
    )
    op.create_table(
        "mappings",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("headers_digest", sa.Text(), nullable=False),
        sa.Column("headers", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("options", sa.JSON(none_as_null=True), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("author", sa.Text(), nullable=False),
        sa.Column("forgotten_at", sa.DateTime(timezone=True), nullable=True),
        sa.PrimaryKeyConstraint("id", name=op.f("mappings_pkey")),
    )
    op.create_index(
        op.f("mappings_headers_digest_idx"), "mappings", ["headers_digest"], unique=False
    )
    op.create_table(
        "attachments",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("campaign_id", sa.BigInteger(), nullable=False),
        sa.Column("specimen", sa.Text(), nullable=True),
        sa.Column("filename", sa.Text(), nullable=False),
        sa.Column("caption", sa.Text(), nullable=True),
        sa.Column("media_type", sa.Text(), nullable=False),
        sa.Column("size", sa.Integer(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("author", sa.Text(), nullable=False),
        sa.Column("removed_at", sa.DateTime(timezone=True), nullable=True),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.Column("preview", sa.LargeBinary(), nullable=True),
        sa.Column("preview_width", sa.Integer(), nullable=True),
        sa.Column("preview_height", sa.Integer(), nullable=True),
        sa.ForeignKeyConstraint(
            ["campaign_id"], ["campaigns.id"], name=op.f("attachments_campaign_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("attachments_pkey")),
    )
    op.create_index(
        op.f("attachments_campaign_id_idx"), "attachments", ["campaign_id"], unique=False
    )
    op.create_table(
        "bearing_revisions",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("bearing_id", sa.BigInteger(), nullable=False),
        sa.Column("revision", sa.Integer(), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("author", sa.Text(), nullable=False),
        sa.Column("reason", sa.Text(), nullable=False),
        sa.Column("content", postgresql.JSONB(astext_type=sa.Text()), nullable=False),
        sa.ForeignKeyConstraint(
            ["bearing_id"], ["bearings.id"], name=op.f("bearing_revisions_bearing_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("bearing_revisions_pkey")),
        sa.UniqueConstraint(
            "bearing_id", "revision", name=op.f("bearing_revisions_bearing_id_revision_key")
        ),
    )
    op.create_table(
        "evidence",
        sa.Column("revision_id", sa.BigInteger(), nullable=False),
        sa.Column("engine_version", sa.Text(), nullable=False),
        sa.Column("setting", sa.JSON(none_as_null=True), nullable=False),
        sa.Column("failures", sa.BigInteger(), nullable=True),
        sa.Column("likelihood", sa.LargeBinary(), nullable=True),
        sa.Column("reason", sa.Text(), nullable=True),
        sa.CheckConstraint(
            "(likelihood IS NULL) <> (reason IS NULL)",
            name=op.f("evidence_likelihood_or_reason_check"),
        ),
        sa.ForeignKeyConstraint(
            ["revision_id"], ["revisions.id"], name=op.f("evidence_revision_id_fkey")
        ),
        sa.PrimaryKeyConstraint("revision_id", "engine_version", name=op.f("evidence_pkey")),
    )
    op.create_table(
        "reports",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("number", sa.Text(), nullable=False),
        sa.Column("title", sa.Text(), nullable=False),
        sa.Column("customer", sa.Text(), nullable=True),
        sa.Column("campaign", sa.Text(collation="C"), nullable=True),
        sa.Column("revision", sa.Integer(), nullable=True),
        sa.Column("ranking", sa.BigInteger(), nullable=True),
        sa.Column("analysis", sa.BigInteger(), nullable=True),
        sa.Column("content", sa.LargeBinary(), nullable=False),
        sa.Column("sha256", sa.Text(), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("author", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["analysis"], ["analyses.id"], name=op.f("reports_analysis_fkey")),
        sa.ForeignKeyConstraint(["ranking"], ["rankings.id"], name=op.f("reports_ranking_fkey")),
        sa.PrimaryKeyConstraint("id", name=op.f("reports_pkey")),
        sa.UniqueConstraint("number", name=op.f("reports_number_key")),
    )
    op.create_index(op.f("reports_campaign_idx"), "reports", ["campaign"], unique=False)
    op.create_table(
        "verdicts",
        sa.Column("id", sa.BigInteger(), sa.Identity(always=False), nullable=False),
        sa.Column("revision_id", sa.BigInteger(), nullable=False),
        sa.Column("required_l10", sa.Double(), nullable=False),
        sa.Column("engine_version", sa.Text(), nullable=False),
        sa.Column(
            "created_at",
            sa.DateTime(timezone=True),
            server_default=sa.text("now()"),
            nullable=False,
        ),
        sa.Column("result", sa.JSON(none_as_null=True), nullable=False),
        sa.ForeignKeyConstraint(
            ["revision_id"], ["revisions.id"], name=op.f("verdicts_revision_id_fkey")
        ),
        sa.PrimaryKeyConstraint("id", name=op.f("verdicts_pkey")),
        sa.UniqueConstraint(
            "revision_id",
            "required_l10",
            "engine_version",
            name=op.f("verdicts_revision_id_required_l10_engine_version_key"),
        ),
    )
    op.add_column("campaigns", sa.Column("search_text", sa.Text(collation="C"), nullable=True))
    op.add_column("campaigns", sa.Column("bearing", sa.Text(collation="C"), nullable=True))
    op.create_index(op.f("campaigns_bearing_idx"), "campaigns", ["bearing"], unique=False)
    op.add_column("fits", sa.Column("message_parts", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("jobs", sa.Column("message_parts", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("observations", sa.Column("details", sa.JSON(none_as_null=True), nullable=True))
    op.create_index(
        op.f("observations_revision_id_failure_mode_idx"),
        "observations",
        ["revision_id", "failure_mode"],
        unique=False,
        postgresql_where=sa.text("failure_mode IS NOT NULL"),
    )
    op.add_column(
        "rankings", sa.Column("most_accurate_model", sa.Text(collation="C"), nullable=True)
    )
    op.add_column("revisions", sa.Column("bearing", sa.Text(collation="C"), nullable=True))
    op.add_column("revisions", sa.Column("bearing_revision", sa.Integer(), nullable=True))
    op.add_column(
        "revisions",
        sa.Column(
            "bearing_conditions",
            postgresql.JSONB(astext_type=sa.Text()),
            server_default="{}",
            nullable=False,
        ),
    )
    op.add_column(
        "revisions",
        sa.Column(
            "details", postgresql.JSONB(astext_type=sa.Text()), server_default="{}", nullable=False
        ),
    )
    op.add_column(
        "revisions", sa.Column("running_units", sa.BigInteger(), server_default="0", nullable=False)
    )
    op.add_column("standings", sa.Column("accuracy", sa.JSON(none_as_null=True), nullable=True))
    op.add_column("workers", sa.Column("sees_stuck_work", sa.Boolean(), nullable=True))

"""The tables of campaigns, their revisions and their observations."""

from sqlalchemy import (
    BigInteger,
    Boolean,
    CheckConstraint,
    Column,
    Date,
    Double,
    Index,
    Integer,
    Table,
    Text,
    UniqueConstraint,
    text,
)
from sqlalchemy.dialects.postgresql import ARRAY, JSONB

from bearinglife.db.tables import (
    DOCUMENT,
    KEY,
    created_at,
    id_column,
    link,
    metadata,
    required,
)

campaigns = Table(
    "campaigns",
    metadata,
    id_column(),
    required("key", KEY, unique=True),
    required("revision", Integer),
    created_at(),
    # Of the newest revision, so that a search reads only this small table. The first release
    # left both null.
    Column("search_text", KEY),
    Column("bearing", KEY),
    Index(None, "bearing"),
)


revisions = Table(
    "revisions",
    metadata,
    id_column(),
    link("campaign_id", "campaigns"),
    required("revision", Integer),
    created_at(),
    required("author", Text),
    required("reason", Text),
    required("archived", Boolean),
    Column("name", Text),
    required("bearing_type", Text, index=True),
    Column("material", Text, index=True),
    required("tags", ARRAY(Text)),
    required("life_unit", Text),
    Column("tested_on", Date),
    Column("notes", Text),
    Column("design", Text),
    Column("group_size", Integer),
    required("conditions", JSONB),
    # The stored bearing, the revision of it that was read, and the conditions taken from that.
    Column("bearing", KEY),
    Column("bearing_revision", Integer),
    required("bearing_conditions", JSONB, server_default="{}"),
    Column("summary", JSONB(none_as_null=True)),
    # The fields that have no column of their own, where they differ from their defaults.
    required("details", JSONB, server_default="{}"),
    required("tested", BigInteger),
    required("failures", BigInteger),
    required("running_units", BigInteger, server_default="0"),
    required("observation_rows", Integer),
    required("observations_digest", Text),
    # Set where a revision keeps the observations of an earlier one.
    link("observations_from", "revisions", nullable=True),
    UniqueConstraint("campaign_id", "revision"),
    Index(None, "tags", postgresql_using="gin"),
    CheckConstraint("failures BETWEEN 0 AND tested", name="failures"),
    CheckConstraint("summary IS NULL OR observation_rows = 0", name="one_kind_of_data"),
)


observations = Table(
    "observations",
    metadata,
    link("revision_id", "revisions", primary_key=True),
    Column("position", Integer, primary_key=True),
    required("life", Double),
    required("status", Text),
    required("count", Integer),
    Column("specimen", Text),
    Column("group", Text),
    Column("failure_mode", Text),
    Column("last_good", Double),
    Column("note", Text),
    Column("details", DOCUMENT),
    Index(None, "revision_id", "failure_mode", postgresql_where=text("failure_mode IS NOT NULL")),
    CheckConstraint("life >= 0 AND life < 'Infinity'", name="life"),
    CheckConstraint("status = 'suspension' OR (status = 'failure' AND life > 0)", name="status"),
    CheckConstraint("count > 0", name="count"),
    CheckConstraint("last_good BETWEEN 0 AND life", name="last_good"),
)

"""The tables of jobs and workers, and the audit trail of every unit of work."""

from sqlalchemy import (
    Boolean,
    CheckConstraint,
    Column,
    Index,
    Integer,
    LargeBinary,
    Table,
    Text,
    text,
)

from bearinglife.db.tables import (
    DOCUMENT,
    KEY,
    MOMENT,
    created_at,
    id_column,
    link,
    metadata,
    required,
)

jobs = Table(
    "jobs",
    metadata,
    id_column(),
    required("kind", Text),
    required("state", Text),
    required("request", DOCUMENT),
    # The ids of the rows that the job reads, fixed when it was accepted.
    required("inputs", DOCUMENT),
    Column("campaign", KEY),
    required("parts", Integer, server_default="0"),
    required("parts_done", Integer, server_default="0"),
    Column("result", DOCUMENT),
    Column("error", Text),
    Column("error_code", Text),
    Column("message_parts", DOCUMENT),
    required("author", Text),
    Column("request_id", Text),
    created_at(),
    Column("started_at", MOMENT),
    Column("finished_at", MOMENT),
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
    link("job_id", "jobs", primary_key=True),
    Column("number", Integer, primary_key=True),
    required("state", Text, server_default="queued"),
    required("queue", Text),
    Column("input", DOCUMENT),
    Column("output", LargeBinary),
    required("attempts", Integer, server_default="0"),
    Column("lease", Text),
    Column("lease_expires_at", MOMENT),
    required("sent_at", MOMENT, server_default=text("clock_timestamp()")),
    CheckConstraint("state IN ('queued', 'running', 'done')", name="state"),
)


audit = Table(
    "audit",
    metadata,
    id_column(),
    created_at(),
    required("author", Text),
    link("token_id", "tokens", nullable=True),
    required("action", Text),
    required("target", Text),
    Column("detail", Text),
    Column("request_id", Text),
    Index(None, "target", "id"),
)


workers = Table(
    "workers",
    metadata,
    Column("name", Text, primary_key=True),
    required("processes", Integer),
    required("seen_at", MOMENT),
    # Whether it sees work, its own or another's, that does not get on.
    Column("sees_stuck_work", Boolean),
)

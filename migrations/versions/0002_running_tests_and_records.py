"""Brings the first schema up to the declared tables."""

from alembic import op
from alembic.autogenerate import produce_migrations
from alembic.migration import MigrationContext
from alembic.operations.ops import ModifyTableOps

from bearinglife.store.tables import metadata

revision = "0002"
down_revision = "0001"


def upgrade() -> None:
    # Follows the declarations until this schema is frozen for its release.
    context = MigrationContext.configure(op.get_bind())
    changes = produce_migrations(context, metadata).upgrade_ops
    for change in changes.ops if changes else ():
        for step in change.ops if isinstance(change, ModifyTableOps) else [change]:
            op.invoke(step)

"""Alembic's entry point. `bearinglife migrate` passes in a connection that holds the lock."""

from alembic import context

from bearinglife.store.tables import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata)
with context.begin_transaction():
    context.run_migrations()

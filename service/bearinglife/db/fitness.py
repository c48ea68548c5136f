"""What the service needs of a database, beyond a connection."""

from sqlalchemy import Connection, text

from bearinglife.errors import BearinglifeError

# Scores rely on UNIQUE NULLS NOT DISTINCT.
_OLDEST_POSTGRESQL = 15
_FACTS = text(
    "SELECT current_setting('server_version_num')::int / 10000 AS version,"
    " current_setting('server_encoding') AS encoding,"
    " current_setting('transaction_read_only')::bool AS is_read_only,"
    " has_database_privilege(current_database(), 'TEMPORARY') AS has_temporary_tables"
)


def unfitness(connection: Connection) -> str | None:
    """Why the service cannot work with this database, if it cannot."""
    facts = connection.execute(_FACTS).one()
    if facts.version < _OLDEST_POSTGRESQL:
        return f"PostgreSQL {_OLDEST_POSTGRESQL} or newer is needed, not {facts.version}."
    if facts.encoding != "UTF8":
        return (
            f"The database's encoding is {facts.encoding}, and UTF8 is needed. Make one with "
            "CREATE DATABASE name ENCODING 'UTF8' TEMPLATE template0; `bearinglife backup` and "
            "`restore` move the data."
        )
    if facts.is_read_only:
        return "The database is read-only: a standby, or default_transaction_read_only is on."
    if not facts.has_temporary_tables:
        return (
            "The database's user lacks the TEMP privilege. Give it with "
            "GRANT TEMP ON DATABASE name TO user."
        )
    return None


def require_fit(connection: Connection) -> None:
    if reason := unfitness(connection):
        raise BearinglifeError(reason, code="unfit_database")

"""Connections, and the few query idioms that every table needs."""

import hashlib
import selectors
from collections.abc import Iterable, Sequence
from typing import Any, TypeAlias, cast

import psycopg
import pydantic_core
from psycopg import sql
from sqlalchemy import (
    BigInteger,
    ColumnElement,
    Connection,
    Engine,
    Integer,
    Row,
    Table,
    any_,
    create_engine,
    event,
    exc,
    func,
    literal,
    make_url,
)
from sqlalchemy.dialects.postgresql import ARRAY
from sqlalchemy.engine import ExceptionContext
from sqlalchemy.types import UserDefinedType

from bearinglife.errors import InputError

Record: TypeAlias = Row[*tuple[Any, ...]]

# The server is away, full, read-only or restarting. COPY raises the driver's errors unwrapped.
UNAVAILABLE = (
    exc.OperationalError,
    exc.InterfaceError,
    exc.TimeoutError,
    psycopg.OperationalError,
    psycopg.InterfaceError,
    psycopg.errors.ReadOnlySqlTransaction,
)

# Windows has no poll, and select cannot take the high descriptors of a busy web process.
_Selector = getattr(selectors, "PollSelector", selectors.SelectSelector)

# Between two statements of a transaction that stores results.
_LONGEST_CALCULATION_SECONDS = 10

# The first number of each of our advisory locks.
_LOCK_FAMILY = 281
_LOCKS = {"migration": 1, "sweep": 2, "new_models": 3}


def connect(url: str, *, silence_seconds: float = 60, name: str = "bearinglife") -> Engine:
    """The server ends a session, and frees its locks, once our host was silent for that long."""
    try:
        address = make_url(url)
    except (exc.ArgumentError, ValueError):
        address = None
    if address is None or address.get_backend_name() not in ("postgresql", "postgres"):
        raise InputError("BEARINGLIFE_DATABASE_URL must look like postgresql://user@host/database.")
    if "@" in (address.host or ""):
        # The driver's error would quote the rest of the password as a host name.
        raise InputError("BEARINGLIFE_DATABASE_URL: write an @ in the password as %40.")
    engine = create_engine(
        address.set(drivername="postgresql+psycopg"),
        execution_options={"silence_seconds": silence_seconds},
        pool_size=8,
        max_overflow=4,
        pool_timeout=10,
        # Parameters may be users' data or digests of tokens, and errors are logged.
        hide_parameters=True,
        json_serializer=to_json,
        json_deserializer=pydantic_core.from_json,
        connect_args={
            "application_name": name,
            "connect_timeout": 5,
            "keepalives_idle": 30,
            "tcp_user_timeout": 60_000,
            "client_encoding": "utf8",
            # A plan made for one id would be kept for a list of 10,000, and the reverse.
            "prepare_threshold": None,
        },
    )
    event.listen(engine, "connect", lambda session, _: _limit_silence(session, silence_seconds))
    event.listen(engine, "checkout", _refuse_closed)
    event.listen(engine, "handle_error", _treat_read_only_as_away)
    return engine


def _limit_silence(session: psycopg.Connection[Any], seconds: float) -> None:
    """A process that freezes, or loses its network, must not hold its locks for ever."""
    seconds = max(seconds, 2)
    probe = max(int(seconds / 6), 1)
    session.execute(
        "SET idle_in_transaction_session_timeout = '10min';"
        f"SET tcp_keepalives_idle = {probe}; SET tcp_keepalives_interval = {probe};"
        f"SET tcp_keepalives_count = 5; SET tcp_user_timeout = {int(1000 * seconds)}"
    )
    session.commit()


def _refuse_closed(session: psycopg.Connection[Any], *_: Any) -> None:
    """An idle session has something to read only once it has ended. That saves a ping."""
    if not session.closed:
        waiting = _Selector()
        waiting.register(session.fileno(), selectors.EVENT_READ)
        if not waiting.select(0):
            return
    raise exc.DisconnectionError


def _treat_read_only_as_away(context: ExceptionContext) -> Exception | None:
    cause = context.original_exception
    if not isinstance(cause, psycopg.errors.ReadOnlySqlTransaction):
        return None
    # A session stays read-only after its database, or the one that took over, is writable.
    context.is_disconnect = True
    return exc.OperationalError(None, None, cause)


def is_read_only_error(error: Exception) -> bool:
    return isinstance(getattr(error, "orig", error), psycopg.errors.ReadOnlySqlTransaction)


def is_out_of_range(error: Exception) -> bool:
    return isinstance(getattr(error, "orig", error), psycopg.errors.NumericValueOutOfRange)


def limit_idling(connection: Connection, seconds: float) -> None:
    """The server ends this transaction if it waits longer than that for our next statement."""
    limit = f"SET LOCAL idle_in_transaction_session_timeout = {int(1000 * seconds)}"
    connection.exec_driver_sql(limit)


def to_json(value: Any) -> str:
    return pydantic_core.to_json(value).decode()


def digest(value: Any) -> str:
    return hashlib.sha256(pydantic_core.to_json(value)).hexdigest()


class _Untyped(UserDefinedType[str]):
    """Text that the server reads as its cast says. As varchar, it would be parsed for each row."""

    cache_ok = True


def among(column: ColumnElement[Any], values: Iterable[Any]) -> ColumnElement[bool]:
    """Like IN, with one array parameter: IN is limited to 65,535 values."""
    element = type(column.type)()
    if isinstance(element, Integer):
        # The driver would look at each number in Python, which takes longer than the query.
        written = "{" + ",".join([str(value) for value in values if value is not None]) + "}"
        return column == any_(literal(written, _Untyped()).cast(ARRAY(BigInteger)))
    return column == any_(literal(list(values), ARRAY(element)))


def lock(connection: Connection, name: str) -> None:
    """Wait for a named lock, which is held until the transaction ends."""
    connection.scalar(func.pg_advisory_xact_lock(_LOCK_FAMILY, _LOCKS[name]).select())


def try_lock(connection: Connection, name: str) -> bool:
    attempt = func.pg_try_advisory_xact_lock(_LOCK_FAMILY, _LOCKS[name])
    return bool(connection.scalar(attempt.select()))


def driver_cursor(connection: Connection) -> psycopg.Cursor[Any]:
    """A cursor in the connection's transaction, for COPY, which SQLAlchemy does not offer."""
    return cast("psycopg.Connection[Any]", connection.connection.driver_connection).cursor()


def copy_rows(
    connection: Connection, table: Table, columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    _copy(connection, table.name, columns, rows)


def copy_new_rows(
    connection: Connection, table: Table, columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    """Bulk-insert, skipping rows that another worker has stored.

    Give the rows in the order of their unique key, so that two workers cannot deadlock.
    """
    staging = f"new_{table.name}"
    names = {
        "table": sql.Identifier(table.name),
        "staging": sql.Identifier(staging),
        "columns": sql.SQL(", ").join(map(sql.Identifier, columns)),
    }
    create = sql.SQL(
        "CREATE TEMPORARY TABLE IF NOT EXISTS {staging} ON COMMIT DELETE ROWS "
        "AS SELECT {columns} FROM {table} WITH NO DATA"
    )
    move = sql.SQL(
        "INSERT INTO {table} ({columns}) SELECT {columns} FROM {staging} ON CONFLICT DO NOTHING"
    )
    with driver_cursor(connection) as cursor:
        cursor.execute(create.format(**names))
        _copy(connection, staging, columns, rows)
        cursor.execute(move.format(**names))
    # Other workers with the same rows now wait for this transaction, so it must not freeze.
    silence = connection.get_execution_options()["silence_seconds"]
    limit_idling(connection, max(silence, _LONGEST_CALCULATION_SECONDS))


def _copy(
    connection: Connection, table: str, columns: Sequence[str], rows: Iterable[Sequence[Any]]
) -> None:
    statement = sql.SQL("COPY {} ({}) FROM STDIN").format(
        sql.Identifier(table), sql.SQL(", ").join(map(sql.Identifier, columns))
    )
    with driver_cursor(connection) as cursor, cursor.copy(statement) as copy:
        for row in rows:
            copy.write_row(row)

"""A transaction on someone's behalf, whose jobs are sent once it has committed."""

from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field

from sqlalchemy import Connection, Engine

from bearinglife.db.database import connect, copy_rows
from bearinglife.errors import InputError
from bearinglife.jobs.broker import Broker, Message
from bearinglife.jobs.tables import audit
from bearinglife.runtime.settings import Settings

# The author of what the service, or a command on its machine, does without a token.
SYSTEM = "bearinglife"
_AUDIT_COLUMNS = ("author", "token_id", "request_id", "action", "target", "detail")


@dataclass
class UnitOfWork:
    connection: Connection
    settings: Settings
    author: str
    token_id: int | None = None
    request_id: str | None = None
    outbox: list[Message] = field(default_factory=list)

    def record(self, action: str, target: str, detail: str | None = None) -> None:
        """Add to the audit trail, in the transaction of the write itself."""
        self.record_each([(action, target, detail)])

    def record_each(self, entries: Iterable[tuple[str, str, str | None]]) -> None:
        caller = (self.author, self.token_id, self.request_id)
        copy_rows(self.connection, audit, _AUDIT_COLUMNS, ((*caller, *entry) for entry in entries))


@dataclass(frozen=True)
class Service:
    """The servers that one process talks to. Make it after a fork, never before."""

    settings: Settings
    engine: Engine
    broker: Broker

    @classmethod
    def connect(cls, settings: Settings, name: str = "bearinglife") -> "Service":
        """`name` is what the database lists this process's sessions as."""
        if not (settings.database_url and settings.broker_url):
            raise InputError("Set BEARINGLIFE_DATABASE_URL and BEARINGLIFE_BROKER_URL.")
        broker = Broker(settings.broker_url, settings.broker_prefix)
        engine = connect(settings.database_url, silence_seconds=settings.lease_seconds, name=name)
        return cls(settings, engine, broker)

    @contextmanager
    def transaction(self, author: str, request_id: str | None = None) -> Iterator[UnitOfWork]:
        with self.engine.begin() as connection:
            work = UnitOfWork(connection, self.settings, author, request_id=request_id)
            yield work
        self.broker.send(work.outbox)

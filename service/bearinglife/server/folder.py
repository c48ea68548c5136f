"""The data folder: its lock, its secrets, and the address of the service that runs in it."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

import psutil
from pydantic import BaseModel, ValidationError

from bearinglife.errors import ConflictError, InputError

ADMIN_TOKEN = "admin-token"
# A writer's token for local commands, where the admin token is set in the environment.
CLIENT_TOKEN = "client-token"
_ADDRESS = "service.json"
# Names the external database that a service with this folder ran on last, without its password.
EXTERNAL_DATABASE = "external-database"


class Address(BaseModel):
    """The servers' URLs are kept only where they are embedded, and so hold no password."""

    url: str
    pid: int
    started: float
    token_file: str
    database_url: str | None = None
    broker_url: str | None = None


def open_private(path: Path, mode: str) -> IO[Any]:
    """A new file can be read by its owner alone."""
    return open(path, mode, opener=lambda name, flags: os.open(name, flags, 0o600))


@dataclass(frozen=True)
class DataFolder:
    path: Path

    def create(self) -> None:
        if self.path.exists() and not self.path.is_dir():
            raise InputError(f"The data folder {self.path} is a file.")
        for folder in reversed([self.path, *self.path.parents]):
            if not folder.exists():
                folder.mkdir(exist_ok=True)
                # PostgreSQL may run as another user, who must pass through but not look around.
                folder.chmod(0o711)

    @contextmanager
    def locked(self) -> Iterator[None]:
        import fcntl  # Windows has none, and its clients read this folder too.

        self.create()
        with open_private(self.path / "lock", "a") as file:
            try:
                fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            except BlockingIOError:
                address = self.address()
                where = f", which answers at {address.url}" if address else ""
                raise ConflictError(
                    f"The data folder {self.path} is in use by another bearinglife{where}. "
                    "Stop that one, or choose another --data-dir."
                ) from None
            yield

    def read(self, name: str) -> str | None:
        try:
            return (self.path / name).read_text().strip() or None
        except (FileNotFoundError, NotADirectoryError):
            return None

    def write(self, name: str, text: str) -> None:
        self.create()
        draft = self.path / f"{name}.{os.getpid()}"
        with open_private(draft, "w") as file:
            file.write(f"{text}\n")
        draft.replace(self.path / name)

    def address(self) -> Address | None:
        """None unless the service lives: its port may belong to someone else by now."""
        try:
            address = Address.model_validate_json(self.read(_ADDRESS) or "")
            process = psutil.Process(address.pid)
            lives = process.status() != psutil.STATUS_ZOMBIE
            # The system's boot time, and with it this value, moves when the clock is set.
            return address if lives and abs(process.create_time() - address.started) < 60 else None
        except (ValidationError, psutil.Error):
            return None

    @contextmanager
    def announcing(self, **fields: Any) -> Iterator[None]:
        address = Address(pid=os.getpid(), started=psutil.Process().create_time(), **fields)
        self.write(_ADDRESS, address.model_dump_json())
        try:
            yield
        finally:
            if self.address() == address:
                (self.path / _ADDRESS).unlink()

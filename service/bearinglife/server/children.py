"""Child processes that never outlive their parent."""

import ctypes
import json
import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Mapping, Sequence
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from bearinglife.errors import BearinglifeError
from bearinglife.server.folder import open_private

log = logging.getLogger(__name__)

_PR_SET_PDEATHSIG = 1
_STOP_SECONDS = 20
_RESTART_PAUSE_SECONDS = 1
# A first import with no bytecode is slow on a loaded machine, and so is a crash recovery.
_START_SECONDS = 300


@dataclass
class Child:
    """`stop_signal` asks it to stop; `orphan_signal` is what it gets when we are killed.

    A server that has lost its `socket` is of no use, and is started again.
    """

    name: str
    command: Sequence[str | Path]
    stop_signal: int
    orphan_signal: int
    log_file: Path | None = None
    options: Mapping[str, Any] = field(default_factory=dict)
    before_start: Callable[[], None] | None = None
    stop_seconds: float = _STOP_SECONDS
    socket: Path | None = None
    has_listened: bool = field(init=False)
    process: subprocess.Popen[Any] = field(init=False)
    started: float = field(init=False)

    def start(self) -> None:
        if self.before_start:
            self.before_start()
        with ExitStack() as files:
            output = (
                files.enter_context(open_private(self.log_file, "ab")) if self.log_file else None
            )
            self.process = subprocess.Popen(
                self.command,
                stdin=subprocess.DEVNULL,
                stdout=output or subprocess.DEVNULL,
                stderr=output,
                # Ctrl-C then reaches only us, and we stop the children in order.
                start_new_session=True,
                preexec_fn=on_parent_death(self.orphan_signal),
                **self.options,
            )
        self.started, self.has_listened = time.monotonic(), False

    def has_lost_socket(self) -> bool:
        if self.socket is None or self.process.poll() is not None:
            return False
        listens = self.socket.exists()
        self.has_listened |= listens
        return self.has_listened and not listens

    def stop(self) -> None:
        self.process.send_signal(self.stop_signal)
        try:
            self.process.wait(self.stop_seconds)
        except subprocess.TimeoutExpired:
            log.warning("The %s did not stop in time, and is killed.", self.name)
            self.kill()
            self.process.wait()

    def kill(self) -> None:
        if self.process.returncode is None:
            with suppress(ProcessLookupError):
                os.killpg(self.process.pid, signal.SIGKILL)

    def failure(self, what: str) -> BearinglifeError:
        lines = self.log_file.read_text(errors="replace").splitlines() if self.log_file else []
        cause = f"Its log ends: {' '.join(lines[-3:])}" if lines else "The cause is shown above."
        return BearinglifeError(f"The {self.name} {what}. {cause}")


class Family:
    """Starts children, restarts those that die, and stops them in reverse order.

    Use it from the main thread: Linux signals the children when their starting thread ends.
    """

    def __init__(self, record: Path | None) -> None:
        """`record` lists the children, for systems that do not signal orphans."""
        self._children: list[Child] = []
        self._record = record
        if record:
            _stop_leftovers(record)

    def start(self, child: Child) -> Child:
        child.start()
        self._children.append(child)
        self._write_record()
        return child

    def wait_until(self, child: Child, is_ready: Callable[[], bool]) -> None:
        deadline = time.monotonic() + _START_SECONDS
        while not is_ready():
            self.require_alive()
            if time.monotonic() > deadline:
                raise child.failure(f"was not ready after {_START_SECONDS} seconds")
            time.sleep(0.05)
        child.has_listened = True

    def require_alive(self) -> None:
        for child in self._children:
            if child.process.poll() is not None:
                raise child.failure("has stopped")

    def restart_dead(self) -> None:
        for child in self._children:
            if child.has_lost_socket():
                log.warning("The socket of the %s was deleted.", child.name)
                child.stop()
            status = child.process.poll()
            if status is not None and time.monotonic() > child.started + _RESTART_PAUSE_SECONDS:
                log.warning(
                    "The %s ended with status %d, and is started again.", child.name, status
                )
                child.start()
                self._write_record()

    def stop(self) -> None:
        while self._children:
            self._children.pop().stop()
        if self._record:
            self._record.unlink(missing_ok=True)

    def _write_record(self) -> None:
        if self._record is None:
            return
        living = []
        for child in self._children:
            with suppress(psutil.Error):
                born = psutil.Process(child.process.pid).create_time()
                living.append([child.process.pid, born, int(child.orphan_signal)])
        with open_private(self._record, "wb") as file:
            file.write(json.dumps(living).encode())


def is_running(process: psutil.Process) -> bool:
    """In a container without an init process, dead orphans stay listed as zombies."""
    try:
        return bool(process.is_running() and process.status() != psutil.STATUS_ZOMBIE)
    except psutil.NoSuchProcess:
        return False


def on_parent_death(number: int) -> Callable[[], None] | None:
    if sys.platform != "linux":
        return None
    prctl, parent = ctypes.CDLL(None).prctl, os.getpid()

    # This runs after the change of user, which would clear the setting.
    def arrange() -> None:
        prctl(_PR_SET_PDEATHSIG, int(number))
        if os.getppid() != parent:
            os._exit(1)

    return arrange


def _stop_leftovers(record: Path) -> None:
    try:
        listed = json.loads(record.read_text())
    except (FileNotFoundError, ValueError):
        return
    for pid, born, number in reversed(listed):
        with suppress(psutil.Error):
            process = psutil.Process(pid)
            # The start time tells our child from a later process with its number.
            if process.create_time() != born:
                continue
            process.send_signal(number)
            deadline = time.monotonic() + _STOP_SECONDS
            while is_running(process) and time.monotonic() < deadline:
                time.sleep(0.05)

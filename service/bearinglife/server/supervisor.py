"""The whole service under one process: servers, migration, web server and workers."""

import logging
import os
import signal
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass
from types import FrameType
from typing import NoReturn

import httpx

from bearinglife.access.actions import sign_in_path
from bearinglife.jobs.broker import Broker
from bearinglife.runtime.settings import PREFIX, Settings
from bearinglife.server.administration import (
    administering,
    ensure_admin_token,
    ensure_token_file,
    note_database,
    uses_external_servers,
)
from bearinglife.server.children import Child, Family
from bearinglife.server.embedded import embedded_servers
from bearinglife.server.folder import ADMIN_TOKEN, CLIENT_TOKEN, DataFolder
from bearinglife.server.web_server import LONGEST_REQUEST_SECONDS, listen, url_of
from bearinglife.store.schema import migrate

log = logging.getLogger(__name__)

_STOP_SIGNALS = ("SIGTERM", "SIGINT", "SIGHUP")
_QUIET_STOP_SECONDS = 3


class Stopped(BaseException):
    """A signal asked the service to stop."""


@dataclass(frozen=True)
class RunningService:
    """`link` is None where the admin token was revoked."""

    url: str
    admin_token: str
    link: str | None
    family: Family

    def keep_alive(self) -> NoReturn:
        while True:
            self.family.restart_dead()
            time.sleep(0.2)


@contextmanager
def running_service(
    settings: Settings, host: str, port: int, workers: int
) -> Iterator[RunningService]:
    """A stop signal raises `Stopped` in the body. On leaving, no process is left."""
    folder = DataFolder(settings.data_dir)
    with ExitStack() as stack:
        _on_stop_signal(_raise_stopped)
        embedded: dict[str, str] = {}
        if uses_external_servers(settings):
            listener = stack.enter_context(listen(host, port))
            family = Family(None)
            stack.callback(family.stop)
        else:
            servers = stack.enter_context(embedded_servers(settings))
            listener = stack.enter_context(listen(host, port))
            family = servers.family
            note_database(settings)
            embedded = {"database_url": servers.start_postgres()}
            embedded["broker_url"] = servers.start_valkey()
            settings = settings.model_copy(update=embedded)
        broker = Broker(settings.broker_url or "", settings.broker_prefix)
        url, token_file = url_of(listener), CLIENT_TOKEN if settings.admin_token else ADMIN_TOKEN
        with administering(settings) as work:
            migrate(work.connection)
            secret = ensure_admin_token(work)
            ensure_token_file(work, token_file)
            path = sign_in_path(work, secret)
        if not embedded:
            note_database(settings)
        stack.enter_context(folder.announcing(url=url, token_file=token_file, **embedded))

        descriptor = listener.fileno()
        arguments = ["--listener", str(descriptor)]
        api = _part("api", arguments, settings, signal.SIGQUIT, [descriptor])
        api.stop_seconds += LONGEST_REQUEST_SECONDS
        if workers:
            family.start(_part("worker", ["--processes", str(workers)], settings, signal.SIGKILL))
        family.start(api)
        probe = "/ready" if workers and broker.is_up() else "/health"
        with httpx.Client(base_url=url, trust_env=False, timeout=2) as client:
            family.wait_until(api, lambda: _answers(client, probe))
        try:
            yield RunningService(url, secret, path and url + path, family)
        finally:
            _on_stop_signal(signal.SIG_IGN)
            _stop_with_patience(api)


def _stop_with_patience(api: Child) -> None:
    """Requests under way may take minutes. Say so, and let another Ctrl-C cut them off."""
    api.process.send_signal(api.stop_signal)
    with suppress(subprocess.TimeoutExpired):
        api.process.wait(_QUIET_STOP_SECONDS)
        return
    log.warning("Waiting for the requests under way. Ctrl-C again cuts them off.")
    signal.signal(signal.SIGINT, lambda *_: api.kill())


def _part(
    command: str,
    arguments: list[str],
    settings: Settings,
    orphan_signal: int,
    descriptors: list[int] | None = None,
) -> Child:
    shared = settings.model_dump(include={"database_url", "broker_url", "data_dir", "log_level"})
    environment = os.environ | {PREFIX + name.upper(): str(value) for name, value in shared.items()}
    return Child(
        f"{command} process",
        # -P keeps the current folder, which may hold anything, off the import path.
        [sys.executable, "-P", "-m", "bearinglife", command, *arguments],
        stop_signal=signal.SIGTERM,
        orphan_signal=orphan_signal,
        options={"env": environment, "pass_fds": descriptors or []},
    )


def _answers(client: httpx.Client, path: str) -> bool:
    try:
        return client.get(path).is_success
    except httpx.TransportError:
        return False


def _on_stop_signal(handler: "signal._HANDLER") -> None:
    for name in _STOP_SIGNALS:
        number = getattr(signal, name, None)
        # Under nohup, a hang-up stays ignored.
        if number and not (name == "SIGHUP" and signal.getsignal(number) == signal.SIG_IGN):
            signal.signal(number, handler)


def _raise_stopped(number: int, frame: FrameType | None) -> None:
    _on_stop_signal(signal.SIG_IGN)
    raise Stopped

"""Gunicorn, serving the application."""

import gc
import itertools
import logging
import os
import socket
import struct
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from gunicorn.app.base import BaseApplication
from gunicorn.workers.gthread import ThreadWorker

from bearinglife.errors import InputError
from bearinglife.runtime.settings import Settings

# The largest import keeps a process busy for about a minute.
LONGEST_REQUEST_SECONDS = 300
_CONNECTIONS = 1000
_DRAINED_BYTES = 2**15
_LINGER_SECONDS = 2
_SHARED_MEMORY = "/dev/shm"


def listen(host: str, port: int) -> socket.socket:
    """Bound before anything else starts, so that a port in use is refused at once."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        cause = os.strerror(error.errno) if error.errno and error.errno > 0 else error.strerror
        raise InputError(
            f"Cannot listen on {host} port {port}: {cause}. Choose another --host or --port."
        ) from None


def url_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}" if ":" in host else f"http://{host}:{port}"


class PatientWorker(ThreadWorker):  # type: ignore[misc]
    """Gives each client a thread to be slow in. `dispatch` limits how many views run at once."""

    def get_thread_pool(self) -> ThreadPoolExecutor:
        # Threads are made only when none is idle.
        return ThreadPoolExecutor(self.cfg.worker_connections)

    def handle(self, connection: Any) -> Any:
        keeps_open = super().handle(connection)
        if not keeps_open:
            _hang_up(connection.sock)
        return keeps_open

    def murder_keepalived(self, *arguments: Any, **options: Any) -> None:
        """Called on each turn of the main loop. Idle connections must not delay a stop."""
        if not self.alive:
            for idle in (*self.keepalived_conns, *getattr(self, "pending_conns", ())):
                idle.timeout = 0
        super().murder_keepalived(*arguments, **options)


def _hang_up(client: socket.socket) -> None:
    """Let the client read its answer. Gunicorn would wait for that in its one main loop."""
    deadline = time.monotonic() + _LINGER_SECONDS
    with suppress(OSError):
        client.shutdown(socket.SHUT_WR)
        client.settimeout(_LINGER_SECONDS)
        while client.recv(2**16) and time.monotonic() < deadline:
            pass
    with suppress(OSError):
        client.shutdown(socket.SHUT_RDWR)


def run_web_server(settings: Settings, descriptor: int, processes: int) -> None:
    """Serve on a listening socket until SIGTERM."""
    from bearinglife.http.metrics import RequestMetrics
    from bearinglife.server.application import create_app

    # A reload starts new processes before it stops the old ones.
    application = create_app(settings, 2 * processes)
    metrics = application.extensions[RequestMetrics.NAME]
    _limit_stalls(descriptor, settings.stall_seconds)
    _allow_open_files(2 * _CONNECTIONS)
    options = {
        "bind": f"fd://{descriptor}",
        "workers": processes,
        "worker_class": f"{__name__}.{PatientWorker.__name__}",
        "worker_connections": _CONNECTIONS,
        # Temporary folders get cleaned away, and each new process needs a file for its heartbeat.
        "worker_tmp_dir": _SHARED_MEMORY if os.access(_SHARED_MEMORY, os.W_OK) else None,
        "timeout": LONGEST_REQUEST_SECONDS,
        "graceful_timeout": LONGEST_REQUEST_SECONDS,
        # Longer than clients and proxies keep an idle connection, so that they close it first.
        "keepalive": 75,
        "limit_request_line": 8190,
        "control_socket_disable": True,
        # Forwarded headers count only as far as BEARINGLIFE_TRUSTED_PROXIES says.
        "forwarded_allow_ips": "",
        "loglevel": "warning",
        "pre_request": _close_after_upload,
        "on_starting": _log_as_json,
        "pre_fork": _number_process,
        "post_fork": lambda _, worker: metrics.use_slot(worker.number),
    }

    class Server(BaseApplication):  # type: ignore[misc]
        def load_config(self) -> None:
            for name, value in options.items():
                self.cfg.set(name, value)

        def load(self) -> Any:
            return application

    # The collector then skips all that is loaded: fewer pauses, shared pages, a quicker exit.
    gc.freeze()
    Server().run()


def _limit_stalls(descriptor: int, seconds: int) -> None:
    """Gunicorn's threads have no timeout, but each connection inherits these from the listener."""
    with socket.socket(fileno=os.dup(descriptor)) as listener:
        for option in (socket.SO_RCVTIMEO, socket.SO_SNDTIMEO):
            listener.setsockopt(socket.SOL_SOCKET, option, struct.pack("ll", seconds, 0))


def _allow_open_files(count: int) -> None:
    import resource  # Windows has none.

    soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
    if 0 <= soft < count:
        resource.setrlimit(resource.RLIMIT_NOFILE, (count if hard < 0 else min(count, hard), hard))


def _number_process(arbiter: Any, worker: Any) -> None:
    """It gets the lowest free number, so that it counts on where a dead process stopped."""
    taken = {other.number for other in arbiter.WORKERS.values()}
    worker.number = next(number for number in itertools.count() if number not in taken)


def _close_after_upload(worker: Any, request: Any) -> None:
    """Gunicorn drops a connection whose large body was refused unread, so say that it will."""
    headers = dict(request.headers)
    if "TRANSFER-ENCODING" in headers or int(headers.get("CONTENT-LENGTH", 0)) > _DRAINED_BYTES:
        request.force_close()


def _log_as_json(arbiter: Any) -> None:
    logger = logging.getLogger("gunicorn.error")
    logger.handlers.clear()
    logger.propagate = True
    # Dropping a stalled client is no error of ours.
    logger.addFilter(lambda line: not (line.exc_info and line.exc_info[0] is BlockingIOError))

"""Gunicorn, serving the application."""

import gc
import logging
import os
import shutil
import socket
import tempfile
from typing import Any

from gunicorn.app.base import BaseApplication

from bearinglife.errors import InputError
from bearinglife.runtime.settings import Settings

_METRICS_FOLDER = "PROMETHEUS_MULTIPROC_DIR"
_DRAINED_BYTES = 2**15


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


def run_web_server(settings: Settings, descriptor: int, processes: int) -> None:
    """Serve on a listening socket until SIGTERM."""
    # The processes add up their metrics through files. The library reads this when imported.
    metrics = os.environ[_METRICS_FOLDER] = tempfile.mkdtemp(prefix="bearinglife-metrics-")
    from bearinglife.server.application import create_app

    application = create_app(settings)
    options = {
        "bind": f"fd://{descriptor}",
        "workers": processes,
        "worker_class": "gthread",
        "threads": 8,
        # The largest import keeps a process busy for about a minute.
        "timeout": 300,
        "graceful_timeout": 15,
        # Longer than clients and proxies keep an idle connection, so that they close it first.
        "keepalive": 75,
        "limit_request_line": 8190,
        "control_socket_disable": True,
        # Forwarded headers count only as far as BEARINGLIFE_TRUSTED_PROXIES says.
        "forwarded_allow_ips": "",
        "loglevel": "warning",
        "pre_request": _close_after_upload,
        "on_starting": _log_as_json,
        "on_exit": lambda _: shutil.rmtree(metrics, ignore_errors=True),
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


def _close_after_upload(worker: Any, request: Any) -> None:
    """Gunicorn drops a connection whose large body was refused unread, so say that it will."""
    headers = dict(request.headers)
    if "TRANSFER-ENCODING" in headers or int(headers.get("CONTENT-LENGTH", 0)) > _DRAINED_BYTES:
        request.force_close()


def _log_as_json(arbiter: Any) -> None:
    logger = logging.getLogger("gunicorn.error")
    logger.handlers.clear()
    logger.propagate = True

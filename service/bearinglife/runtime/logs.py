"""Logs as one JSON object a line, on standard error."""

import json
import logging
import re
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from bearinglife.runtime.settings import Settings

_context: ContextVar[dict[str, Any] | None] = ContextVar("log_context", default=None)
# Our tokens, and passwords in URLs.
_SECRETS = r"blt_[\w-]{20,}|(?<=:)[^\s:/@]+(?=@)"
_CHATTY_LIBRARIES = ("alembic", "celery", "kombu", "httpx", "matplotlib")


@contextmanager
def log_context(**fields: Any) -> Iterator[None]:
    """Add these fields, such as a request id, to every line logged inside."""
    reset = _context.set((_context.get() or {}) | fields)
    try:
        yield
    finally:
        _context.reset(reset)


class _JsonLines(logging.Formatter):
    def __init__(self, settings: Settings) -> None:
        super().__init__()
        admin = settings.admin_token
        own = f"{re.escape(admin.get_secret_value())}|" if admin else ""
        self._secrets = re.compile(own + _SECRETS)

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "level": record.levelname.lower(),
            "logger": record.name,
            "message": record.getMessage(),
            **(_context.get() or {}),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        hidden = {
            name: self._secrets.sub("[hidden]", value) if isinstance(value, str) else value
            for name, value in line.items()
        }
        moment = datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds")
        return json.dumps({"time": moment} | hidden)


def configure_logging(settings: Settings) -> None:
    handler = logging.StreamHandler()
    handler.setFormatter(_JsonLines(settings))
    logging.basicConfig(level=settings.log_level, handlers=[handler], force=True)
    logging.captureWarnings(True)
    for name in _CHATTY_LIBRARIES:
        logging.getLogger(name).setLevel(logging.WARNING)

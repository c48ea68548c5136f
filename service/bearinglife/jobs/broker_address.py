"""The broker's URL, read once. Kombu and redis-py would each read it in their own way."""

import re
import ssl
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NoReturn
from urllib.parse import parse_qsl, quote, unquote, urlsplit

from bearinglife.errors import InputError

_SOCKET_SCHEMES = ("redis+socket", "unix")
_VERIFY_MODES = {
    "required": ssl.CERT_REQUIRED,
    "optional": ssl.CERT_OPTIONAL,
    "none": ssl.CERT_NONE,
}
_SWITCHES = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


def _switch(text: str) -> bool:
    return _SWITCHES[text.lower()]


def _seconds(text: str) -> float:
    if not 0 < (seconds := float(text)) < 10**6:
        raise ValueError
    return seconds


def _existing(text: str) -> str:
    if not Path(text).exists():
        raise ValueError
    return text


# How each option is read, and what it takes. Both libraries know them by these names.
_OPTIONS: dict[str, tuple[Callable[[str], Any], str]] = {
    "socket_timeout": (_seconds, "seconds"),
    "socket_connect_timeout": (_seconds, "seconds"),
    "socket_keepalive": (_switch, "true or false"),
    "retry_on_timeout": (_switch, "true or false"),
    "health_check_interval": (int, "whole seconds"),
    "client_name": (str, "a name"),
    "ssl_cert_reqs": (
        lambda text: _VERIFY_MODES[text.lower().removeprefix("cert_")],
        "required, optional or none",
    ),
    "ssl_check_hostname": (_switch, "true or false"),
    "ssl_ca_certs": (_existing, "an existing file"),
    "ssl_ca_path": (_existing, "an existing folder"),
    "ssl_ca_data": (str, "a certificate"),
    "ssl_certfile": (_existing, "an existing file"),
    "ssl_keyfile": (_existing, "an existing file"),
    "ssl_password": (str, "the key's password"),
    "ssl_ciphers": (str, "a list of ciphers"),
}


@dataclass(frozen=True)
class BrokerAddress:
    """`place` is host and port, or the path of a socket. `tls` is None without TLS."""

    place: str
    database: int
    credentials: str = field(repr=False)
    tls: dict[str, Any] | None = field(repr=False)
    options: dict[str, Any]

    @property
    def is_socket(self) -> bool:
        return self.place.startswith("/")

    @property
    def kombu_url(self) -> str:
        if self.is_socket:
            return f"redis+socket://{self.credentials}{self.place}?virtual_host={self.database}"
        return self.redis_url

    @property
    def redis_url(self) -> str:
        if self.is_socket:
            return f"unix://{self.credentials}{self.place}?db={self.database}"
        scheme = "redis" if self.tls is None else "rediss"
        return f"{scheme}://{self.credentials}{self.place}/{self.database}"


def parse_broker_url(url: str) -> BrokerAddress:
    """No error quotes the URL: where a password is not encoded, any part may belong to it."""
    try:
        parts = urlsplit(url)
        port = parts.port or 6379
    except ValueError:
        _refuse_form()
    query = dict(parse_qsl(parts.query, keep_blank_values=True))
    database = query.pop("db", query.pop("virtual_host", None))
    if parts.scheme in _SOCKET_SCHEMES and parts.path.startswith("/") and not parts.hostname:
        place = quote(unquote(parts.path))
    elif parts.scheme in ("redis", "rediss") and "@" not in parts.path + parts.query:
        host = parts.hostname or "localhost"
        place = f"[{host}]:{port}" if ":" in host else f"{host}:{port}"
        database = database or parts.path
    else:
        _refuse_form()
    if parts.fragment:
        _refuse_form()
    if not re.fullmatch("[0-9]{0,9}", database := (database or "").strip("/")):
        _refuse("its database is a number, as in redis://host:6379/0")
    user = quote(query.pop("username", unquote(parts.username or "")), safe="")
    password = quote(query.pop("password", unquote(parts.password or "")), safe="")
    options = {name: _option(name, text) for name, text in query.items()}
    tls = {name: options.pop(name) for name in query if name.startswith("ssl_")}
    if tls and parts.scheme != "rediss":
        _refuse("its ssl_ options need rediss://")
    return BrokerAddress(
        place,
        int(database or 0),
        f"{user}:{password}@" if user or password else "",
        _verifying(tls) if parts.scheme == "rediss" else None,
        options,
    )


def _verifying(tls: dict[str, Any]) -> dict[str, Any]:
    """Left to itself, kombu would take any certificate."""
    mode = tls.get("ssl_cert_reqs", ssl.CERT_REQUIRED)
    checks_name = mode != ssl.CERT_NONE and tls.get("ssl_check_hostname", True)
    return tls | {"ssl_cert_reqs": mode, "ssl_check_hostname": checks_name}


def _option(name: str, text: str) -> Any:
    if name not in _OPTIONS:
        _refuse(f"it has an unknown option. The known ones are db, {', '.join(_OPTIONS)}")
    read, wanted = _OPTIONS[name]
    try:
        return read(text)
    except (KeyError, ValueError, OSError):
        _refuse(f"{name} takes {wanted}")


def _refuse_form() -> NoReturn:
    _refuse(
        "it must look like redis://:password@host:6379/0, or rediss:// for TLS. Percent-encode "
        "signs in the password, such as / as %2F"
    )


def _refuse(reason: str) -> NoReturn:
    raise InputError(f"BEARINGLIFE_BROKER_URL: {reason}.") from None

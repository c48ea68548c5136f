"""Calling a running service from a command."""

import ipaddress
import os
import ssl
import time
import urllib.request
from collections.abc import Callable, Iterator
from contextlib import suppress
from pathlib import Path
from typing import Any

import httpx

from bearinglife.cli.output import say
from bearinglife.errors import BearinglifeError, InputError, Option, Phrase, Problem
from bearinglife.jobs.schemas import UNFINISHED, Job
from bearinglife.runtime.settings import load_settings
from bearinglife.server.folder import DataFolder

_REPORT_SECONDS = 2.0
_OUTAGE_SECONDS = 300
# No proxy can reach these.
_OWN_MACHINE = ("localhost", "127.0.0.0/8", "::1")
# From the service, or from a proxy in front of it while it restarts.
_PASSING_STATUSES = (429, 502, 503, 504)


class _AwayError(BearinglifeError):
    """The same request may succeed later."""


class Client:
    def __init__(self, url: str, token: str, *, is_local: bool = False) -> None:
        self._url = url.rstrip("/")
        self._has_answered = False
        try:
            base = httpx.URL(f"{self._url}/api/v1")
        except httpx.InvalidURL as error:
            raise InputError(f"BEARINGLIFE_URL: {error}.") from None
        proxy = None if is_local else proxy_for(base)
        # Without TLS there is nothing to verify, and loading the certificates takes time.
        trusted = _trusted_certificates() if base.scheme == "https" else False
        try:
            self._http = httpx.Client(
                base_url=base,
                headers={"Authorization": f"Bearer {token}"},
                timeout=httpx.Timeout(600, connect=10),
                verify=trusted,
                proxy=proxy,
                # It would set up every proxy that the environment names, and fail on any.
                trust_env=False,
            )
        except (ValueError, ImportError, httpx.InvalidURL):
            raise InputError(
                f"The proxy of {base.scheme.upper()}_PROXY or ALL_PROXY cannot be used. Give an "
                f"http or socks5 one, or add {base.host} to NO_PROXY."
            ) from None
        self._route = " through the environment's proxy" if proxy else ""

    def send(self, method: str, path: str, **request: Any) -> httpx.Response:
        """Query parameters that are None are left out. An error's answer is raised."""
        given = request.pop("params", {})
        params = {name: value for name, value in given.items() if value is not None}
        try:
            response = self._http.request(method, path, params=params, **request)
        except httpx.TransportError as error:
            # An address that has never answered is more likely wrong than away.
            kind = _AwayError if self._has_answered else BearinglifeError
            sentence = f"The service at {self._url} does not answer{self._route}: {error}."
            raise kind(sentence) from None
        self._has_answered = True
        if response.status_code in _PASSING_STATUSES:
            refusal = _error_of(response)
            raise _AwayError(refusal.message, code=refusal.code)
        if not response.is_success:
            raise _error_of(response)
        return response

    def get_patiently(self, path: str, on_poll: Callable[[], None] | None = None) -> Any:
        """Like `get`, but it sits out an outage of up to five minutes."""
        deadline, is_told = time.monotonic() + _OUTAGE_SECONDS, False
        while True:
            try:
                return self.get(path)
            except _AwayError as error:
                if time.monotonic() > deadline:
                    raise
                if not is_told:
                    say(f"  {error.message} Trying again for {_OUTAGE_SECONDS // 60} minutes.")
                    is_told = True
            if on_poll:
                on_poll()
            time.sleep(1)

    def get(self, path: str, **params: Any) -> Any:
        return _json_of(self.send("GET", path, params=params))

    def post(self, path: str, **request: Any) -> Any:
        return _json_of(self.send("POST", path, **request))

    def items(self, path: str, **params: Any) -> Iterator[Any]:
        cursor = None
        while True:
            page = self.get(path, cursor=cursor, **params)
            yield from page["items"]
            if (cursor := page["next"]) is None:
                return

    def result_of(self, job_id: int, on_poll: Callable[[], None] | None = None) -> Any:
        """Wait for a job, and say how far it is."""
        reported, pause = time.monotonic(), 0.02
        while (job := self.get_patiently(f"/jobs/{job_id}", on_poll))["state"] in UNFINISHED:
            if on_poll:
                on_poll()
            if time.monotonic() > reported + _REPORT_SECONDS:
                say(f"  job {job_id}: {job['state']}, {job['progress']:.0%}")
                reported = time.monotonic()
            time.sleep(pause := min(1.5 * pause, 0.25))
        if job["state"] != "succeeded":
            sentence = Job.model_validate(job).phrase or f"Job {job_id} was {job['state']}."
            raise BearinglifeError(sentence, code=job["error_code"])
        return job["result"]


def find_service(data_dir: Path | None) -> Client:
    """The service of BEARINGLIFE_URL, or else the one that runs in the data folder."""
    settings = load_settings(data_dir=data_dir)
    folder = DataFolder(settings.data_dir)
    address = None if settings.url and settings.token else folder.address()
    url = settings.url or (address and address.url)
    if not url:
        raise BearinglifeError(
            f"No service is running in {folder.path}. Start one with `bearinglife serve`, or set "
            "BEARINGLIFE_URL and BEARINGLIFE_TOKEN."
        )
    given = settings.token or settings.admin_token
    token = given.get_secret_value() if given else None
    # The local service's token is never sent to another address.
    if token is None and address and address.url == url.rstrip("/"):
        token = folder.read(address.token_file)
    if token is None:
        raise InputError(f"Set BEARINGLIFE_TOKEN to a token of the service at {url}.")
    return Client(url, token, is_local=settings.url is None)


def proxy_for(url: httpx.URL) -> str | None:
    """The environment's proxy for this address. What NO_PROXY holds besides does not matter."""
    proxies = urllib.request.getproxies()
    direct = [*_OWN_MACHINE, *proxies.get("no", "").replace(",", " ").lower().split()]
    if any(_covers(entry, url) for entry in direct):
        return None
    proxy = proxies.get(url.scheme) or proxies.get("all")
    return proxy if not proxy or "://" in proxy else f"http://{proxy}"


def _covers(entry: str, url: httpx.URL) -> bool:
    """An entry of NO_PROXY is *, a network, or a domain with an optional port."""
    with suppress(ValueError):
        network = ipaddress.ip_network(entry.strip("[]"), strict=False)
        return ipaddress.ip_address(url.host) in network
    domain = "." + entry.rpartition("://")[2].lstrip("*.")
    port = url.port or (443 if url.scheme == "https" else 80)
    return entry == "*" or any(
        name.endswith(domain) for name in (f".{url.host}", f".{url.host}:{port}")
    )


def _trusted_certificates() -> ssl.SSLContext:
    try:
        return httpx.create_ssl_context()
    except OSError as error:
        variable = "SSL_CERT_FILE" if os.environ.get("SSL_CERT_FILE") else "SSL_CERT_DIR"
        raise InputError(f"{variable}: its certificates cannot be read: {error}.") from None


def _json_of(response: httpx.Response) -> Any:
    try:
        return response.json()
    except ValueError:
        raise _not_ours(response) from None


def _error_of(response: httpx.Response) -> BearinglifeError:
    if response.headers.get("Content-Type") != "application/problem+json":
        return _not_ours(response)
    problem = response.json()
    if response.status_code == 401:
        problem["detail"] = "The service refuses the token. Set BEARINGLIFE_TOKEN to a valid one."
    problems = [
        Problem(
            _phrase(fault, "message"), fault.get("field"), fault.get("line"), fault.get("sheet")
        )
        for fault in problem["errors"]
    ]
    return BearinglifeError(_phrase(problem, "detail"), code=problem["code"], problems=problems)


def _phrase(answer: dict[str, Any], text_field: str) -> Phrase:
    parts = answer.get("message_parts", [answer[text_field]])
    return Phrase.joined(part if isinstance(part, str) else Option(**part) for part in parts)


def _not_ours(response: httpx.Response) -> BearinglifeError:
    if response.status_code in _PASSING_STATUSES:
        return BearinglifeError(f"A proxy answered {response.status_code} for the service.")
    return BearinglifeError(
        f"{response.url} answered {response.status_code} {response.reason_phrase}, and not as "
        "bearinglife does. Check BEARINGLIFE_URL."
    )

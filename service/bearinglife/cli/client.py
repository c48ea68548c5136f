"""Calling a running service from a command."""

import time
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any

import httpx

from bearinglife.cli.output import say
from bearinglife.errors import BearinglifeError, InputError, Option, Phrase, Problem
from bearinglife.jobs.schemas import Job
from bearinglife.runtime.settings import load_settings
from bearinglife.server.folder import DataFolder

_REPORT_SECONDS = 2.0


class Client:
    def __init__(self, url: str, token: str, *, is_local: bool) -> None:
        self._url = url.rstrip("/")
        try:
            self._http = httpx.Client(
                base_url=f"{self._url}/api/v1",
                headers={"Authorization": f"Bearer {token}"},
                timeout=httpx.Timeout(600, connect=10),
                # A proxy of the environment cannot reach our own machine.
                trust_env=not is_local,
            )
        except httpx.InvalidURL as error:
            raise InputError(f"BEARINGLIFE_URL: {error}.") from None

    def send(self, method: str, path: str, **request: Any) -> httpx.Response:
        """Query parameters that are None are left out. An error's answer is raised."""
        given = request.pop("params", {})
        params = {name: value for name, value in given.items() if value is not None}
        try:
            response = self._http.request(method, path, params=params, **request)
        except httpx.TransportError as error:
            raise BearinglifeError(
                f"The service at {self._url} does not answer: {error}."
            ) from None
        if not response.is_success:
            raise _error_of(response)
        return response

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
        while (job := self.get(f"/jobs/{job_id}"))["state"] in ("queued", "running"):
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
    is_local = settings.url is None or any(
        f"//{host}:" in url for host in ("127.0.0.1", "localhost")
    )
    return Client(url, token, is_local=is_local)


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
    return BearinglifeError(
        f"{response.url} answered {response.status_code} {response.reason_phrase}, and not as "
        "bearinglife does. Check BEARINGLIFE_URL."
    )

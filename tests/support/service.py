"""Real services for tests: each is a `bearinglife` process with real servers."""

import json
import shutil
import signal
import socket
import subprocess
import tempfile
import time
from contextlib import closing, contextmanager, suppress
from pathlib import Path

import httpx
import psutil
import psycopg

from bearinglife.server.children import on_parent_death
from bearinglife.store.tables import metadata
from tests.support.commands import COMMAND, environment, run_command
from tests.support.inputs import EXAMPLES

ADMIN_TOKEN = "an-admin-token-for-tests"
API = "/api/v1"
PATIENCE = 180


def wait_for(condition, what, seconds=PATIENCE):
    """Returns the condition's first true value."""
    started = time.monotonic()
    while not (value := condition()):
        waited = time.monotonic() - started
        assert waited < seconds, f"gave up waiting for {what}"
        # Asking often would take the processor from what we wait for.
        time.sleep(min(0.02 + waited / 30, 0.3))
    return value


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as listener:
        return listener.getsockname()[1]


def is_alive(process):
    with suppress(psutil.NoSuchProcess):
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    return False


@contextmanager
def open_folder():
    """Unlike pytest's own, a folder that PostgreSQL can enter when the tests run as root."""
    folder = Path(tempfile.mkdtemp(prefix="bearinglife-test-", dir="/tmp"))
    folder.chmod(0o711)
    try:
        yield folder
    finally:
        shutil.rmtree(folder, ignore_errors=True)


class Process:
    """A `bearinglife` command that keeps running, with its output in a file.

    `under` is a command that runs it, such as one that enters a network namespace.
    """

    def __init__(self, *arguments, under=(), **settings):
        self._output = tempfile.NamedTemporaryFile(prefix="bearinglife-output-")  # noqa: SIM115
        self.popen = subprocess.Popen(
            [*under, *COMMAND, *map(str, arguments)],
            stdout=self._output,
            stderr=subprocess.STDOUT,
            env=environment(**settings),
            preexec_fn=on_parent_death(signal.SIGTERM),
        )

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.stop()
        self._output.close()

    def output(self):
        return Path(self._output.name).read_text()

    def log(self):
        return [json.loads(line) for line in self.output().splitlines() if line.startswith("{")]

    def descendants(self):
        return psutil.Process(self.popen.pid).children(recursive=True)

    def wait_until(self, condition, what):
        def checked():
            assert self.popen.poll() is None, self.output()
            return condition()

        return wait_for(checked, what)

    def stop(self):
        self.popen.send_signal(signal.SIGTERM)
        return self.popen.wait(PATIENCE)


class Api:
    """A client. Paths lie under /api/v1; each call checks the status and returns the JSON."""

    def __init__(self, url, token=ADMIN_TOKEN):
        self.url, self.token = url, token
        headers = {"Authorization": f"Bearer {token}"} if token else {}
        self.http = httpx.Client(base_url=url, headers=headers, timeout=PATIENCE, trust_env=False)

    def send(self, method, path, body=None, **options):
        return self.http.request(method, API + path, json=body, **options)

    def call(self, method, path, body=None, status=None, **options):
        response = self.send(method, path, body, **options)
        expected = response.status_code == status if status else response.is_success
        assert expected, f"{response.status_code}: {response.text}"
        return response.json()

    def get(self, path, status=None, **params):
        return self.call("GET", path, status=status, params=params)

    def post(self, path, body=None, status=None, **options):
        return self.call("POST", path, body, status, **options)

    def items(self, path, **params):
        page = self.get(path, **params)
        found = page["items"]
        while page["next"]:
            page = self.get(path, **params, cursor=page["next"])
            found += page["items"]
        return found

    def status_of(self, path):
        """Of an address outside /api/v1; None while nothing answers."""
        with suppress(httpx.TransportError):
            return self.http.get(path, timeout=10).status_code

    def ended(self, job):
        def look():
            found = self.get(f"/jobs/{job['id']}")
            return found["state"] not in ("queued", "running") and found

        return wait_for(look, f"job {job['id']}")

    def run(self, path, body=None):
        """Submit a job, and return its result."""
        job = self.ended(self.post(path, body or {}, 202))
        assert job["state"] == "succeeded", job["error"]
        return job["result"]

    def settle(self):
        def is_idle():
            # Twice, since a job moves from one state to the other, and may queue the next.
            states = ("queued", "running") * 2
            return not any(self.get("/jobs", state=state, limit=1)["items"] for state in states)

        wait_for(is_idle, "the jobs to end")

    def with_role(self, role, **fields):
        created = self.post("/tokens", {"name": f"a {role}", "role": role, **fields})
        return Api(self.url, created["token"])

    def import_example(self, name):
        content = (EXAMPLES / f"{name}.csv").read_bytes()
        return self.post("/imports", content=content, params={"filename": f"{name}.csv"})

    def load_harris_mccool(self):
        """The 51 tests and the two derived models. Returns the keys of the four models."""
        self.import_example("harris_mccool_1996")
        for name, ball, roller in (("zaretsky", 4, 5), ("londhe", 4.1, 5.5)):
            exponents = {"ball_exponent": ball, "roller_exponent": roller}
            self.post("/models", {"key": f"lp-stle-{name}", "base": "lp-stle", **exponents})
        return ["lp-stle-zaretsky", "lp-stle-londhe", "lp-stle", "iso281-basic"]


class Lab(Api):
    """The admin's client of a `bearinglife serve` process."""

    def __init__(self, process, data_dir, token):
        process.wait_until(lambda: "Sign in: " in process.output(), "the service to start")
        self.process, self.data_dir = process, data_dir
        self.link = process.output().partition("Sign in: ")[2].split()[0]
        address = json.loads((data_dir / "service.json").read_text())
        self.database_url, self.broker_url = address["database_url"], address["broker_url"]
        super().__init__(address["url"], token or (data_dir / "admin-token").read_text().strip())

    def command(self, *arguments, **options):
        return run_command(*arguments, data_dir=self.data_dir, **options)

    def sql(self, statement, *values):
        with psycopg.connect(self.database_url) as connection:
            cursor = connection.execute(statement, values or None)
            return cursor.fetchall() if cursor.description else None

    def empty(self):
        """Back to a new service. Ids go on counting, since workers remember jobs by id."""
        for job in self.items("/jobs", state="queued") + self.items("/jobs", state="running"):
            self.send("POST", f"/jobs/{job['id']}/cancel")
        kept = {"models": "WHERE kind <> 'formula'", "tokens": "WHERE id > 2", "workers": None}
        statements = [
            f"DELETE FROM {table.name} {condition}"
            for table in reversed(metadata.sorted_tables)
            if (condition := kept.get(table.name, "")) is not None
        ]

        def is_emptied():
            # A cancelled job may be storing its last fits.
            with suppress(psycopg.IntegrityError, psycopg.errors.DeadlockDetected):
                self.sql(";".join(statements))
                return True

        wait_for(is_emptied, "an empty database")
        return self


@contextmanager
def serving(data_dir, workers=1, admin_token=ADMIN_TOKEN, **settings):
    arguments = ("serve", "--data-dir", data_dir, "--port", 0, "--workers", workers)
    with Process(*arguments, admin_token=admin_token or "", **settings) as process:
        lab = Lab(process, data_dir, admin_token)
        with closing(lab.http):
            yield lab

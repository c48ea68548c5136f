"""The Compose file: its rules, and its very commands, run natively.

With TEST_POSTGRES_URL and TEST_REDIS_URL they run against those servers, as in CI. Otherwise
the embedded servers of the other tests stand in as external ones.
"""

import os
import re
import subprocess
import sys
import uuid
from contextlib import ExitStack

import pytest
import redis
import yaml

from bearinglife.runtime.settings import Settings
from tests.support.campaigns import campaign, summary
from tests.support.commands import run_command
from tests.support.databases import new_database
from tests.support.inputs import ROOT
from tests.support.service import ADMIN_TOKEN, Api, Process, free_port, serving, wait_for

FILE = ROOT / "docker-compose.yml"
SERVICES = yaml.safe_load(FILE.read_text())["services"]


@pytest.fixture
def external(shared_service, folder):
    """The Compose file's settings, with a database and a key prefix of this test's own."""
    postgres = os.environ.get("TEST_POSTGRES_URL", shared_service.database_url)
    broker = os.environ.get("TEST_REDIS_URL", shared_service.broker_url)
    prefix = f"bearinglife-test-{uuid.uuid4().hex}:"
    with new_database(postgres) as database:
        ours = {"database_url": database, "broker_url": broker, "admin_token": ADMIN_TOKEN}
        assert {f"BEARINGLIFE_{name.upper()}" for name in ours} < set(
            SERVICES["api"]["environment"]
        )
        yield ours | {"broker_prefix": prefix, "data_dir": folder / "unused"}
    server = redis.Redis.from_url(broker.replace("redis+socket", "unix"))
    for key in server.scan_iter(f"{prefix}*"):
        server.delete(key)


def test_file_has_health_checks_a_volume_and_no_default_secret():
    assert [name for name, service in SERVICES.items() if "healthcheck" not in service] == [
        "migrate"
    ]
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["api"]
    assert SERVICES["postgres"]["volumes"] == ["postgres:/var/lib/postgresql/data"]
    assert "container_name" not in SERVICES["worker"]
    for service in SERVICES.values():
        for name, value in service.get("environment", {}).items():
            assert not re.search("PASSWORD|TOKEN", name) or re.fullmatch(r"\$\{\w+:\?.+\}", value)
    assert re.findall(r"^USER (.+)", (ROOT / "Dockerfile").read_text(), re.M) == ["10001"]


def test_file_passes_on_every_setting_that_counts_in_a_container():
    unused = {"data_dir", "download_dir", "conda_mirror", "programs_dir", "token"}
    own_servers = {"database_url", "broker_url"}
    for name in Settings.model_fields.keys() - unused - own_servers:
        variable = f"BEARINGLIFE_{name.upper()}"
        for service in ("migrate", "api", "worker"):
            assert SERVICES[service]["environment"][variable].startswith(f"${{{variable}:")
    [published] = SERVICES["api"]["ports"]
    assert published.removesuffix(":8000") in SERVICES["api"]["environment"]["BEARINGLIFE_URL"]


def test_file_follows_the_compose_specification():
    check = [sys.executable, "-m", "check_jsonschema", "--builtin-schema", "vendor.compose-spec"]
    ran = subprocess.run([*check, FILE], capture_output=True, text=True, check=False)
    assert ran.returncode == 0, ran.stdout


def test_commands_run_against_external_servers(external, folder):
    port = free_port()

    def local(words):
        return [word.replace("8000", str(port)).replace("0.0.0.0", "127.0.0.1") for word in words]

    def command(name):
        program, *arguments = local(SERVICES[name]["command"])
        assert program == "bearinglife"
        return arguments

    def is_healthy(name):
        _, program, *arguments = local(SERVICES[name]["healthcheck"]["test"])
        if program == "bearinglife":
            return run_command(*arguments, **external).returncode == 0
        return subprocess.run([sys.executable, *arguments], env={}, check=False).returncode == 0

    assert run_command(*command("migrate"), **external).returncode == 0
    lab = Api(f"http://127.0.0.1:{port}")
    with ExitStack() as stack:
        api = stack.enter_context(Process(*command("api"), **external))
        api.wait_until(lambda: lab.status_of("/health") == 200, "the API")
        assert (is_healthy("api"), is_healthy("worker"), lab.status_of("/ready")) == (
            True,
            False,
            503,
        )

        # A lab moves in from an embedded service, while the new one is already up.
        with serving(
            folder / "embedded", workers=0, admin_token="the-token-of-the-old-place"
        ) as old:
            old.post("/campaigns", summary("moved", predicted_l10={"own": 90}))
            waiting = old.post("/rankings", {})
            assert old.command("backup", folder / "old.zip").returncode == 0
        restored = run_command("restore", folder / "old.zip", **external)
        assert restored.returncode == 0, restored.stderr

        workers = [stack.enter_context(Process(*command("worker"), **external)) for _ in range(2)]
        wait_for(lambda: lab.http.get("/ready").json()["workers"] == 4, "both workers")
        assert is_healthy("worker")
        assert lab.ended(waiting)["result"]["campaigns"] == 1
        lab.post("/campaigns", campaign())
        assert lab.run("/campaigns/lot-7/fits", {"seed": 1})["failures"] == 6
        assert [process.stop() for process in (*workers, api)] == [0, 0, 0]
        assert not is_healthy("worker")
    assert not external["data_dir"].exists()

    assert run_command("backup", folder / "new.zip", **external).returncode == 0
    assert (
        "2 campaigns" in run_command("restore", folder / "new.zip", data_dir=folder / "back").stderr
    )


def test_serve_uses_the_servers_that_it_is_given(external):
    with serving(**external) as lab:
        lab.post("/campaigns", campaign())
        assert lab.run("/rankings")["campaigns"] == 1
        assert not {"postgres", "valkey-server"} & {one.name() for one in lab.process.descendants()}
        assert "ranking" in lab.command("jobs").stdout
        assert "external database" in lab.command("migrate").stderr

import json
import os
import socket
import stat
from pathlib import Path

import pytest

from tests.support.campaigns import campaign
from tests.support.commands import run_command
from tests.support.service import is_alive, serving


def refusal(*arguments, **settings):
    ran = run_command(*arguments, **settings)
    assert ran.returncode == 1
    assert "Traceback" not in ran.stderr
    return ran.stderr


def test_embedded_service_is_private_and_stops_cleanly(folder):
    data = folder / "our lab's dätä"
    with serving(data, admin_token=None) as lab:
        lab.post("/campaigns", campaign())
        assert stat.S_IMODE((data / "admin-token").stat().st_mode) == 0o600
        processes = lab.process.descendants()
        listening = {
            line.laddr
            for process in filter(is_alive, processes)
            for line in process.net_connections()
            if line.status == "LISTEN"
        }
        assert listening == {("127.0.0.1", lab.http.base_url.port)}
        sockets = Path((data / "sockets").read_text().strip())
        assert {stat.S_IMODE(path.stat().st_mode) for path in sockets.iterdir()} == {0o700}
        assert lab.url in refusal("serve", "--port", 0, data_dir=data)

        assert lab.process.stop() == 0
        assert not any(map(is_alive, processes))
        assert not sockets.exists()
        assert lab.token not in lab.process.output()
    assert "database system is shut down" in (data / "postgres.log").read_text()
    assert "No service is running" in refusal("jobs", data_dir=data)


def test_port_in_use_is_named(folder):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"port {port}" in refusal("serve", "--port", port, data_dir=folder)


@pytest.mark.parametrize(
    ("command", "settings", "named"),
    [
        ("serve", {"admin_token": "short"}, "BEARINGLIFE_ADMIN_TOKEN"),
        ("serve", {"lease_seconds": "soon"}, "BEARINGLIFE_LEASE_SECONDS"),
        ("serve", {"broker_url": "redis+socket:///nowhere"}, "Set both"),
        ("worker", {}, "BEARINGLIFE_DATABASE_URL"),
        ("migrate", {"database_url": "sqlite:///lab.db"}, "postgresql://"),
        ("migrate", {"database_url": "postgresql:///lab?host=/nowhere"}, "/nowhere"),
    ],
)
def test_bad_setting_gets_a_sentence(folder, command, settings, named):
    assert named in refusal(command, data_dir=folder, **settings)


@pytest.mark.skipif(os.geteuid() != 0, reason="only root runs PostgreSQL as another user")
def test_private_folder_is_refused_and_stays_private(folder):
    folder.chmod(0o700)
    assert "nobody" in refusal("serve", "--port", 0, data_dir=folder / "data")
    assert stat.S_IMODE(folder.stat().st_mode) == 0o700


def test_demo_prints_the_ranking_and_may_run_twice(folder):
    # It must not touch the servers that the environment names.
    elsewhere = {"database_url": "postgresql:///lab?host=/nowhere"}
    first = run_command("demo", "--json", "--data-dir", folder, **elsewhere)
    assert first.returncode == 0, first.stderr
    means = [line["mean_ecl"] for line in json.loads(first.stdout)["models"]]
    assert means == pytest.approx([11.9, 10.6, 9.2, 1.5], abs=0.5)
    second = run_command("demo", "--data-dir", folder)
    assert second.returncode == 0, second.stderr
    text = " ".join(second.stdout.split())
    for said in (
        f"lp-stle-zaretsky {means[0]:.1f}",
        "deep groove ball",
        "do not separate",
        "lp-stle-londhe was fitted on",
        "says little about ISO 281",
        "ball bearings: 4.05 ± 0.11",
        "left out of its own calibration",
    ):
        assert said in text

"""Clients that stall, a temporary folder that vanishes, and a stop during a long request."""

import json
import shutil
import signal
import socket
import subprocess
from contextlib import ExitStack

import psycopg
import pytest

from tests.support import wire
from tests.support.campaigns import campaign
from tests.support.service import PATIENCE, open_folder, serving, wait_for

STALL_SECONDS = 5
UPLOAD = ("/api/v1/imports", {"Content-Length": 1000}, b"life\n")


@pytest.fixture(scope="module")
def lab():
    with open_folder() as folder, ExitStack() as stack:
        (folder / "tmp").mkdir()
        with pytest.MonkeyPatch.context() as patch:
            patch.setenv("TMPDIR", str(folder / "tmp"))
            service = serving(folder / "data", workers=0, stall_seconds=STALL_SECONDS)
            patch.setattr("tempfile.tempdir", str(folder))
            started = stack.enter_context(service)
        yield started


def test_stalled_clients_starve_nobody_and_are_dropped(lab):
    address = ("127.0.0.1", lab.http.base_url.port)
    with ExitStack() as stack:
        uploads = [stack.enter_context(wire.begin(lab, *UPLOAD)) for _ in range(60)]
        heads = [
            stack.enter_context(socket.create_connection(address, PATIENCE)) for _ in range(40)
        ]
        for line in heads:
            line.sendall(b"GET /health HTTP/1.1\r\nHo")
        for _ in range(40):
            # These never hang up, though they asked for that.
            stack.enter_context(wire.begin(lab, "/health", {"Connection": "close"}, method="GET"))
        assert lab.status_of("/health") == 200
        lab.post("/campaigns", campaign(), 201)
        # The answers came while the uploads still waited.
        assert 408 not in {line.get("status") for line in lab.process.log()}
        assert {wire.answer(line)[0] for line in uploads} == {408}
        assert {line.recv(1) for line in heads} == {b""}
    assert "error" not in {line["level"] for line in lab.process.log()}


def test_service_needs_nothing_in_the_temporary_folder(lab):
    temporary = lab.data_dir.parent / "tmp"
    assert list(temporary.iterdir()) == []
    shutil.rmtree(temporary)
    lab.post("/analyses/reliability", {"l10": 1000}, 202)
    lab.post("/imports", status=422, files={"file": ("blank.csv", b" " * 2**20)})
    assert 'route="/api/v1/imports",status="422"} 1.0' in lab.http.get("/metrics").text


def test_stop_lets_a_long_request_finish(lab):
    """The last test of this file, since it stops the service."""
    body = json.dumps(campaign("late")).encode()
    with psycopg.connect(lab.database_url) as holder:
        holder.execute("LOCK TABLE campaigns")
        line = wire.begin(lab, "/api/v1/campaigns", {"Content-Length": len(body)}, body)
        wait_for(lambda: lab.sql("SELECT 1 FROM pg_locks WHERE NOT granted"), "the request")
        lab.process.popen.send_signal(signal.SIGTERM)
        # Longer than any other child of the service is given.
        with pytest.raises(subprocess.TimeoutExpired):
            lab.process.popen.wait(24)
    assert wire.answer(line)[0] == 201
    assert lab.process.popen.wait(60) == 0
    assert "Waiting for the requests under way" in lab.process.output()

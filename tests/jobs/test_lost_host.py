"""A worker's host drops off the network. Both hosts are network namespaces of this test."""

import os
import shutil
import subprocess
import uuid
from contextlib import ExitStack

import psycopg
import pytest

from tests.support.campaigns import summary
from tests.support.databases import BLOCKED_SAVES, query
from tests.support.servers import programs, running
from tests.support.service import Process, serving, wait_for

# From the range for documentation. They exist only inside the two namespaces.
SERVERS, WORKER = "192.0.2.1", "192.0.2.2"
LEASE = 3
AS_NOBODY = ("setpriv", "--reuid=65534", "--regid=65534", "--clear-groups", "--pdeathsig=INT")


def ip(command):
    subprocess.run(["ip", *command.split()], check=True, capture_output=True)


@pytest.fixture
def hosts():
    """The names of the servers' host and of the worker's, joined by the link `wire`."""
    if os.geteuid() != 0 or not (shutil.which("ip") and shutil.which("setpriv")):
        pytest.skip("network namespaces need root, ip and setpriv")
    names = [f"bearinglife-{uuid.uuid4().hex[:8]}" for _ in range(2)]
    with ExitStack() as stack:
        try:
            for name in names:
                ip(f"netns add {name}")
                stack.callback(ip, f"netns delete {name}")
            ip(f"link add wire netns {names[0]} type veth peer name wire netns {names[1]}")
        except subprocess.CalledProcessError as error:
            pytest.skip(f"network namespaces cannot be made here: {error.stderr.decode()}")
        for name, address in zip(names, (SERVERS, WORKER), strict=True):
            ip(f"-n {name} address add {address}/30 dev wire")
            ip(f"-n {name} link set wire up")
        yield names


@pytest.fixture
def sockets(hosts, folder):
    """Both servers listen on their host's link. The URLs reach them through their sockets."""
    on_host, data = ("ip", "netns", "exec", hosts[0]), folder / "postgres"
    data.mkdir(mode=0o700)
    os.chown(data, 65534, 65534)
    options = ("--no-sync", "--no-locale", "--encoding=UTF8", "--auth=trust", "--username=lab")
    creation = [*AS_NOBODY, programs().initdb, *options, data]
    subprocess.run(creation, check=True, capture_output=True, cwd="/")
    (data / "pg_hba.conf").write_text(f"local all all trust\nhost all all {WORKER}/32 trust\n")
    valkey = ("--bind", SERVERS, "--protected-mode", "no", "--unixsocket", folder / "valkey")
    with (
        running(*on_host, *AS_NOBODY, programs().postgres, "-D", data, "-k", data, "-h", SERVERS),
        running(*on_host, programs().broker, *valkey, "--save", ""),
    ):
        state = data / "postmaster.pid"
        wait_for(lambda: state.exists() and "ready" in state.read_text(), "PostgreSQL")
        yield {
            "database_url": f"postgresql://lab@/postgres?host={data}",
            "broker_url": f"redis+socket://{folder / 'valkey'}",
        }


def test_work_goes_on_when_a_host_is_lost_while_it_saves(hosts, sockets, folder):
    common = {"lease_seconds": LEASE, "data_dir": folder / "unused"}
    remote = {
        "database_url": f"postgresql://lab@{SERVERS}/postgres",
        "broker_url": f"redis://{SERVERS}",
        "under": ("ip", "netns", "exec", hosts[1]),
    }
    database = sockets["database_url"]
    with ExitStack() as stack:
        lab = stack.enter_context(serving(workers=0, **sockets, **common))
        lost = stack.enter_context(Process("worker", "--processes", 1, **remote, **common))
        stack.callback(lost.popen.kill)
        lab.post("/campaigns", summary("a", predicted_l10={"own": 90}))
        lab.settle()
        with psycopg.connect(database) as holder:
            holder.execute("LOCK TABLE rankings IN SHARE MODE")
            job = lab.post("/rankings", {})
            wait_for(lambda: query(database, BLOCKED_SAVES), "the save to begin")
            stack.enter_context(Process("worker", "--processes", 1, **sockets, **common))
            wait_for(lambda: lab.http.get("/ready").json()["workers"] == 2, "the second worker")
            ip(f"-n {hosts[1]} link set wire down")
        # It takes one lease and a sweep. The rest is for a busy machine.
        wait_for(lambda: lab.get(f"/jobs/{job['id']}")["state"] == "succeeded", "the job", 30)
        assert len(lab.items("/rankings")) == 1
        sessions = f"SELECT 1 FROM pg_stat_activity WHERE client_addr = '{WORKER}'"
        wait_for(lambda: not query(database, sessions), "the lost host's sessions to end", 30)
        wait_for(lambda: lab.status_of("/ready") == 200, "the service to be ready", 30)

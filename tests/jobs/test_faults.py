"""Faults of real processes. Every accepted job must end, with its result stored once."""

import signal
from contextlib import contextmanager, suppress
from functools import cache

import psutil
import psycopg
import pytest

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.db.database import connect
from bearinglife.fits.compute import prepare_fit
from bearinglife.fits.schemas import FitRequest
from bearinglife.jobs.sweep import MAX_ATTEMPTS
from tests.support.campaigns import campaign, failures, summary
from tests.support.service import is_alive, open_folder, serving, wait_for

LONG = campaign("long", observations=failures(range(1, 101)))
OPTIONS = {"runs": 2_000_000}


@pytest.fixture(scope="module")
def fragile_service():
    with open_folder() as folder, serving(folder, lease_seconds=2) as service:
        yield service


@pytest.fixture
def lab(fragile_service):
    wait_for(lambda: fragile_service.status_of("/ready") == 200, "the service to recover")
    return fragile_service.empty()


@cache
def undisturbed():
    return prepare_fit(Campaign(**LONG), FitRequest(**OPTIONS)).run().model_dump(mode="json")


def child(lab, word):
    """The service's own child whose command holds this word."""
    children = psutil.Process(lab.process.popen.pid).children()
    [found] = [one for one in children if is_alive(one) and word in " ".join(one.cmdline()[:5])]
    return found


def pool_process(lab):
    living = wait_for(lambda: list(filter(is_alive, child(lab, " worker").children())), "a process")
    return living[0]


def kill(*processes):
    for process in processes:
        with suppress(psutil.NoSuchProcess):
            process.kill()
    wait_for(lambda: not any(map(is_alive, processes)), "the processes to end")


@contextmanager
def frozen(process):
    process.send_signal(signal.SIGSTOP)
    try:
        yield
    finally:
        process.send_signal(signal.SIGCONT)


@contextmanager
def holding_up_workers(lab, table):
    with psycopg.connect(lab.database_url) as connection:
        connection.execute(f"LOCK TABLE {table}")
        yield


def job_in_mid_run(lab):
    lab.post("/campaigns", LONG)
    job = lab.post("/campaigns/long/fits", OPTIONS)
    wait_for(lambda: lab.get(f"/jobs/{job['id']}")["progress"] > 0, "the first part")
    assert lab.get(f"/jobs/{job['id']}")["state"] == "running"
    return job


def assert_stored_once(lab, job):
    ended = lab.ended(job)
    assert ended["state"] == "succeeded", ended["error"]
    assert ended["result"].items() >= undisturbed().items()
    stored = [fit for fit in lab.items("/campaigns/long/fits") if fit["options"] == OPTIONS]
    assert stored == [ended["result"]]


@pytest.mark.parametrize("whole_worker", [False, True], ids=["one process", "whole worker"])
def test_worker_killed_in_mid_job(lab, whole_worker):
    job = job_in_mid_run(lab)
    busy = pool_process(lab)
    kill(child(lab, " worker") if whole_worker else busy)
    assert_stored_once(lab, job)
    assert not is_alive(busy)


def test_broker_restarted_empty_in_mid_job(lab):
    job = job_in_mid_run(lab)
    kill(child(lab, "valkey"))
    assert_stored_once(lab, job)


def test_broker_down_at_submission(lab):
    # The supervisor would start it again at once.
    with frozen(lab.process.popen):
        kill(child(lab, "valkey"))
        lab.post("/campaigns", campaign(), 201)
        job = lab.post("/rankings", {}, 202)
        ready = lab.http.get("/ready")
        assert (ready.status_code, lab.status_of("/health")) == (503, 200)
        assert (ready.json()["broker"], ready.json()["database"]) == ("down", "ok")
    assert lab.ended(job)["state"] == "succeeded"
    assert len(lab.items("/rankings")) == 1


@pytest.mark.parametrize("how", [signal.SIGINT, signal.SIGKILL], ids=["stopped", "killed"])
def test_database_restarted_in_mid_job(lab, how):
    job = job_in_mid_run(lab)
    with frozen(lab.process.popen):
        server = child(lab, "postgres")
        processes = [server, *server.children()]
        server.send_signal(how)
        wait_for(lambda: not any(map(is_alive, processes)), "PostgreSQL to end")
        answer = lab.send("POST", "/campaigns", campaign())
        assert (answer.status_code, answer.json()["code"]) == (503, "unavailable")
        assert lab.status_of("/campaigns") == lab.status_of("/health") == 503
        assert lab.http.get("/ready").json()["database"] == "down"
    wait_for(lambda: lab.status_of("/health") == 200, "the API to recover")
    assert_stored_once(lab, job)


def test_job_that_kills_its_worker_each_time_fails_with_a_reason(lab):
    lab.post("/campaigns", campaign())
    lab.settle()
    with holding_up_workers(lab, "observations"):
        job = lab.post("/campaigns/lot-7/fits", {"seed": 1})
        for attempt in range(1, MAX_ATTEMPTS + 1):
            wait_for(
                lambda n=attempt: lab.sql("SELECT attempts FROM job_steps") == [(n,)], "a claim"
            )
            kill(pool_process(lab))
        ended = lab.ended(job)
    assert (ended["state"], ended["error_code"]) == ("failed", "worker_lost")
    assert "died" in ended["error"]
    assert lab.run("/campaigns/lot-7/fits", {"seed": 2})["failures"] == 6


def test_worker_that_wakes_after_its_lease_stores_nothing(lab):
    lab.post("/campaigns", summary("a", predicted_l10={"own": 90}))
    lab.settle()
    with holding_up_workers(lab, "scores"):
        job = lab.post("/rankings", {})
        wait_for(lambda: lab.sql("SELECT state FROM job_steps") == [("running",)], "a claim")
        with frozen(pool_process(lab)):
            wait_for(lambda: lab.sql("SELECT state FROM job_steps") == [("queued",)], "the sweep")
    assert lab.ended(job)["state"] == "succeeded"
    assert len(lab.items("/rankings")) == 1
    messages = [line["message"] for line in lab.process.log() if line.get("job_id") == job["id"]]
    assert any("dropped" in message for message in messages)


def test_connections_have_a_limit_on_idle_transactions(lab):
    with connect(lab.database_url).connect() as connection:
        limit = connection.exec_driver_sql("SHOW idle_in_transaction_session_timeout").scalar()
    assert limit != "0"


def test_whole_service_killed(folder):
    with serving(folder, lease_seconds=2) as lab:
        lab.post("/campaigns", summary("a", predicted_l10={"own": 90}))
        ranking = lab.run("/rankings")
        job = job_in_mid_run(lab)
        kill(psutil.Process(lab.process.popen.pid), *lab.process.descendants())
    with serving(folder, lease_seconds=2, workers=2) as lab:
        assert_stored_once(lab, job)
        lab.call("PATCH", "/campaigns/a", {"summary": summary("a", l10=5)["summary"]})
        assert lab.get(f"/rankings/{ranking['id']}") == ranking | {"stale": True}
        # Where only the supervisor is killed, its children follow.
        children = lab.process.descendants()
        lab.process.popen.kill()
        wait_for(lambda: not any(map(is_alive, children)), "the orphans to end", 60)
    assert lab.command("token", "list").returncode == 0

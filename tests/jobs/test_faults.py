"""Faults of real processes. Every accepted job must end, with its result stored once."""

import shutil
import signal
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path

import psutil
import psycopg
import pytest

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.fits.compute import prepare_fit
from bearinglife.fits.schemas import FitRequest
from bearinglife.jobs.sweep import MAX_ATTEMPTS
from tests.support.campaigns import campaign, failures, summary
from tests.support.databases import BLOCKED_SAVES
from tests.support.service import PATIENCE, Process, is_alive, open_folder, serving, wait_for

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
        yield process
    finally:
        process.send_signal(signal.SIGCONT)


@contextmanager
def holding_up_workers(lab, table):
    with psycopg.connect(lab.database_url) as connection:
        connection.execute(f"LOCK TABLE {table}")
        yield connection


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


def test_worker_that_freezes_while_saving_loses_the_job_s_lock(lab):
    lab.post("/campaigns", summary("a", predicted_l10={"own": 90}))
    lab.settle()
    with holding_up_workers(lab, "rankings IN SHARE MODE") as holder:
        job = lab.post("/rankings", {})
        wait_for(lambda: lab.sql(BLOCKED_SAVES), "the save to begin")
        with frozen(pool_process(lab)):
            holder.rollback()
            released = [("queued",)]
            wait_for(lambda: lab.sql("SELECT state FROM job_steps") == released, "the sweep", 30)
            # Its heart still beats, but nothing takes the step.
            wait_for(lambda: lab.status_of("/ready") == 503, "/ready to notice", 30)
            assert "stuck" in lab.http.get("/ready").json()["problem"]
            assert lab.status_of("/health") == 200
    assert lab.ended(job)["state"] == "succeeded"
    assert len(lab.items("/rankings")) == 1


def test_locked_job_holds_up_no_other_and_shows_in_readiness(lab):
    lab.post("/campaigns", summary("a", predicted_l10={"own": 90}))
    lab.settle()
    with psycopg.connect(lab.database_url) as holder:
        with frozen(pool_process(lab)):
            lab.post("/rankings", {"label": "taken by the frozen process"})
            locked = lab.post("/rankings", {})
            holder.execute("SELECT 1 FROM jobs WHERE id = %s FOR UPDATE", [locked["id"]])
        assert lab.run("/rankings")["campaigns"] == 1
        wait_for(lambda: lab.status_of("/ready") == 503, "/ready to notice", 30)
    assert lab.ended(locked)["state"] == "succeeded"


def test_read_only_database_answers_503_to_writes_until_that_passes(lab):
    def set_read_only(value):
        with psycopg.connect(lab.database_url, autocommit=True) as connection:
            connection.execute("SET default_transaction_read_only = off")
            connection.execute(
                f"ALTER DATABASE postgres SET default_transaction_read_only = {value}"
            )

    set_read_only(True)
    try:
        lab.sql(
            "SELECT pg_terminate_backend(pid, 10000) FROM pg_stat_activity "
            "WHERE application_name LIKE 'bearinglife%'"
        )
        assert "read-only" in lab.post("/campaigns", campaign(), 503)["detail"]
        assert lab.items("/campaigns") == []
        ready = lab.http.get("/ready")
        assert (ready.status_code, "read-only" in ready.json()["problem"]) == (503, True)
    finally:
        set_read_only(False)
    wait_for(lambda: lab.send("POST", "/campaigns", campaign()).is_success, "a write", 30)
    assert lab.run("/rankings")["campaigns"] == 1


def test_sockets_that_were_cleaned_away_come_back(lab):
    sockets = Path((lab.data_dir / "sockets").read_text().strip())
    shutil.rmtree(sockets)
    wait_for(lambda: len(list(sockets.glob("*/*"))) == 3, "both servers to listen", 60)
    wait_for(lambda: lab.status_of("/ready") == 200, "the service to recover")
    lab.post("/campaigns", campaign())
    assert lab.run("/rankings")["campaigns"] == 1


def test_waiting_for_a_job_sits_out_an_outage(lab):
    job = lab.post("/analyses/reliability", {"l10": 1000})
    with frozen(lab.process.popen) as supervisor:
        server = child(lab, "postgres")
        server.send_signal(signal.SIGINT)
        wait_for(lambda: not is_alive(server), "PostgreSQL to end")
        with Process("jobs", job["id"], "--wait", data_dir=lab.data_dir) as waiting:
            waiting.wait_until(lambda: "Trying again" in waiting.output(), "the first 503")
            supervisor.send_signal(signal.SIGCONT)
            assert waiting.popen.wait(PATIENCE) == 0
            assert "succeeded" in waiting.output()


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

"""Jobs that the first release accepted must finish under this one.

The backup is that release's own, taken after its worker was killed: a job of every kind waits,
and one fit is half done. The numbers of its finished part were cut out, to keep the file small.
"""

from pathlib import Path

from tests.support.commands import run_command
from tests.support.databases import new_database
from tests.support.service import serving

QUEUED = Path(__file__).with_name("queued-by-0001.zip")
HALF_DONE, LAST = 22, 31
ANALYSES = {"recalibration", "comparison", "pooling", "plan", "reliability"}


def test_jobs_of_the_first_release_finish_after_the_upgrade(shared_service, folder):
    with new_database(shared_service.database_url) as database:
        servers = {"database_url": database, "broker_url": shared_service.broker_url}
        restored = run_command("restore", QUEUED, **servers)
        assert restored.returncode == 0, restored.stderr
        with serving(folder, broker_prefix="upgraded:", **servers) as lab:
            ended = [lab.ended({"id": number}) for number in range(HALF_DONE, LAST + 1)]
            assert [(job["kind"], job["error"]) for job in ended if not job["result"]] == []
            assert {job["kind"] for job in ended} == {"scoring", "fit", "ranking"} | ANALYSES
            assert lab.get("/models/again")["base"] == "own"
            # It was begun again, so that no part of the old release is mixed in.
            again = lab.run("/campaigns/long/fits", ended[0]["result"]["options"])
            assert ended[0]["result"]["l10"] == again["l10"]

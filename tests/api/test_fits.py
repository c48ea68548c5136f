import io
import json

import numpy as np
import pytest

from tests.support.campaigns import campaign, failures
from tests.support.commands import run_command
from tests.support.inputs import CASES, EXAMPLES, csv_rows
from tests.support.service import wait_for

STEELS = EXAMPLES / "mccool_1982_steels.csv"


def pp_m50():
    lives = [float(row["life"]) for row in csv_rows(STEELS) if row["material"] == "PP M50"]
    return campaign("pp-m50", observations=failures(lives))


def test_default_fit_has_mccools_bounds(lab):
    lab.post("/campaigns", pp_m50())
    fit = lab.run("/campaigns/pp-m50/fits", {})
    assert (fit["design"], fit["bounds"], fit["exact"]) == ("complete", "pivotal", True)
    assert fit["estimate"]["shape"] == pytest.approx(2.5881, abs=1e-4)
    levels = ("5", "10", "50", "90", "95")
    expected = dict(zip(levels, (2.228, 2.747, 4.663, 6.573, 7.104), strict=True))
    assert fit["l10"] == pytest.approx(expected, rel=0.015)


def test_storing_queues_the_fit_and_scores(lab):
    lab.post("/campaigns", campaign(predicted_l10={"mine": 450}))
    lab.settle()
    [fit] = lab.items("/campaigns/lot-7/fits")
    scores = {score["model"]: score for score in lab.items("/campaigns/lot-7/scores")}
    assert scores["iso281-basic"]["calculated_l10"] == pytest.approx((14800 / 5000) ** 3 / 0.36)
    p1 = 100 * (1 - 0.9 ** ((450 / fit["l10"]["10"]) ** fit["shape"]["90"]))
    p2 = 100 * (1 - 0.9 ** ((450 / fit["l10"]["50"]) ** fit["shape"]["50"]))
    ecl = min(max(10 * (25 - p1), 0), 100) + min(max(20 * (p2 - 3), 0), 100) - 100
    assert ecl > 0
    assert [scores["mine"][name] for name in ("p1", "p2", "ecl")] == pytest.approx([p1, p2, ecl])
    assert scores["mine"]["expected_ecl"] == pytest.approx(6.4, abs=0.4)


def test_identical_fit_is_reused_and_goes_stale_with_its_revision(lab):
    lab.post("/campaigns", campaign())
    first = lab.run("/campaigns/lot-7/fits", {"seed": 3})
    assert lab.run("/campaigns/lot-7/fits", {"seed": 3, "method": "weibull2"}) == first
    assert not first["stale"]
    lab.post("/campaigns/lot-7/observations", failures([100]))
    assert lab.get(f"/campaigns/lot-7/fits/{first['id']}") == first | {"stale": True}
    assert lab.run("/campaigns/lot-7/fits", {"seed": 3})["failures"] == 7


@pytest.mark.parametrize("case", ["all_tied", "single_failure_last"])
def test_data_without_a_finite_fit_are_stored_and_the_fit_says_why(lab, case):
    options = {"campaign": "odd", "life_unit": "hours", "bearing_type": "test_specimen"}
    lab.post("/imports", content=(CASES / f"{case}.csv").read_bytes(), params=options, status=201)
    job = lab.ended(lab.post("/campaigns/odd/fits", {}))
    assert (job["state"], job["result"]) == ("failed", None)
    assert "shape" in job["error"]
    assert [fit["error"] for fit in lab.items("/campaigns/odd/fits")] == [job["error"]]
    assert lab.run("/campaigns/odd/fits", {"shape": 1.1})["l10"]["10"] > 0


@pytest.mark.parametrize(
    "options",
    [
        {"bounds": "conditional", "calculated_l10": 4},
        {"bounds": "likelihood_ratio"},
        {"method": "weibull3", "threshold": 1},
        {"method": "rank_regression"},
        {"method": "moments", "threshold": 2.6666, "nominal_life": 37.5},
        {"method": "rosemann", "runs": 200},
        {"group_size": 4},
    ],
    ids=str,
)
def test_job_gives_the_same_numbers_as_the_command(lab, tmp_path, options):
    stored = pp_m50()
    lab.post("/campaigns", stored)
    file = tmp_path / "pp-m50.csv"
    file.write_text("life\n" + "\n".join(str(row["life"]) for row in stored["observations"]))
    flags = [f"--{name.replace('_', '-')}={value}" for name, value in options.items()]
    job = lab.post("/campaigns/pp-m50/fits", options)
    printed = run_command("fit", file, "--json", "--life-unit=hours", *flags)
    assert printed.returncode == 0, printed.stderr
    expected = json.loads(printed.stdout)
    result = lab.ended(job)["result"]
    assert {name: result[name] for name in expected} == expected


def test_long_job_shows_progress_lets_quick_fits_pass_and_can_be_cancelled(lab):
    lab.post("/campaigns", campaign("long", observations=failures(range(1, 401))))
    lab.post("/campaigns", campaign())
    long = lab.post("/campaigns/long/fits", {"runs": 10_000_000, "bounds": "pivotal"})
    wait_for(lambda: lab.get(f"/jobs/{long['id']}")["progress"] > 0, "progress")
    assert lab.run("/campaigns/lot-7/fits", {"seed": 1})["failures"] == 6
    assert lab.get(f"/jobs/{long['id']}")["state"] == "running"
    assert lab.post(f"/jobs/{long['id']}/cancel")["state"] == "cancelled"
    lab.settle()
    assert all(fit["runs"] < 10_000_000 for fit in lab.items("/campaigns/long/fits"))
    assert lab.sql("SELECT count(*) FROM job_steps") == [(0,)]


def test_ended_job_cannot_be_cancelled(lab):
    lab.post("/campaigns", campaign())
    job = lab.ended(lab.post("/campaigns/lot-7/fits", {}))
    assert lab.post(f"/jobs/{job['id']}/cancel", status=409)["code"] == "job_ended"
    assert lab.get(f"/jobs/{job['id']}") == job


def test_unknown_campaign_has_no_fits(lab):
    assert "nothing" in lab.post("/campaigns/nothing/fits", {}, 404)["detail"]


def test_a_fit_that_the_first_release_split_into_parts_finishes(lab):
    """Its parts name other blocks than today's, and one has already handed over its draws."""
    lab.post("/campaigns", campaign())
    expected = lab.run("/campaigns/lot-7/fits", {"runs": 1_600_000})
    [(job,)] = lab.sql("SELECT max(id) FROM jobs WHERE kind = 'fit'")
    draws = io.BytesIO()
    np.save(draws, np.ones((8192, 2)))
    lab.sql("DELETE FROM fits WHERE id = %s", expected["id"])
    lab.sql(
        """
        WITH reopened AS (
            UPDATE jobs SET state = 'running', result = NULL, parts = 2, parts_done = 1
            WHERE id = %s RETURNING id
        )
        INSERT INTO job_steps (job_id, number, queue, state, input, output)
        SELECT id, 1, 'long', 'done', '[0, 1]'::json, %s FROM reopened
        UNION ALL SELECT id, 2, 'long', 'queued', '[1, 196]', NULL FROM reopened
        """,
        job,
        draws.getvalue(),
    )
    finished = lab.ended({"id": job})
    assert (finished["state"], finished["result"]["l10"]) == ("succeeded", expected["l10"])

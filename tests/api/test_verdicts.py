import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.campaigns import campaign, summary
from tests.support.running import on_rig, running_test, verdict_of

PROGRESS = "/campaigns/lot-7/progress"
PLAN = {"l10": 600, "stop_at_failures": 6}


def codes(verdict):
    return [warning["code"] for warning in verdict["warnings"]]


def test_a_test_is_met_after_just_the_life_that_it_still_needed(lab):
    lab.post("/campaigns", running_test(requirement=PLAN))
    first = verdict_of(lab)
    assert (first["outcome"], first["required_l10"], first["running"]) == ("undecided", 600, 28)
    assert f"another {first['life_needed']:,g} h" in first["conclusion"]
    lab.post(PROGRESS, {"add_life": first["life_needed"] - 10})
    assert verdict_of(lab)["outcome"] == "undecided"
    assert lab.post(PROGRESS, {"add_life": 10})["revision"] == 3
    met = verdict_of(lab)
    assert met["conclusion"].startswith("Met: L10 is at least 600 h, with 90 % confidence.")
    lab.post(PROGRESS, {"end": True})
    assert [verdict_of(lab)[name] for name in ("outcome", "running", "warnings")] == ["met", 0, []]
    assert verdict_of(lab, revision=1) == first
    assert lab.sql("SELECT count(*) FROM boundaries") == [(1,)]


def test_a_stored_boundary_is_used_instead_of_a_new_simulation(lab):
    lab.post("/campaigns", running_test(requirement=PLAN))
    verdict_of(lab)
    lab.sql("UPDATE boundaries SET met = 99.5")
    lab.post("/campaigns", running_test("lot-8", requirement=PLAN | {"l10": 300}))
    assert verdict_of(lab, "lot-8")["boundary"]["met"] == 99.5


def test_a_finished_test_is_judged_by_the_bounds_of_its_fit(lab):
    lab.post("/campaigns", campaign())
    assert lab.get("/campaigns/lot-7/verdict", 404)["code"] == "no_requirement"
    bounds = lab.run("/campaigns/lot-7/fits")["l10"]
    for life, outcome in ((bounds["10"], "met"), (bounds["50"], "undecided"), (900, "not_met")):
        lab.call("PATCH", "/campaigns/lot-7", {"requirement": {"l10": life}})
        verdict = verdict_of(lab)
        assert (verdict["outcome"], verdict["l10_lower"]) == (outcome, bounds["10"])


def test_a_summary_and_an_empty_campaign_have_verdicts_too(lab):
    lab.post("/campaigns", summary("paper", requirement={"l10": 50, "stop_at_failures": 9}))
    lab.post("/campaigns", campaign(observations=[], requirement=PLAN))
    assert (verdict_of(lab, "paper")["outcome"], verdict_of(lab)["outcome"]) == ("met", "undecided")
    assert codes(verdict_of(lab, "paper")) == ["plan_not_applied"]


def test_a_missing_verdict_is_queued_once_and_answered_with_202(lab):
    lab.post("/campaigns", running_test(requirement=PLAN))
    lab.settle()
    lab.sql("DELETE FROM verdicts")
    job = lab.with_role("reader").get("/campaigns/lot-7/verdict", 202)
    assert verdict_of(lab)["outcome"] == "undecided"
    assert [found["id"] for found in lab.items("/jobs", kind="verdict")][:-1] == [job["id"]]


def test_the_required_life_follows_the_model(lab):
    requirement = {"model": "iso281-basic", "factor": 2, "stop_at_failures": 6}
    lab.post("/campaigns", running_test(requirement=requirement))
    assert verdict_of(lab)["required_l10"] == pytest.approx(2 * (14.8 / 5) ** 3 * 1e6 / 360_000)
    lab.call("PATCH", "/campaigns/lot-7", {"conditions": {"speed_rpm": None}})
    assert "speed_rpm" in lab.get("/campaigns/lot-7/verdict", 422)["detail"]


def test_a_new_prediction_changes_the_verdict_and_is_marked(lab):
    requirement = {"model": "own", "stop_at_failures": 6}
    lab.post("/campaigns", running_test(requirement=requirement, predicted_l10={"own": 600}))
    assert verdict_of(lab)["outcome"] == "undecided"
    lab.post("/models/own/predictions", {"predictions": [{"campaign": "lot-7", "l10": 300}]})
    verdict = verdict_of(lab)
    assert verdict["outcome"] == "met"
    assert "from 600.0 to 300.0" in verdict["changed_after_start"][0]["change"]


def test_a_change_of_plan_is_marked_only_after_the_test_began(lab):
    lab.post("/campaigns", campaign(observations=[on_rig(0, 30)], requirement={"l10": 900}))
    lab.call("PATCH", "/campaigns/lot-7", {"requirement": PLAN})
    lab.post(PROGRESS, {"life": 100})
    assert verdict_of(lab)["changed_after_start"] == []
    lab.call("PATCH", "/campaigns/lot-7", {"requirement": {"l10": 100, "stop_at_failures": 4}})
    lab.post(PROGRESS, {"life": 110})
    verdict = verdict_of(lab)
    [change] = verdict["changed_after_start"]
    assert (change["revision"], codes(verdict)) == (4, ["changed_after_start"])
    assert (
        change["change"] == "Required L10: from 600 to 100; Planned stop, in failures: from 6 to 4"
    )
    assert "changed after the test began" in verdict["conclusion"]


def test_censored_modes_are_applied_and_stated(lab):
    cages = [{"life": life, "status": "failure", "failure_mode": "Cage"} for life in (50, 90, 120)]
    given = {"observations": [on_rig(700, 27), *cages], "requirement": PLAN}
    lab.post("/campaigns", campaign("all", **given))
    lab.post("/campaigns", campaign(censored_modes=["cage"], **given))
    assert verdict_of(lab, "all")["outcome"] == "undecided"
    verdict = verdict_of(lab)
    assert (verdict["outcome"], verdict["failures"]) == ("met", 0)
    assert "Failures by cage count as suspensions." in verdict["conclusion"]


def test_ending_a_watched_test_at_a_good_moment_is_pointed_out(lab):
    rows = [on_rig(1000, 10), *campaign()["observations"][3:5]]
    lab.post("/campaigns", campaign(observations=rows))
    lab.post(
        "/campaigns", campaign("unwatched", observations=[rows[0] | {"running": False}, *rows[1:]])
    )
    requirement = {"l10": 0.99 * lab.run("/campaigns/unwatched/fits")["l10"]["10"]}
    for key in ("lot-7", "unwatched"):
        lab.call("PATCH", f"/campaigns/{key}", {"requirement": requirement})
    assert verdict_of(lab)["outcome"] == "undecided"
    lab.post(PROGRESS, {"end": True})
    assert "ended_without_plan" in codes(verdict_of(lab))
    assert "ended_without_plan" not in codes(verdict_of(lab, "unwatched"))


def test_updates_at_the_same_moment_all_count(lab):
    lab.post("/campaigns", campaign(observations=[on_rig(100, 20)]))
    updates = [{"failures": [{"failure_mode": f"mode {n}"}], "add_life": 1} for n in range(6)]
    with ThreadPoolExecutor(6) as pool:
        list(pool.map(lambda update: lab.post(PROGRESS, update), updates))
    stored = lab.get("/campaigns/lot-7")
    assert [stored[name] for name in ("tested", "failures", "revision")] == [20, 6, 7]
    assert stored["observations"][0]["life"] == 106
    lab.post(PROGRESS, {"add_life": 1}, 412, headers={"If-Match": '"6"'})


def test_a_refused_update_stores_nothing(lab):
    lab.post("/campaigns", running_test())
    refused = lab.post(PROGRESS, {"life": 800, "failures": [{}, {"count": 28}]}, 422)
    assert [fault["field"] for fault in refused["errors"]] == ["failures.1.count"]
    assert lab.get("/campaigns/lot-7")["revision"] == 1


def test_a_demonstration_plan_becomes_a_campaign_that_passes_as_planned(lab):
    asked = {"required_life": 1000, "percentile": 5, "shape": 1.5, "failures": 1, "tested": 8}
    plan = lab.run("/analyses/plan", asked)
    start = {"key": "lot-7", "bearing_type": "deep_groove_ball"}
    assert lab.post(f"/analyses/{plan['id']}/campaign", start, 201)["running_units"] == 8
    time = plan["demonstration"]["test_time"]
    assert verdict_of(lab)["life_needed"] == pytest.approx(time, abs=1)
    lab.post(PROGRESS, {"life": time - 1, "failures": [{"life": 30}]})
    assert verdict_of(lab)["outcome"] == "undecided"
    lab.post(PROGRESS, {"life": time})
    assert verdict_of(lab)["outcome"] == "met"


def test_a_sudden_death_plan_becomes_a_campaign_of_groups(lab):
    plan = lab.run("/analyses/plan", {"groups": 3, "group_size": 4, "runs": 100})
    start = {"key": "lot-7", "bearing_type": "deep_groove_ball", "required_l10": 50}
    stored = lab.post(f"/analyses/{plan['id']}/campaign", start)
    assert [(row["group"], row["count"]) for row in stored["observations"]] == [
        (group, 4) for group in "123"
    ]
    failures = [{"row": 1, "life": 40}, {"row": 2, "life": 70}]
    assert lab.post(PROGRESS, {"life": 90, "failures": failures})["running_units"] == 4
    assert "up to failure 3, with 3 groups of 4 started together" in verdict_of(lab)["method"]


def test_the_command_updates_a_test_and_prints_its_verdict(lab):
    lab.post("/campaigns", running_test(requirement=PLAN | {"l10": 300}))
    options = ("--life", 900, "--failed", "@880", "--failure-mode", "IR spall", "--json")
    printed = json.loads(lab.command("progress", "lot-7", *options).stdout)
    assert (printed["failures"], printed["verdict"]["outcome"]) == (3, "met")
    refused = lab.command("progress", "lot-7", "--life", 800)
    assert (refused.returncode, refused.stdout) == (1, "")
    assert refused.stderr.startswith("Error: --life: 800 h runs backwards")

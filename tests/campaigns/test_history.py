from bearinglife.campaigns.history import changed_rows
from bearinglife.campaigns.schemas.campaign import Observation
from tests.support.campaigns import campaign, failures


def test_revisions_say_what_changed(lab):
    lab.post("/campaigns", campaign(observations=failures([100, 200]), lot="7"))
    change = {"lot": None, "conditions": {"speed_rpm": 5000}, "observations": failures([100, 250])}
    lab.call("PATCH", "/campaigns/lot-7", change)
    lab.call("PUT", "/campaigns/lot-7/observations", failures(range(1, 502)))
    first, second, third = lab.items("/campaigns/lot-7/revisions", limit=1)
    assert first["changes"] == []
    assert {row["field"]: (row["before"], row["after"]) for row in second["changes"]} == {
        "lot": ("7", None),
        "conditions.speed_rpm": (6000, 5000),
        "observations.1": tuple(failures([200, 250])),
    }
    assert third["changes"][0]["after"] == {"rows": 501, "tested": 501, "failures": 501}


def test_changed_rows_are_paired_by_specimen_wherever_they_stand():
    before = [Observation(5, "suspension", specimen=name) for name in "ABC"]
    after = [Observation(9, "failure", specimen="B"), before[0], Observation(1, "failure")]
    found = [
        tuple(row and (row.get("specimen"), row["life"]) for row in (change.before, change.after))
        for change in changed_rows(before, after)
    ]
    assert found == [(("B", 5), ("B", 9)), (None, (None, 1)), (("C", 5), None)]


def test_restore_makes_the_old_content_a_new_revision(lab):
    original = lab.post("/campaigns", campaign(attributes={"Cage": "PA66"}))
    change = {"attributes": None, "rig": "R2", "observations": failures([1, 2])}
    lab.call("PATCH", "/campaigns/lot-7", change)
    wanted = {"revision": 1, "reason": "Wrong campaign"}
    lab.post("/campaigns/lot-7/restore", wanted, 412, headers={"If-Match": '"1"'})
    lab.post("/campaigns/lot-7/restore", {"revision": 9}, 404)
    restored = lab.post("/campaigns/lot-7/restore", wanted)
    assert restored == original | {"revision": 3, "revised_at": restored["revised_at"]}
    assert lab.items("/campaigns/lot-7/revisions")[2]["reason"] == "Wrong campaign"
    assert lab.get("/campaigns/lot-7", revision=2)["rig"] == "R2"


def test_copy_has_the_setup_but_not_the_results(lab):
    setup = {"rig": "R2", "requirement": {"l10": 300}, "censored_modes": ["Cage"]}
    results = {"tested_on": "2024-01-01", "predicted_l10": {"own": 5}}
    original = lab.post("/campaigns", campaign(**setup, **results))
    wanted = {"key": "lot-8", "conditions": {"radial_load_n": 4000}}
    copy = lab.post("/campaigns/lot-7/copy", wanted, 201)
    assert [copy[name] for name in setup] == [original[name] for name in setup]
    assert copy["conditions"] == original["conditions"] | {"radial_load_n": 4000}
    assert (copy["observations"], copy["tested_on"], copy["predicted_l10"]) == ([], None, {})


def test_list_of_failure_modes_grows_and_joins_spellings(lab):
    standard = lab.items("/failure-modes")
    assert [mode["iso_15243"] is not None for mode in standard] == [True] * 14
    modes = ["IR spall", "ir  spall", "IR spall", "abrasive WEAR"]
    rows = [{"life": 5, "status": "failure", "failure_mode": mode} for mode in modes]
    lab.post("/campaigns", campaign(observations=rows))
    listed = [(mode["name"], mode["failures"]) for mode in lab.items("/failure-modes")]
    assert (listed[:2], len(listed)) == ([("IR spall", 3), ("Abrasive wear", 1)], 15)


def test_requirement_names_a_known_model_or_one_that_comes_with_it(lab):
    required = campaign(requirement={"model": "own"})
    assert "there is no model own" in lab.post("/campaigns", required, 422)["detail"]
    lab.post("/campaigns", required | {"predicted_l10": {"own": 5}})
    lab.call("PATCH", "/campaigns/lot-7", {"requirement": {"model": "other"}}, 422)

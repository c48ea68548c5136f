import threading
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.support.campaigns import campaign, failures, summary


def test_campaign_reads_back_as_given(lab):
    given = campaign(name="6205, lot 7 ✓", material="52100", tags=["rig-2"], tested_on="2026-03-01")
    given["predicted_l10"] = {"in-house": 350}
    created = lab.send("POST", "/campaigns", given)
    assert (created.status_code, created.headers["Location"]) == (201, "/api/v1/campaigns/lot-7")
    stored = lab.get("/campaigns/lot-7")
    assert (stored["tested"], stored["failures"], stored["revision"]) == (30, 6, 1)
    for row, back in zip(given.pop("observations"), stored["observations"], strict=True):
        assert row.items() <= back.items()
    assert {name: stored[name] for name in given} == given
    assert lab.get("/models/in-house")["kind"] == "supplied"


def test_key_in_use_is_a_conflict(lab):
    lab.post("/campaigns", campaign())
    assert lab.post("/campaigns", summary("lot-7"), 409)["code"] == "key_in_use"
    assert lab.get("/campaigns/lot-7")["summary"] is None


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"observations": failures([5, -1])}, "observations.1.life"),
        ({"observations": failures([0])}, "observations.0"),
        ({"observations": failures(["NaN"])}, "observations.0.life"),
        ({"observations": failures([True])}, "observations.0.life"),
        ({"observations": [{"life": 1, "status": "broken"}]}, "observations.0.status"),
        ({"observations": [{"life": 1, "status": "failure", "count": 0}]}, "observations.0.count"),
        ({"life_unit": "furlongs"}, "life_unit"),
        ({"bearing_type": "magnetic"}, "bearing_type"),
        ({"key": "../etc"}, "key"),
        ({"name": "a\x00b"}, "name"),
        ({"naem": "typo"}, "naem"),
        ({"conditions": {"speed_rpm": -5}}, "conditions.speed_rpm"),
        ({"predicted_l10": {"mine": 0}}, "predicted_l10"),
        ({"predicted_l10": {"mine": 5, "iso281-basic": 5}}, "iso281-basic"),
        (summary("lot-7", tested=5, failures=6) | {"observations": []}, "failures (6)"),
        (summary("lot-7"), "not both"),
    ],
)
def test_bad_campaign_names_its_field_and_stores_nothing(lab, change, named):
    response = lab.send("POST", "/campaigns", campaign() | change)
    assert response.status_code == 422
    assert response.headers["Content-Type"] == "application/problem+json"
    assert named in response.json()["detail"]
    assert lab.items("/campaigns") == lab.items("/jobs") == lab.items("/audit") == []
    assert {model["kind"] for model in lab.items("/models")} == {"formula"}


@pytest.mark.parametrize("number", ["NaN", "Infinity", "-Infinity", "1e999"])
def test_life_that_is_not_finite_is_refused_by_name(lab, number):
    body = (
        '{"key": "a", "bearing_type": "test_specimen", "life_unit": "hours", '
        f'"observations": [{{"life": {number}, "status": "failure"}}]}}'
    )
    assert "observations.0.life" in lab.post("/campaigns", status=422, content=body)["detail"]


def test_each_change_is_a_revision_and_the_old_ones_stay(lab):
    lab.post("/campaigns", campaign(observations=failures([10, 20])))
    writer = lab.with_role("writer")
    writer.post("/campaigns/lot-7/observations", failures([30]))
    correction = {"observations": failures([10, 21, 30]), "reason": "Misread the counter"}
    writer.call("PUT", "/campaigns/lot-7/observations", correction)
    writer.call("PATCH", "/campaigns/lot-7", {"material": "M50"})

    def lives(revision):
        rows = lab.items("/campaigns/lot-7/observations", revision=revision, limit=2)
        return [row["life"] for row in rows]

    assert [lives(n) for n in (1, 2, 3, 4)] == [[10, 20], [10, 20, 30], [10, 21, 30], [10, 21, 30]]
    revisions = lab.items("/campaigns/lot-7/revisions")
    assert [row["author"] for row in revisions] == ["admin", *["a writer"] * 3]
    assert revisions[2]["reason"] == "Misread the counter"
    assert lab.get("/campaigns/lot-7", revision=3)["material"] is None


def test_patch_changes_only_what_it_names(lab):
    lab.post("/campaigns", campaign(name="Seven", material="52100"))
    change = {"name": None, "conditions": {"radial_load_n": 4000, "speed_rpm": None}}
    stored = lab.call("PATCH", "/campaigns/lot-7", change)
    assert (stored["name"], stored["material"], stored["tested"]) == (None, "52100", 30)
    assert stored["conditions"] == {"dynamic_load_rating_n": 14800, "radial_load_n": 4000}


def test_change_that_changes_nothing_makes_no_revision(lab):
    lab.post("/campaigns", campaign(material="52100"))
    assert lab.call("PATCH", "/campaigns/lot-7", {"material": "52100"})["revision"] == 1


def test_required_field_cannot_be_cleared(lab):
    lab.post("/campaigns", campaign())
    assert "life_unit" in lab.call("PATCH", "/campaigns/lot-7", {"life_unit": None}, 422)["detail"]


def test_archived_campaign_leaves_the_list_but_stays_readable(lab):
    lab.post("/campaigns", campaign())
    lab.call("PATCH", "/campaigns/lot-7", {"archived": True})
    assert lab.items("/campaigns") == []
    assert [row["key"] for row in lab.items("/campaigns", archived=True)] == ["lot-7"]
    lab.post("/campaigns/lot-7/observations", failures([1]), 409)
    assert lab.call("PATCH", "/campaigns/lot-7", {"archived": False})["tested"] == 30


def test_list_pages_filters_and_searches(lab):
    for number in range(5):
        fields = {"material": "M50" if number % 2 else "100%_steel", "tags": [f"rig-{number // 2}"]}
        lab.post("/campaigns", summary(f"c{number}", **fields))

    def keys(**query):
        return [row["key"] for row in lab.items("/campaigns", limit=2, **query)]

    assert len(lab.get("/campaigns", limit=2)["items"]) == 2
    assert keys() == ["c0", "c1", "c2", "c3", "c4"]
    assert keys(material="M50") == ["c1", "c3"]
    assert keys(tag="rig-1") == ["c2", "c3"]
    assert keys(search="%") == ["c0", "c2", "c4"]
    assert keys(search="'; DROP TABLE campaigns; --") == []


def test_outdated_etag_is_refused(lab):
    read = lab.send("POST", "/campaigns", campaign()).headers["ETag"]
    lab.call("PATCH", "/campaigns/lot-7", {"name": "first"}, headers={"If-Match": read})
    for method, path, body in (
        ("PATCH", "", {"name": "second"}),
        ("PUT", "/observations", failures([1])),
        ("POST", "/observations", failures([1])),
    ):
        lab.call(method, f"/campaigns/lot-7{path}", body, 412, headers={"If-Match": read})
    stored = lab.get("/campaigns/lot-7")
    assert (stored["name"], stored["revision"]) == ("first", 2)


def at_once(count, act):
    barrier = threading.Barrier(count)

    def run(number):
        barrier.wait()
        return act(number)

    with ThreadPoolExecutor(count) as pool:
        return list(pool.map(run, range(count)))


def test_of_writers_with_one_etag_exactly_one_wins(lab):
    headers = {"If-Match": lab.send("POST", "/campaigns", campaign()).headers["ETag"]}
    answers = at_once(
        8, lambda n: lab.send("PATCH", "/campaigns/lot-7", {"name": str(n)}, headers=headers)
    )
    statuses = [answer.status_code for answer in answers]
    assert sorted(statuses) == [200, *[412] * 7]
    assert lab.get("/campaigns/lot-7")["name"] == str(statuses.index(200))


def test_appends_at_one_moment_are_all_kept(lab):
    lab.post("/campaigns", campaign(observations=[]))
    at_once(8, lambda n: lab.post("/campaigns/lot-7/observations", failures([n + 1])))
    stored = lab.get("/campaigns/lot-7")
    assert sorted(row["life"] for row in stored["observations"]) == list(range(1, 9))
    assert stored["revision"] == 9


def test_repeats_of_an_idempotency_key_act_once(lab):
    lab.post("/campaigns", campaign(observations=[]))
    path, headers = "/campaigns/lot-7/observations", {"Idempotency-Key": "rig-2-reading-1"}
    answers = at_once(6, lambda _: lab.post(path, failures([5]), 201, headers=headers))
    assert answers == [answers[0]] * 6
    assert lab.get("/campaigns/lot-7")["tested"] == 1
    assert lab.post(path, failures([6]), 422, headers=headers)["code"] == "key_reused"
    # Another token has keys of its own.
    assert lab.with_role("writer").post(path, failures([5]), headers=headers)["tested"] == 2


def test_refused_write_leaves_its_idempotency_key_free(lab):
    headers = {"Idempotency-Key": "once"}
    lab.post("/campaigns", campaign(life_unit="days?"), 422, headers=headers)
    assert lab.post("/campaigns", campaign(), 201, headers=headers)["revision"] == 1

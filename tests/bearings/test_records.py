"""Stored bearings, through the API. With C/P = 4, a ball bearing's basic life is 64 Mrev."""

from concurrent.futures import ThreadPoolExecutor

import pytest

from bearinglife.files import read_campaigns
from bearinglife.files.schemas import ReadOptions
from tests.support.campaigns import campaign, summary

BEARING = {
    "key": "6206",
    "bearing_type": "deep_groove_ball",
    "conditions": {"dynamic_load_rating_n": 20_000, "static_load_rating_n": 11_200},
}
LOADED = {"equivalent_load_n": 5000}


def on_bearing(key, **conditions):
    return summary(key, bearing="6206", conditions=LOADED | conditions)


def basic_scores(lab, key):
    lab.settle()
    scores = lab.items(f"/campaigns/{key}/scores", model="iso281-basic", history=True)
    return [(pytest.approx(row["calculated_l10"]), row["revision"], row["stale"]) for row in scores]


def correct(lab, **fields):
    return lab.call("PATCH", "/bearings/6206", fields)


def test_correction_makes_stale_and_rescores_only_the_campaigns_that_took_the_value(lab):
    lab.post("/bearings", BEARING, 201)
    lab.post("/campaigns", on_bearing("takes"))
    lab.post("/campaigns", on_bearing("own", dynamic_load_rating_n=10_000))
    assert basic_scores(lab, "takes") == [(64, 1, False)]
    corrected = correct(lab, conditions={"dynamic_load_rating_n": 25_000}, reason="Misprint")
    assert corrected["conditions"]["static_load_rating_n"] == 11_200
    assert basic_scores(lab, "takes") == [(64, 1, True), (125, 2, False)]
    assert basic_scores(lab, "own") == [(8, 1, False)]

    first, second = lab.items("/campaigns/takes/revisions")
    assert (first["bearing_revision"], second["bearing_revision"]) == (1, 2)
    assert "Misprint" in second["reason"]
    old = lab.get("/campaigns/takes", revision=1)
    assert old["bearing_conditions"] == BEARING["conditions"]
    assert lab.get("/bearings/6206", revision=1)["conditions"] == BEARING["conditions"]
    assert lab.items("/bearings/6206/revisions")[1]["changes"] == [
        {"field": "conditions.dynamic_load_rating_n", "before": 20_000, "after": 25_000}
    ]


def test_edit_copy_and_restore_leave_the_bearings_values_in_the_bearing(lab):
    lab.post("/bearings", BEARING)
    lab.post("/campaigns", on_bearing("a"))
    lab.call("PATCH", "/campaigns/a", {"conditions": {"speed_rpm": 1000}})
    correct(lab, conditions={"dynamic_load_rating_n": 25_000})
    assert lab.get("/campaigns/a")["conditions"] == LOADED | {"speed_rpm": 1000}
    restored = lab.post("/campaigns/a/restore", {"revision": 1})
    for stored in (restored, lab.post("/campaigns/a/copy", {"key": "b"})):
        assert stored["conditions"] == LOADED
        assert stored["bearing_conditions"]["dynamic_load_rating_n"] == 25_000


@pytest.mark.parametrize("file_format", ["csv", "xlsx", "json"])
def test_export_and_import_leave_the_bearings_values_in_the_bearing(lab, file_format):
    lab.post("/bearings", BEARING)
    lab.post("/campaigns", on_bearing("a"))
    exported = lab.send("GET", "/exports", params={"format": file_format}).content
    [read] = read_campaigns(exported, "", ReadOptions()).campaigns
    assert (read.bearing, read.conditions.model_dump(exclude_none=True)) == ("6206", LOADED)
    assert lab.post("/imports", content=exported)["unchanged"] == 1


def test_imported_campaign_is_filled_from_its_bearing(lab):
    lab.post("/bearings", BEARING)
    lab.post("/imports", [on_bearing("a")])
    lab.post("/imports", [on_bearing("a") | {"lot": "7"}], params={"revise": True})
    assert lab.get("/campaigns/a")["conditions"] == LOADED
    assert basic_scores(lab, "a")[-1] == (64, 2, False)


def test_campaign_takes_and_follows_the_type_of_its_bearing(lab):
    lab.post("/bearings", BEARING)
    untyped = {name: value for name, value in on_bearing("a").items() if name != "bearing_type"}
    assert lab.post("/campaigns", untyped)["bearing_type"] == "deep_groove_ball"
    lab.call("PATCH", "/campaigns/a", {"archived": True})
    correct(lab, bearing_type="angular_contact_ball")
    stored = lab.get("/campaigns/a")
    assert (stored["bearing_type"], stored["archived"]) == ("angular_contact_ball", True)


def test_pair_does_not_take_the_ratings_of_one_bearing(lab):
    lab.post("/bearings", BEARING | {"conditions": BEARING["conditions"] | {"bore_mm": 30}})
    pair = lab.post("/campaigns", on_bearing("pair", arrangement="tandem"))
    single = lab.post("/campaigns", on_bearing("single", arrangement="single"))
    assert pair["bearing_conditions"] == {"bore_mm": 30}
    assert single["bearing_conditions"]["dynamic_load_rating_n"] == 20_000


def test_bad_requests_store_nothing(lab):
    assert lab.post("/campaigns", on_bearing("a"), 422)["code"] == "unknown_bearing"
    lab.post("/bearings", BEARING)
    assert lab.post("/bearings", BEARING, 409)["code"] == "key_in_use"
    other_type = campaign(bearing="6206", bearing_type="needle_roller")
    assert lab.post("/campaigns", other_type, 422)["errors"][0]["field"] == "bearing_type"
    lab.call("PATCH", "/bearings/6206", {"bearing_type": None}, 422)
    lab.call("PATCH", "/bearings/6206", {"notes": "Late"}, 412, headers={"If-Match": '"7"'})
    lab.call("PATCH", "/bearings/6207", {}, 404)
    assert correct(lab, conditions=BEARING["conditions"])["revision"] == 1
    assert lab.items("/campaigns") == []


def test_campaigns_stored_during_a_correction_end_with_the_corrected_value(lab):
    lab.post("/bearings", BEARING)
    lab.post("/campaigns", on_bearing("c0"))
    with ThreadPoolExecutor(4) as pool:
        calls = []
        for number in range(1, 7):
            calls.append(pool.submit(lab.post, "/campaigns", on_bearing(f"c{number}")))
            calls.append(pool.submit(lab.call, "PATCH", "/campaigns/c0", {"lot": number}))
            calls.append(pool.submit(correct, lab, conditions={"f0": 10 + number}))
    for call in calls:
        call.result()
    newest = lab.get("/bearings/6206")
    assert newest["revision"] == 7
    taken = [row["bearing_conditions"] for row in lab.items("/campaigns")]
    assert taken == [newest["conditions"]] * 7

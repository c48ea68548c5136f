import pytest

from tests.support.campaigns import summary

RATED = {"dynamic_load_rating_n": 20_000}
LOADED_STEEL = {"radial_load_n": 900, "steel": "52100"}


@pytest.fixture(scope="module")
def stocked(module_lab):
    bearing = {"key": "b1", "bearing_type": "deep_groove_ball", "designation": "6206-2RS"}
    module_lab.post("/bearings", bearing | {"manufacturer": "Acme", "conditions": RATED})
    running = [{"life": 5, "status": "suspension", "running": True, "specimen": "S-17"}]
    for campaign in (
        summary("a", bearing="b1", material="100Cr6", conditions={"load_ratio": 0.3}, lot=7),
        summary("b", designation="6206", customer="Müller ПОДШИПНИК", tested_on="2024-03-01"),
        summary("c", conditions=LOADED_STEEL, attributes={"Cage": "PA66", "Shift": 2}),
        summary("d", bearing_type="needle_roller", material="100Cr6", tested_on="2023-01-05"),
        summary("e", conditions={"axial_load_n": 6000}, summary=None, observations=running),
    ):
        module_lab.post("/campaigns", campaign)
    return module_lab


def keys(lab, **query):
    return "".join(row["key"] for row in lab.items("/campaigns", **query))


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("6206", "ab"),
        ("100cr6  6206", "a"),
        ("acme 100Cr6", "a"),
        ("MÜLLER подшипник", "b"),
        ("cage pa66", "c"),
        ("100Cr6", "acd"),
        ("needle", "d"),
        ("s-17", "e"),
        ("6206 pa66", ""),
        ("%", ""),
        ("6_06", ""),
    ],
)
def test_every_word_must_match_somewhere(stocked, words, expected):
    assert keys(stocked, search=words) == expected


@pytest.mark.parametrize(
    ("query", "expected"),
    [
        ({"bearing_type": "ball"}, "abce"),
        ({"bearing_type": "roller"}, "d"),
        ({"bearing": "b1", "lot": "7"}, "a"),
        ({"attribute": ["Cage=PA66", "Shift=2"]}, "c"),
        ({"attribute": "Cage=brass"}, ""),
        ({"tested_from": "2024-01-01"}, "b"),
        ({"running": True}, "e"),
    ],
)
def test_filters(stocked, query, expected):
    assert keys(stocked, **query) == expected


@pytest.mark.parametrize(
    ("sort", "expected"),
    [
        ("-key", "edcba"),
        ("tested_on", "dbace"),
        ("-tested_on", "bdace"),
        ("load", "caebd"),
        ("-load", "aecbd"),
        ("-revised_at", "edcba"),
        ("material", "adbce"),
    ],
)
def test_sorting_puts_empty_values_last_and_holds_across_pages(stocked, sort, expected):
    assert keys(stocked, sort=sort) == keys(stocked, sort=sort, limit=1) == expected


def test_revision_of_the_first_release_is_still_found(stocked):
    stocked.sql("UPDATE campaigns SET search_text = NULL WHERE key IN ('b', 'd')")
    assert keys(stocked, search="100cr6 NEEDLE") == "d"


@pytest.mark.parametrize(
    "query", [{"sort": "colour"}, {"attribute": "Cage"}, {"sort": "load", "cursor": "a"}]
)
def test_bad_query_is_refused(stocked, query):
    stocked.get("/campaigns", 422, **query)

import pytest
from sqlalchemy import event

from bearinglife.runtime.settings import load_settings
from bearinglife.server.application import create_app
from tests.support.campaigns import summary
from tests.web.browsing import Visitor

HEADER = "campaign,bearing_type,life_unit,tested,failures,l10,shape,estimate,predicted_l10[own]\n"


def store_summaries(lab, numbers):
    """Every other one lacks the prediction, and is excluded from a ranking."""
    rows = (
        f"c{n:03},deep_groove_ball,mrev,9,5,{n + 1},2,ml,{'' if n % 2 else 7}\n" for n in numbers
    )
    lab.post("/imports", content=HEADER + "".join(rows))
    lab.settle()
    return f"/rankings/{lab.run('/rankings', {'models': ['own']})['id']}"


def all_pages(visitor, address, marker):
    pages = [visitor.open(address)]
    while links := [
        found["href"]
        for _, found in pages[-1].elements
        if found.get("rel") == "next" and found["href"].endswith(marker)
    ]:
        pages.append(visitor.open(links[0]))
    return pages


@pytest.fixture
def queries_for(lab):
    app = create_app(load_settings(database_url=lab.database_url, broker_url=lab.broker_url))
    engine, statements = app.extensions["bearinglife"].engine, []
    event.listen(engine, "before_cursor_execute", lambda *details: statements.append(details[2]))

    def count(address):
        statements.clear()
        headers = {"Authorization": f"Bearer {lab.token}"}
        assert app.test_client().get(address, headers=headers).status_code == 200
        return len(statements)

    yield count
    engine.dispose()


def test_more_campaigns_make_more_pages_but_no_more_queries(lab, queries_for):
    lists = ["/", "/campaigns", "/rankings", "/history", "/models", "/models/own", "/jobs"]
    few = list(map(queries_for, [*lists, store_summaries(lab, range(3))]))
    ranking = store_summaries(lab, range(3, 120))
    assert list(map(queries_for, [*lists, ranking])) == few

    visitor, keys = Visitor(lab), [f"c{number:03}" for number in range(120)]
    pages = all_pages(visitor, "/campaigns?search=c", "")
    assert [row[0] for page in pages for row in page.rows[1:]] == keys
    assert len(pages) == 3
    for anchor, width, expected in (("#scores", 6, keys[::2]), ("#excluded", 3, keys[1::2])):
        pages = all_pages(visitor, ranking, anchor)
        listed = [row[0] for page in pages for row in page.rows if len(row) == width]
        assert ([key for key in listed if key != "Campaign"], len(pages)) == (expected, 2)


def test_filter_form_narrows_the_list(lab):
    lab.post("/campaigns", summary("a", material="M50", tags=["oil"]))
    lab.post("/campaigns", summary("b", material="M50", name="100% load"))
    visitor = Visitor(lab)
    for typed, expected in (
        ({"tag": "oil"}, "a"),
        ({"search": "%"}, "b"),
        ({"material": "M50"}, "ab"),
    ):
        page = visitor.press(visitor.open("/campaigns"), "Filter", typed)
        assert "".join(row[0][0] for row in page.rows[1:]) == expected


def test_list_shows_date_and_load_and_its_headings_sort_it(lab):
    lab.post("/campaigns", summary("a", tested_on="2024-03-01", conditions={"radial_load_n": 5900}))
    lab.post("/campaigns", summary("b", conditions={"equivalent_load_n": 3700}, lot="7"))
    lab.post("/campaigns", summary("c", bearing_type="needle_roller", attributes={"Cage": "PA66"}))
    visitor = Visitor(lab)
    page = visitor.open("/campaigns")
    assert page.row("a")[3:5] == ["2024-03-01", "Fr 5.90 kN"]
    for sort, expected in (("load", "bac"), ("-load", "abc")):
        [link] = [link for link in page.all("a", "href") if link.endswith(f"sort={sort}")]
        page = visitor.open(link)
        assert "".join(row[0][0] for row in page.rows[1:]) == expected
    for typed, expected in (({"lot": "7"}, "b"), ({"attribute": "Cage=PA66"}, "c")):
        page = visitor.open("/campaigns")
        assert set(typed.values()) <= set(page.all("option", "value"))
        assert [row[0] for row in visitor.press(page, "Filter", typed).rows[1:]] == [expected]


def test_filter_offers_what_was_stored_a_moment_ago(lab):
    lab.post("/campaigns", summary("a"))
    visitor = Visitor(lab)
    for rig in ("R1", "R2", "R3", "R4"):
        lab.call("PATCH", "/campaigns/a", {"rig": rig})
        offered = visitor.open("/campaigns").all("option", "value")
        assert [value for value in offered if value.startswith("R")] == [rig]


def test_ranking_form_selects_by_kind_of_bearing_lot_and_attribute(lab):
    common = {"lot": "7", "attributes": {"Cage": "PA66"}, "conditions": {"load_ratio": 0.2}}
    others = {"b": {"lot": "8"}, "c": {"attributes": {}}, "d": {"bearing_type": "needle_roller"}}
    for key, differing in {"a": {}, **others}.items():
        lab.post("/campaigns", summary(key, **common | differing))
    visitor = Visitor(lab)
    typed = {"filter.bearing_type": "ball", "filter.lot": "7", "filter.attributes": "Cage: PA66"}
    page = visitor.press(visitor.open("/new-ranking"), "Rank models", typed)
    assert {score["campaign"] for score in lab.items(f"{page.path}/scores")} == {"a"}


def test_empty_pages_say_what_to_do_next(lab):
    writer, reader = Visitor(lab), Visitor(lab.with_role("reader"))
    for address, advice in (
        ("/", "Import a spreadsheet"),
        ("/campaigns", "Import a spreadsheet"),
        ("/rankings", "Rank models"),
        ("/history", "Rank models"),
        ("/analyses", "Start one above"),
    ):
        assert advice in writer.open(address).text
        assert "colleague with the role writer" in reader.open(address).text


def test_ranking_with_nothing_to_compare_has_a_page_and_a_report(lab):
    lab.post("/campaigns", summary("a"))
    visitor = Visitor(lab)
    page = visitor.press(visitor.open("/new-ranking"), "Rank models")
    for address in (page.path, f"{page.path}/report", "/"):
        assert "Nothing could be compared" in visitor.open(address).text


@pytest.mark.parametrize(
    ("address", "status"),
    [
        ("/campaigns/absent", 404),
        ("/rankings/999999/standings.svg", 404),
        ("/history.png", 404),
        ("/campaigns?limit=0", 422),
        ("/campaigns?search=%00", 422),
        ("/jobs?cursor=x", 422),
    ],
)
def test_bad_address_gets_a_page_that_says_so(lab, address, status):
    assert f"Error {status}" in Visitor(lab).open(address, status).text

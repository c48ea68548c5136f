"""Every kind of result, asked for through its form, with markup wherever a user can write."""

import base64
import re
from xml.etree import ElementTree

import pytest

from tests.support.campaigns import campaign, failures, summary
from tests.web.browsing import Visitor

MARKUP = "<i>$\\frac{$</i>\"'"
STEELS = {"filter.bearing_type": "test_specimen"}


@pytest.fixture(scope="module")
def lab(module_lab):
    module_lab.import_example("mccool_1982_steels")
    rows = failures([310, 480, 655, 790, 1020])
    rows[0] |= dict.fromkeys(("specimen", "failure_mode", "note"), MARKUP)
    texts = dict.fromkeys(("name", "material", "notes"), MARKUP) | {"tags": [MARKUP]}
    module_lab.post("/campaigns", campaign(observations=rows, **texts))
    module_lab.post("/campaigns", campaign("tied", observations=failures([5, 5, 5])))
    for number, load in enumerate((0.1, 0.2, 0.25, 0.2, 0.1, 0.25)):
        # The true exponent is 4, and `own` is right within the ECL's plateau.
        l10 = load**-4
        given = {"conditions": {"load_ratio": load}, "predicted_l10": {"own": 0.95 * l10}}
        module_lab.post("/campaigns", summary(f"s{number}", l10, 400, 400, 2.0, **given, **texts))
    module_lab.settle()
    return module_lab


@pytest.fixture(scope="module")
def writer(lab):
    return Visitor(lab.with_role("writer", name=MARKUP))


@pytest.fixture(scope="module")
def ranking(writer):
    typed = {"label": MARKUP, "models": ["own", "iso281-basic"], "group_by": ["material", "tag"]}
    return writer.press(writer.open("/new-ranking"), "Rank models", typed)


def figure_texts(content):
    return " | ".join(ElementTree.fromstring(content).itertext())


def figures_of(visitor, page):
    sources = [source for source in page.all("img", "src") if "/static/" not in source]
    return [figure_texts(visitor.http.get(source).content) for source in sources]


def test_ranking_leads_with_its_answer_and_shows_the_numbers_of_the_api(lab, writer, ranking):
    stored = lab.get(ranking.path)
    assert ranking.text.index(stored["conclusion"]) < ranking.text.index("Standings")
    by_accuracy, by_ecl = (row for row in ranking.rows if row[:2] == ["1", "own"])
    assert by_accuracy[4] == f"{stored['accuracy']['models'][0]['factor']['50']:.2f}"
    assert by_ecl[2] == f"{stored['models'][0]['mean_ecl']:.1f}"
    assert ranking.row("s0")[2] == "10,000 Mrev"
    assert ranking.row("s0")[-2:] == ["100.0", "0.0"]
    assert ranking.row("tied")[2] == "From the ECL only. " + next(
        e["reason"] for e in stored["excluded"] if e["campaign"] == "tied"
    )
    *_, standings, agreement = figures_of(writer, ranking)
    assert "iso281-basic" in standings
    assert "Tested L10,50 (Mrev)" in agreement


def test_campaign_shows_the_published_bounds(writer):
    page = writer.open("/campaigns/mccool-pp-m50")
    # McCool's PP M50: the estimate, then the bounds from 5 % to 95 %.
    expected = [5.055, 2.228, 2.747, 4.663, 6.573, 7.104]
    assert list(map(float, page.row("L10 (Mcycles)")[1:])) == pytest.approx(expected, rel=0.015)


def test_campaign_without_a_fit_says_why(lab, writer):
    [refused] = lab.items("/campaigns/tied/fits")
    page = writer.open("/campaigns/tied")
    assert refused["message_parts"][0] in page.text
    assert "/campaigns/tied/fits#shape" in page.all("a", "href")
    assert refused["message_parts"][0] in writer.open("/campaigns/tied/report").text


def test_users_text_stays_text_in_a_plot(writer):
    weibull, _ = figures_of(writer, writer.open("/campaigns/lot-7"))
    assert MARKUP in weibull


@pytest.mark.parametrize(
    ("typed", "title"),
    [
        ({"method": "weibull3", "runs": "200"}, "Three-parameter Weibull"),
        ({"method": "moments", "threshold": "2", "nominal_life": "16"}, "Higher moments"),
        ({"method": "rank_regression", "runs": "200"}, "Rank regression"),
        ({"method": "rosemann", "runs": "100"}, "Rosemann"),
        ({"shape": "1.5", "calculated_l10": "2", "percentiles": "1, 5"}, "Shape, fixed 1.50"),
    ],
)
def test_other_fit_is_shown_with_its_plot(writer, typed, title):
    page = writer.press(writer.open("/campaigns/mccool-cevm-m50/fits"), "Fit", typed)
    assert title in page.text
    assert "Estimate: shape" in figures_of(writer, page)[0]


@pytest.mark.parametrize("subject", ["campaign", "ranking"])
def test_report_is_self_contained_and_names_its_origin(writer, ranking, subject):
    address = ranking.path if subject == "ranking" else "/campaigns/lot-7"
    report = writer.open(f"{address}/report?download=true")
    assert "attachment" in report.response.headers["Content-Disposition"]
    targets = re.findall(r'(?:href|src)="([^"]*)"', report.response.text)
    assert all(target.startswith(("#", "data:")) for target in targets)
    figures = [base64.b64decode(source.partition(",")[2]) for source in report.all("img", "src")]
    assert [
        "L10" in figure_texts(figure) or "ECL" in figure_texts(figure) for figure in figures
    ] == [True] * (4 if subject == "ranking" else 2)
    for fact in ("Revision", "Seed 0", "Weibull", "bearinglife 0.", MARKUP):
        assert fact in report.text
    assert not report.forms


def test_figure_downloads_as_png(writer):
    links = writer.open("/campaigns/s0").all("a", "href")
    response = writer.http.get(next(link for link in links if link.endswith(".png")))
    assert response.content.startswith(b"\x89PNG")
    assert "s0-weibull.png" in response.headers["Content-Disposition"]


def test_ticked_campaigns_are_compared(writer):
    keys = [f"mccool-{name}" for name in ("cevm-m50", "vimvar-m50", "pp-m50", "pp-t15", "pp-crb-7")]
    form = writer.press(writer.open("/campaigns"), "Compare", {"filter.campaigns": keys})
    page = writer.press(form, "Compare", {"runs": "500", "label": MARKUP})
    # McCool (1982).
    assert page.row("Common shape")[1] == "2.480"
    assert page.row("Equal L10?")[2] == "17.96"
    assert ["mccool-pp-t15" in figure for figure in figures_of(writer, page)] == [True, True]


def test_pooling_is_shown_with_its_plot(writer):
    page = writer.press(
        writer.open("/pooling"), "Pool", STEELS | {"method": "moments", "runs": "200"}
    )
    assert "campaigns pooled" in figures_of(writer, page)[0]


def test_failed_job_says_why(writer):
    page = writer.press(writer.open("/pooling"), "Pool", STEELS)
    assert page.path.startswith("/jobs/")
    assert "This pool of 50 units" in page.text


def test_plan_gives_the_expected_ecl_and_can_be_changed(writer):
    typed = {"tested": "30", "failures": "6"}
    page = writer.press(writer.open("/plan"), "Plan the test", typed)
    assert float(page.row("Stopped at a failure")[4].split()[0]) == pytest.approx(6.4, abs=0.5)
    again = next(link for link in page.all("a", "href") if link.startswith("/plan?"))
    assert writer.open(again).forms[-1].values["tested"] == ["30"]


def test_reliability_gives_the_iso_factor_and_refuses_a_decimal_comma(writer):
    form = writer.open("/reliability")
    assert writer.press(form, "Calculate", {"l10": "1000"}).rows[4][:3] == ["L1", "99", "0.248"]
    writer.press(form, "Calculate", {"l10": "1,5"}, status=422)


def test_recalibration_finds_the_exponent_and_is_saved_as_a_model(lab, writer):
    typed = {"model": "iso281-basic", "filter.tags": MARKUP, "runs": "200", "by_material": "true"}
    typed["filter.campaigns"] = "s0\r\ns1\r\ns2"
    page = writer.press(writer.open("/recalibration"), "Recalibrate", typed)
    shown = float(next(row for row in page.rows if row[:2] == ["Ball", "All"])[4])
    assert shown == pytest.approx(4, abs=0.05)
    assert "Posterior" in figures_of(writer, page)[-1]
    writer.press(page, "Save the model", {"save_as": "refitted"})
    assert lab.get("/models/refitted")["ball_exponent"] == pytest.approx(shown, abs=0.005)


def test_rerun_says_that_it_gave_the_same_numbers(writer, ranking):
    assert "It gave the same numbers" in writer.press(ranking, "Rerun").text


def test_stale_ranking_is_made_again_and_the_change_is_explained(lab, writer, ranking):
    lab.post("/models/own/predictions", {"predictions": {"s5": 1e9}})
    later = writer.press(writer.open(ranking.path), "Rank again on today's data")
    changes = writer.press(later, "Show changes", {"since": ranking.path.rpartition("/")[2]})
    # One of six campaigns fell from 100 to 0.
    assert changes.row("s5")[1:3] == ["prediction New prediction for own.", "-16.67"]
    history = writer.open("/history")
    assert [row[2].partition("ECL ")[2] for row in history.rows[1:]] == ["83.3 (1)", "100.0 (1)"]
    assert "own" in figures_of(writer, history)[0]


def test_job_can_be_cancelled(lab, writer):
    job = lab.post("/campaigns/mccool-pp-t15/fits", {"method": "rosemann", "runs": 300_000})
    page = writer.open(f"/jobs/{job['id']}")
    assert page.all("main", "data-live")
    assert "State cancelled" in writer.press(page, "Cancel").text


@pytest.mark.parametrize("role", ["reader", "admin"])
def test_every_link_opens_for_its_role_with_markup_as_text(lab, ranking, role):
    visitor, waiting, seen = Visitor(lab.with_role(role)), ["/"], {"/docs"}
    while waiting:
        address = waiting.pop()
        # One of each kind is enough, and figures have their own tests.
        kind = re.sub(r"mccool[\w-]+|/s\d|(?<=jobs/)\d+|(?<=fits/)\d+|=[^&]*", "", address)
        if kind in seen or re.search(r"\.(svg|png)|/report", address):
            continue
        seen.add(kind)
        if address.startswith("/exports"):
            assert visitor.http.get(address).status_code == 200
            continue
        page = visitor.open(address)
        assert "<i>" not in page.response.text, address
        assert "&amp;lt;" not in page.response.text, address
        assert "unsafe" not in page.response.headers["Content-Security-Policy"]
        assert all(link[0] in "/#" for link in page.all("a", "href") + page.all("script", "src"))
        anchors = {f"#{found['id']}" for _, found in page.elements if "id" in found}
        assert {link for link in page.all("a", "href") if link[0] == "#"} <= anchors, address
        if role == "reader":
            posting = [form for form in page.forms if form.attributes.get("method") == "post"]
            # The calculator stores nothing, so readers may use it.
            allowed = [["Sign out"]] + [["Calculate"]] * address.startswith("/calculator")
            assert [list(form.buttons) for form in posting] == allowed, address
        waiting += [link.partition("#")[0] for link in page.all("a", "href") if link[0] == "/"]
    assert {"/campaigns/lot-7/observations", ranking.path, "/plan"} <= seen
    assert ("/tokens" in seen) == ("/campaigns/lot-7/edit" in seen) == (role == "admin")

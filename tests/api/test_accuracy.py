"""Accuracy through the service, on a made-up lab whose true lives are known."""

import csv
import io

import numpy as np
import pytest

from tests.support.campaigns import campaign, failures, summary
from tests.web.browsing import Visitor

MARKUP = "<i>$\\frac{$</i>\"'"
COUNT = 16
TRIO = ["true", "short", "iso281-basic"]
BEARING = {"bearing_type": "deep_groove_ball", "conditions": {"speed_rpm": 3000}}


def suspensions(life, count, **fields):
    return [{"life": life, "status": "suspension", "count": count, **fields}]


@pytest.fixture(scope="module")
def lab(module_lab):
    """The true L10 is (C/P)^4. Three more tests have no fit, or no finished one."""
    generator = np.random.default_rng(2)

    def add(key, ratio, observations, **fields):
        conditions = {"load_ratio": ratio}
        given = {"life_unit": "mrev", "conditions": conditions, "observations": observations}
        module_lab.post("/campaigns", campaign(key, **given, **fields))

    for number, ratio in enumerate(np.geomspace(0.1, 0.5, COUNT)):
        lives = ratio**-4 * (generator.exponential(size=40) / -np.log(0.9)) ** (1 / 1.5)
        lives = np.sort(lives)[:10].tolist()
        add(
            f"c{number:02}",
            ratio,
            failures(lives) + suspensions(lives[-1], 30),
            tested_on=f"{2020 + number % 2}-06-01",
            lot=f"lot {number % 2}",
            attributes={MARKUP: "brass" if number < 4 else MARKUP},
        )
    add("unfailed", 0.2, suspensions(150, 10), bearing_type="angular_contact_ball")
    add("one", 0.2, failures([500]) + suspensions(500, 9))
    add("running", 0.2, failures([300, 520, 610]) + suspensions(700, 20, running=True))
    for key, factor in (("true", 1), ("short", 0.55)):
        model = {"key": key, "base": "iso281-basic", "ball_exponent": 4, "factor": factor}
        module_lab.post("/models", model)
    return module_lab


@pytest.fixture(scope="module")
def ranking(lab):
    return lab.run("/rankings", {"models": TRIO, "group_by": ["lot", "attributes"]})


@pytest.fixture(scope="module")
def writer(lab):
    return Visitor(lab)


def line_of(group, model):
    return next(line for line in group["accuracy"]["models"] if line["model"] == model)


def test_the_ecl_prefers_the_short_model_and_accuracy_the_true_one(lab, ranking):
    assert (ranking["best_model"], ranking["accuracy"]["best_model"]) == ("short", "true")
    assert ranking["most_accurate_model"] == "true"
    short = line_of(ranking, "short")
    assert short["separated_from_best"]
    assert short["factor"]["5"] < 1 / 0.55 < short["factor"]["95"] < 1.5 * short["factor"]["5"]
    assert "the ECL rewards a life that is safely short, and short is too" in ranking["conclusion"]
    assert ranking["ecl_conclusion"] in ranking["conclusion"]


def test_every_test_counts_for_accuracy_and_only_finished_fits_for_the_ecl(ranking):
    assert (ranking["campaigns"], ranking["accuracy"]["campaigns"]) == (COUNT, COUNT + 3)
    reasons = {item["campaign"]: item["reason"] for item in ranking["excluded"]}
    assert sorted(reasons) == ["one", "running", "unfailed"]
    assert "still running" in reasons["running"]
    assert "running_tests" in [warning["code"] for warning in ranking["warnings"]]
    assert ranking["accuracy"]["excluded"] == []


def test_only_the_wrong_exponent_shows_as_a_trend(ranking):
    [trend] = line_of(ranking, "iso281-basic")["trends"]
    assert (trend["condition"], trend["of"]) == ("load", "ball")
    assert 0.5 < trend["slope"]["5"] < 1 < trend["slope"]["95"] < 1.5
    assert "too low" in trend["message"]
    assert line_of(ranking, "true")["trends"] == line_of(ranking, "short")["trends"] == []


def test_splits_hold_both_measures(ranking):
    def sizes(groups):
        return {name: (g["campaigns"], g["accuracy"]["campaigns"]) for name, g in groups.items()}

    assert sizes(ranking["by_lot"]) == {"lot 0": (8, 8), "lot 1": (8, 8), "(none)": (0, 3)}
    assert sizes(ranking["by_attribute"][MARKUP])["brass"] == (4, 4)
    lone = ranking["by_bearing_type"]["angular_contact_ball"]["accuracy"]
    assert (lone["best_model"], lone["models"]) == (None, [])
    assert "too little data" in lone["conclusion"]


def test_history_by_test_date_is_what_the_tests_until_then_gave(lab, ranking):
    assert list(ranking["by_test_date"]) == ["2020", "2021"]
    then = lab.run("/rankings", {"models": TRIO, "filter": {"tested_until": "2020-12-31"}})
    year = ranking["by_test_date"]["2020"]
    assert year["models"] == then["models"]
    assert line_of(year, "short") == line_of(then, "short")
    changes = lab.get(f"/rankings/{ranking['id']}/changes", since=then["id"])
    assert changes["other_campaigns"] == ["one", "running", "unfailed"]
    move = next(move for move in changes["models"] if move["model"] == "short")
    assert (move["accuracy_before"]["campaigns"], move["accuracy_after"]["campaigns"]) == (8, 19)
    history = lab.items("/history", model="short", bearing_type="all")
    point = next(point for point in history if point["ranking"] == ranking["id"])
    assert point["accuracy"]["factor"] == line_of(ranking, "short")["factor"]


def test_forecast_allows_for_a_trend(lab):
    request = BEARING | {"model": "iso281-basic", "conditions": {"load_ratio": 0.1}}
    found = lab.run("/analyses/forecast", request)
    assert (found["calculated_l10"], found["life_unit"]) == (pytest.approx(1000), "mrev")
    assert found["l10"]["50"] < 6000
    assert 6000 < found["l10_with_trend"]["10"] < 10_000 < found["l10_with_trend"]["90"] < 20_000
    assert [warning["code"] for warning in found["warnings"]] == ["trend_in_error"]


def test_forecast_from_one_campaign_is_a_sentence(lab):
    request = BEARING | {"model": "true", "calculated_l10": 5, "filter": {"campaigns": ["c00"]}}
    found = lab.run("/analyses/forecast", request)
    assert found["l10"] is None
    assert "supports no forecast" in found["conclusion"]
    assert (
        "load_ratio" in lab.post("/analyses/forecast", BEARING | {"model": "true"}, 422)["detail"]
    )


def test_next_test_goes_where_the_models_differ_or_says_that_none_would_do(lab):
    request = BEARING | {"models": ["true", "iso281-basic"], "tested": 1, "failures": 1}
    found = lab.run("/analyses/next_test", request | {"values": [1, 0.1, 0.3]})
    assert [each["place"] for each in found["candidates"]] == [1, 2, 0]
    best, _, useless = found["candidates"]
    assert (useless["chance"], useless["tests_needed"]) == (0.5, None)
    # One bearing runs for its mean life: about 4.05 times L10 at a shape of 1.5.
    assert best["rig_hours"] == pytest.approx(4.05 * 10_000e6 / 60 / 3000, rel=0.25)
    limited = lab.run(
        "/analyses/next_test", request | {"values": [0.1, 0.3], "longest_hours": 9000}
    )
    assert limited["best_candidate"] == "Load ratio P/C 0.3"
    candidates = [{"name": "heavy", "conditions": {"load_ratio": 0.97}}]
    found = lab.run("/analyses/next_test", request | {"candidates": candidates})
    assert found["best_candidate"] is None
    assert "None of these candidates would separate" in found["conclusion"]


def test_page_report_command_and_export_lead_with_the_same_answer(lab, writer, ranking):
    address = f"/rankings/{ranking['id']}"
    factor = line_of(ranking, "short")["factor"]["50"]
    for page in (writer.open(address), writer.open(f"{address}/report")):
        assert page.text.index(ranking["conclusion"]) < page.text.index("Which model is right?")
        assert f"{factor:.2f}" in page.row("2")
        assert "<i>" not in page.response.text
        assert page.row("running")[2].startswith("From the ECL only.")
    for name in ("factors", "loads", "years"):
        assert "iso281-basic" in writer.http.get(f"{address}/{name}.svg").text
    ran = lab.command("rank", "--models", ",".join(TRIO), "--lot", "lot 0", "--group-by", "lot")
    assert ran.stdout.splitlines()[1].startswith("true is the most accurate model on 8 campaigns")
    query = {"kind": "rankings", "format": "csv", "ranking": ranking["id"]}
    first = next(csv.DictReader(io.StringIO(lab.send("GET", "/exports", params=query).text)))
    assert (first["model"], float(first["accuracy.factor.50"])) == ("short", factor)


def test_forecast_and_next_test_through_their_forms(writer):
    typed = {"bearing_type": "deep_groove_ball", "conditions.speed_rpm": "3000"}
    wanted = typed | {"model": "true", "conditions.load_ratio": "0.05"}
    page = writer.press(writer.open("/forecast"), "Forecast", wanted)
    assert "true calculates 889,000 h. By its record on 19 tests" in page.text
    assert "the load ratio P/C is 0.0500, and the tests ran from 0.100 to 0.500" in page.text
    assert "Calculated: 889,000 h" in writer.http.get(f"{page.path}/forecast.svg").text
    wanted = typed | {"tested": "20", "failures": "5", "values": "0.2 0.4"}
    wanted["models"] = ["true", "iso281-basic"]
    page = writer.press(writer.open("/next_test"), "Weigh the candidates", wanted)
    assert "the best test is: Load ratio P/C 0.2." in page.text


def rank_only(lab, prefix, campaigns, models):
    keys = [f"{prefix}{number}" for number in range(len(campaigns))]
    for key, content in zip(keys, campaigns, strict=True):
        lab.post("/campaigns", content | {"key": key})
    found = lab.run("/rankings", {"filter": {"campaigns": keys}, "models": models})
    for key in keys:
        lab.call("PATCH", f"/campaigns/{key}", {"archived": True})
    return found


@pytest.mark.parametrize(
    ("prefix", "campaigns", "cause"),
    [
        ("none", [campaign(observations=suspensions(900, 20))] * 2, "No unit failed"),
        ("apart", [campaign(conditions={})] * 2, "No campaign has both"),
        ("series", [campaign(series="A"), campaign(series="a")], "one series"),
    ],
)
def test_too_little_data_gets_a_sentence_and_no_winner(lab, writer, prefix, campaigns, cause):
    found = rank_only(lab, prefix, campaigns, TRIO)
    assert found["accuracy"]["best_model"] is None
    assert not any(line["separated_from_best"] for line in found["accuracy"]["models"])
    assert cause in found["conclusion"]
    assert cause in writer.open(f"/rankings/{found['id']}").text


def test_unnamed_series_that_would_change_the_conclusion_are_pointed_out(lab):
    lives = {"predicted_l10": {"near": 100, "far": 50}}
    tests = [
        summary("", l10, designation=designation, **lives)
        for designation, middle in (("6205", 100), ("6206", 105), ("6207", 66))
        for l10 in (0.97 * middle, middle, 1.03 * middle, 1.05 * middle)
    ]
    unnamed = rank_only(lab, "unnamed", tests, ["near", "far"])
    assert line_of(unnamed, "far")["separated_from_best"]
    assert "the lead over far is not shown: give related tests a series" in unnamed["conclusion"]
    tests = [test | {"series": test["designation"]} for test in tests]
    named = rank_only(lab, "named", tests, ["near", "far"])
    assert (named["accuracy"]["units"], line_of(named, "far")["separated_from_best"]) == (3, False)
    assert line_of(named, "far")["factor"]["95"] > 1.2 * line_of(unnamed, "far")["factor"]["95"]


def test_censored_modes_and_late_entry_change_the_factor(lab):
    def factor(prefix, rows, **fields):
        tests = [campaign(observations=rows, **fields)] * 2
        return line_of(rank_only(lab, prefix, tests, ["true"]), "true")["factor"]["50"]

    spalls, rest = failures([700, 800, 850]), suspensions(900, 10)
    cages = [row | {"failure_mode": "cage"} for row in failures([200, 300, 400])]
    as_suspensions = [row | {"status": "suspension"} for row in failures([200, 300, 400])]
    censored = factor("censored", spalls + cages + rest, censored_modes=["Cage"])
    assert censored == pytest.approx(factor("suspended", spalls + as_suspensions + rest))
    late = [row | {"entry_life": 650} for row in spalls + rest]
    assert factor("late", late) < 0.6 * censored


def test_a_model_that_needs_geometry_never_narrows_a_default_ranking(lab):
    geometry = {"rolling_elements": 9, "element_diameter_mm": 9.525, "pitch_diameter_mm": 46}
    tests = [campaign(), campaign(), campaign()]
    for test in tests[:2]:
        test["conditions"] |= geometry
    for prefix, chosen, joins in (("all", tests[:2], True), ("most", tests, False)):
        found = rank_only(lab, prefix, chosen, None)
        for table in (found, found["accuracy"]):
            assert table["campaigns"] == len(chosen)
            assert ("iso281-geometry" in [line["model"] for line in table["models"]]) == joins

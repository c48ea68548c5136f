"""The calculator's route and page."""

import pytest

from tests.support.campaigns import summary
from tests.support.inputs import ROOT
from tests.support.predictions import RADIAL

BEARING = {"bearing_type": "deep_groove_ball", "conditions": RADIAL}


def by_model(result):
    return {line["model"]: line for line in result["models"]}


def store_tests(lab):
    for number, factor in enumerate((1.6, 2, 2.5, 1.8, 2.2)):
        ratio = 0.05 + 0.05 * number
        lab.post(
            "/campaigns", summary(f"t{number}", factor / ratio**3, conditions={"load_ratio": ratio})
        )


def test_a_reader_gets_every_models_life_and_nothing_is_stored(lab):
    lab.post("/models", {"key": "own"})
    lab.post("/models", {"key": "half", "base": "iso281-basic", "factor": 0.5})
    lab.settle()
    counts = "SELECT (SELECT count(*) FROM jobs), (SELECT count(*) FROM campaigns)"
    before = lab.sql(counts)
    result = lab.with_role("reader").post("/calculator", BEARING, 200)
    lines = by_model(result)
    assert lines["half"]["prediction"]["l10"] == pytest.approx(64_078 / 2, abs=0.5)
    assert lines["own"]["missing"] == ["predicted_l10[own]"]
    assert "rolling_elements" in lines["iso281-geometry"]["missing"]
    assert (result["forecast_job"], lab.sql(counts)) == (None, before)


def test_the_forecasts_are_those_of_the_analysis(lab):
    assert lab.post("/calculator", BEARING)["warnings"][0]["code"] == "no_forecast"
    store_tests(lab)
    job = lab.ended({"id": lab.post("/calculator", BEARING)["forecast_job"]})
    assert lab.items("/analyses") == []
    lines = by_model(job["result"])
    for model in ("iso281-basic", "zaretsky"):
        alone = lab.run("/analyses/forecast", BEARING | {"model": model})
        assert lines[model]["forecast"]["l10"] == pytest.approx(alone["l10"])
    assert lines["iso281-basic"]["forecast"]["l10"]["50"] == pytest.approx(2 * 64_078, rel=0.1)
    assert lines["iso281-modified"]["forecast"] is None


def test_a_bearing_without_a_rating_gets_the_one_that_it_needs_and_no_forecast(lab):
    store_tests(lab)
    unrated = {"conditions": RADIAL | {"dynamic_load_rating_n": None}, "required_life": 64_078}
    result = lab.post("/calculator", BEARING | unrated | {"models": ["iso281-basic"]})
    assert result["conclusion"].endswith("must be 50,900 N, by iso281-basic.")
    assert result["forecast_job"] is None


def test_a_stored_bearing_fills_in_what_is_not_given(lab):
    catalogue = {"dynamic_load_rating_n": 50_900, "speed_rpm": 1}
    lab.post(
        "/bearings", {"key": "6308", "bearing_type": "deep_groove_ball", "conditions": catalogue}
    )
    asked = {"bearing": "6308", "conditions": {"radial_load_n": 3500, "speed_rpm": 800}}
    assert "64,080 h" in lab.post("/calculator", asked)["conclusion"]
    for wrong in ({"bearing": "6309"}, {"bearing_type": "thrust_ball"}, {"bearing": None}):
        assert "bearing" in lab.post("/calculator", asked | wrong, 422)["detail"]


def test_a_labs_workbook_gives_modified_lives_with_nothing_typed_in(lab):
    workbook = ROOT.parent / "shared" / "spreadsheets" / "lab_sheets.xlsx"
    if not workbook.exists():
        pytest.skip("lab_sheets.xlsx is not beside this checkout")
    lab.post("/imports?filename=lab_sheets.xlsx", content=workbook.read_bytes())
    found = {
        row["key"]: by_model({"models": lab.items(f"/campaigns/{row['key']}/predictions")})
        for row in lab.items("/campaigns")
    }
    lives = {key: lines["iso281-modified"]["prediction"] for key, lines in found.items()}
    assert len(lives) == 7
    # Worked out separately: ν 14.72, κ 1.573, eC 0.1932, aISO 0.4627, basic life 43.85 h.
    assert lives["T24-011"]["l10"] == pytest.approx(20.288, rel=1e-3)
    for key, life in lives.items():
        assumed = {"oil_filter_assumed", *["load_factors_assumed"] * (key == "T25-009")}
        assert {warning["code"] for warning in life["warnings"]} == assumed

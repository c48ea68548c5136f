import pytest

from tests.support.campaigns import campaign, summary


def lives(lab, key):
    lab.settle()
    return {row["model"]: row["calculated_l10"] for row in lab.items(f"/campaigns/{key}/scores")}


def test_derived_model_scores_campaigns_that_were_stored_before_it(lab):
    lab.post("/campaigns", summary("a", conditions={"load_ratio": 0.25}, predicted_l10={"own": 30}))
    lab.post("/models", {"key": "own-4", "base": "own", "ball_exponent": 4}, 201)
    lab.post("/models", {"key": "thrice", "base": "iso281-basic", "factor": 3}, 201)
    found = lives(lab, "a")
    assert [found["own-4"], found["thrice"]] == pytest.approx([30 * 4, 3 * 4**3])


def test_definition_never_changes(lab):
    lab.post("/models", {"key": "own"})
    assert lab.post("/models", {"key": "own", "name": "Again"}, 409)["code"] == "key_in_use"
    assert "base" in lab.post("/models", {"key": "orphan", "base": "unknown"}, 422)["detail"]


def test_newest_prediction_counts_and_the_older_ones_stay(lab):
    lab.post("/campaigns", summary("a", predicted_l10={"own": 30}))
    lab.settle()
    assert lab.post("/models/own/predictions", [{"campaign": "a", "l10": 80}])["stored"] == 1
    assert lab.post("/models/own/predictions", {"predictions": {"a": 80}})["unchanged"] == 1
    assert lives(lab, "a") == {"own": 80}
    assert [row["l10"] for row in lab.items("/models/own/predictions")] == [80, 30]
    history = lab.items("/campaigns/a/scores", history=True)
    assert [(row["calculated_l10"], row["stale"]) for row in history] == [(30, True), (80, False)]


def test_one_unknown_campaign_refuses_all_predictions(lab):
    lab.post("/campaigns", summary("a"))
    lab.post("/models", {"key": "own"})
    problem = lab.post("/models/own/predictions", {"predictions": {"a": 1, "b": 2}}, 422)
    assert "no campaign b" in problem["detail"]
    assert lab.items("/models/own/predictions") == []


def test_prediction_converts_to_the_campaigns_unit_only_with_a_speed(lab):
    lab.post("/campaigns", campaign("with-speed"))
    lab.post("/campaigns", campaign("without", conditions={}))
    lab.post("/models", {"key": "own"})
    rows = [{"campaign": key, "l10": 36, "life_unit": "mrev"} for key in ("with-speed", "without")]
    lab.post("/models/own/predictions", rows)
    assert lives(lab, "with-speed")["own"] == pytest.approx(36e6 / (60 * 6000))
    [excluded] = lab.run("/rankings", {"models": ["own"]})["excluded"]
    assert excluded["campaign"] == "without"
    assert "speed" in excluded["reason"]


def test_each_prediction_shows_its_steps_or_names_what_is_missing(lab):
    lab.post("/campaigns", campaign())
    found = {row["model"]: row for row in lab.items("/campaigns/lot-7/predictions")}
    values = [step["value"] for step in found["iso281-basic"]["prediction"]["steps"]]
    assert pytest.approx((14800 / 5000) ** 3) in values
    assert "fatigue_load_limit_n" in found["iso281-modified"]["reason"]


def test_only_built_in_models_are_formulas(lab):
    assert "only built-in" in lab.post("/models", {"key": "m", "kind": "formula"}, 422)["detail"]

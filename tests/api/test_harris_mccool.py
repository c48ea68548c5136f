"""The published tests, from the file to the ranking. The values were recomputed independently."""

import pytest

MODELS = ["lp-stle-zaretsky", "lp-stle-londhe", "lp-stle", "iso281-basic"]


@pytest.fixture(scope="module")
def ranking(module_lab):
    module_lab.load_harris_mccool()
    return module_lab.run("/rankings", {"models": MODELS, "group_by": ["material"]})


@pytest.fixture(scope="module")
def recalibration(module_lab, ranking):
    request = {"model": "lp-stle", "by_material": True, "save_as": "refitted"}
    return module_lab.run("/analyses/recalibration", request)


@pytest.mark.parametrize(
    ("bearing_type", "campaigns", "informative", "ceiling", "means"),
    [
        (None, 51, 34, 40.1, [11.9, 10.6, 9.2, 1.5]),
        ("deep_groove_ball", 26, 25, 67.7, [21.4, 18.6, 16.6, 2.7]),
        ("angular_contact_ball", 14, 7, 17.3, [3.7, 4.2, 2.6, 0.5]),
        ("cylindrical_roller", 11, 2, 3.7, [0, 0, 0, 0]),
    ],
)
def test_mean_ecl(ranking, bearing_type, campaigns, informative, ceiling, means):
    group = ranking["by_bearing_type"][bearing_type] if bearing_type else ranking
    assert (group["campaigns"], group["informative_campaigns"]) == (campaigns, informative)
    assert group["mean_ceiling"] == pytest.approx(ceiling, abs=0.5)
    found = {line["model"]: line["mean_ecl"] for line in group["models"]}
    assert found == pytest.approx(dict(zip(MODELS, means, strict=True)), abs=0.5)


def test_order_separation_and_median_ratios(ranking):
    lines = ranking["models"]
    assert [line["model"] for line in lines] == MODELS
    assert [line["separated_from_next"] for line in lines] == [False, False, True, None]
    ratios = [line["median_ratio"] for line in lines]
    assert ratios == pytest.approx([0.80, 0.89, 0.224, 0.139], rel=0.01)
    assert lines[2]["probability_best"] == pytest.approx(0.25, abs=0.03)
    assert lines[2]["rms_log_ratio"] == pytest.approx(1.92, abs=0.01)
    assert "do not separate" in ranking["conclusion"]


def test_accuracy(ranking):
    accuracy = ranking["accuracy"]
    assert (accuracy["campaigns"], accuracy["best_model"]) == (51, "lp-stle-zaretsky")
    lines = accuracy["models"]
    assert [line["model"] for line in lines] == MODELS
    assert [line["separated_from_best"] for line in lines] == [False, False, True, True]
    assert [line["behind_best"] for line in lines] == pytest.approx([0, 1.5, 28.0, 61.3], abs=0.3)
    assert lines[2]["factor"] == pytest.approx({"5": 2.88, "50": 3.63, "95": 4.59}, rel=0.02)
    assert lines[2]["trends"] == []
    assert ranking["conclusion"].startswith(accuracy["conclusion"])
    assert "lp-stle is too short by a factor of 3.6" in accuracy["conclusion"]
    by_type = ranking["by_bearing_type"].values()
    assert [group["accuracy"]["campaigns"] for group in by_type] == [26, 14, 11]


def test_forecast(module_lab, ranking):
    request = {"model": "lp-stle", "bearing_type": "deep_groove_ball", "life_unit": "hours"}
    assert "calculated_l10" in module_lab.post("/analyses/forecast", request, 422)["detail"]
    request |= {"calculated_l10": 1000, "conditions": {"load_ratio": 0.3}}
    found = module_lab.run("/analyses/forecast", request)
    expected = {"5": 850, "10": 1290, "50": 3620, "90": 10_200, "95": 15_600}
    assert found["l10"] == pytest.approx(expected, rel=0.02)
    assert found["conclusion"].startswith("lp-stle calculates 1,000 h. By its record on 51 tests")
    assert [warning["code"] for warning in found["warnings"]] == ["factor_differs_by_kind"]
    light = request | {"conditions": {"load_ratio": 0.02}, "filter": {"bearing_type": "ball"}}
    found = module_lab.run("/analyses/forecast", light)
    assert (found["campaigns"], found["warnings"][0]["code"]) == (40, "outside_tested_range")


def test_recalibration_leads_with_a_factor_and_no_wrong_exponent(recalibration):
    assert recalibration["conclusion"].startswith(
        "lp-stle is too short by a factor of 3.6, and these tests show no wrong exponent."
    )
    assert "Londhe" in recalibration["conclusion"].partition("4.05 ± 0.11")[0]
    ball = recalibration["with_factor"]["ball"]
    found = [ball["exponent"][level] for level in ("5", "50", "95")]
    assert (ball["campaigns"], found) == (40, pytest.approx([2.43, 3.04, 3.63], abs=0.04))


def test_scores_add_up_to_the_ranking(module_lab, ranking):
    scores = module_lab.items(f"/rankings/{ranking['id']}/scores", limit=7)
    assert len({(score["campaign"], score["model"]) for score in scores}) == len(scores) == 204
    own = module_lab.items(f"/rankings/{ranking['id']}/scores", model="lp-stle", limit=10)
    assert sum(score["ecl"] for score in own) / 51 == pytest.approx(
        ranking["models"][2]["mean_ecl"]
    )
    ceilings = [own[line - 1]["ceiling"] for line in (1, 3, 12)]
    assert ceilings == pytest.approx([90.5, 0, 100], abs=1)


def test_split_by_material_covers_each_campaign_once(ranking):
    assert sum(group["campaigns"] for group in ranking["by_material"].values()) == 51


def test_rerun_gives_the_same_numbers(module_lab, ranking):
    again = module_lab.run(f"/rankings/{ranking['id']}/rerun")
    assert (again["rerun_of"], again["reproduced"]) == (ranking["id"], True)
    assert again["models"] == ranking["models"]


def test_recalibrated_exponents(module_lab, recalibration):
    ball, roller = recalibration["groups"]["ball"], recalibration["groups"]["roller"]
    assert (ball["campaigns"], roller["campaigns"]) == (37, 11)
    found = [ball["exponent"], ball["sd"], roller["exponent"], roller["sd"]]
    assert found == pytest.approx([4.05, 0.11, 5.45, 0.26], abs=0.02)
    excluded = [item["campaign"] for item in recalibration["excluded"]]
    assert excluded == [f"harris-mccool-{line}" for line in (30, 36, 38)]
    assert module_lab.get(f"/analyses/{recalibration['id']}") == recalibration


def test_saved_model_is_scored_with_each_campaign_left_out(module_lab, recalibration):
    assert len(module_lab.get("/models/refitted")["fitted_on"]) == 48
    ranking = module_lab.run("/rankings", {"models": ["refitted", "lp-stle"]})
    assert "left_out_of_calibration" in [warning["code"] for warning in ranking["warnings"]]
    second = module_lab.get(f"/rankings/{ranking['id']}/scores", model="refitted")["items"][1]
    others = [row["key"] for row in module_lab.items("/campaigns") if row["key"][-2:] != "02"]
    request = {"model": "lp-stle", "filter": {"campaigns": others}}
    exponent = module_lab.run("/analyses/recalibration", request)["groups"]["ball"]["exponent"]
    assert second["left_out"]
    assert exponent != pytest.approx(recalibration["groups"]["ball"]["exponent"], abs=1e-3)
    assert second["calculated_l10"] == pytest.approx(164.64 / 0.357 ** (exponent - 3), rel=1e-6)


def test_model_marked_as_fitted_draws_a_warning(module_lab, ranking):
    assert "fitted_on_these_campaigns" not in [warning["code"] for warning in ranking["warnings"]]
    module_lab.post("/models/lp-stle-londhe/fitted-on", {"campaigns": ["harris-mccool-01"]})
    warnings = module_lab.run("/rankings", {"models": MODELS})["warnings"]
    [message] = [item["message"] for item in warnings if item["code"].startswith("fitted_on")]
    assert message.startswith("lp-stle-londhe was fitted on 1 of the 51")

import numpy as np
import pytest

from tests.support.campaigns import campaign, failures


def test_comparison_of_mccools_steels(lab):
    lab.import_example("mccool_1982_steels")
    result = lab.run("/analyses/comparison", {"label": "steels"})
    assert result["common_shape"] == pytest.approx(2.480, abs=1e-3)
    [entry] = lab.items("/analyses", kind="comparison")
    assert (entry["id"], entry["label"]) == (result["id"], "steels")
    lab.post("/campaigns/mccool-cevm-m50/observations", failures([3]))
    assert lab.get(f"/analyses/{result['id']}") == result | {"stale": True}


def test_comparison_of_one_campaign_says_why_not(lab):
    lab.post("/campaigns", campaign())
    job = lab.ended(lab.post("/analyses/comparison", {}))
    assert job["state"] == "failed"
    assert "at least 2" in job["error"]
    assert lab.items("/analyses") == []


def test_plan_of_the_usual_test(lab):
    result = lab.run("/analyses/plan", {"tested": 30, "failures": 6, "shape": 1.1})
    [design] = result["designs"]
    assert design["expected_ecl"] == pytest.approx(6.4, abs=3 * design["expected_ecl_error"] + 0.05)


def test_high_reliability_under_both_assumptions(lab):
    found = lab.run("/analyses/reliability", {"l10": 1000, "percentiles": [1]})["assumptions"]
    lives = [found[name]["lives"]["1"] for name in ("iso", "conservative")]
    assert lives == pytest.approx([250, 120], abs=5)


def test_pooling_by_a_model_recovers_the_factor_that_it_lacks(lab):
    generator = np.random.default_rng(2)
    for number, predicted in enumerate((10, 300, 5000)):
        lives = 2 * predicted * (generator.exponential(size=100) / -np.log(0.9)) ** (1 / 3)
        fields = {"observations": failures(lives.tolist()), "predicted_l10": {"own": predicted}}
        lab.post("/campaigns", campaign(f"c{number}", **fields))
    lab.post("/campaigns", campaign("unpredicted"))
    result = lab.run("/analyses/pooling", {"model": "own", "runs": 1000})
    assert result["l10"]["50"] == pytest.approx(2, rel=0.12)
    assert [item["campaign"] for item in result["excluded"]] == ["unpredicted"]


def test_unknown_kind_is_not_found(lab):
    lab.post("/analyses/horoscope", {}, 404)

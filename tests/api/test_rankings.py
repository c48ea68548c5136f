import numpy as np
import pytest

from tests.support.campaigns import campaign, failures, summary


def store(lab, count, **lives):
    for number in range(count):
        lab.post("/campaigns", summary(f"c{number}", predicted_l10=lives))


def means(ranking):
    return {line["model"]: line["mean_ecl"] for line in ranking["models"]}


def test_campaign_without_a_fit_is_excluded_and_fails_nothing(lab):
    store(lab, 2, good=90)
    lab.post(
        "/campaigns", campaign("tied", observations=failures([5, 5]), predicted_l10={"good": 4})
    )
    lab.post("/campaigns", campaign("empty", observations=[]))
    ranking = lab.run("/rankings", {"models": ["good"]})
    assert ranking["campaigns"] == 2
    assert [item["campaign"] for item in ranking["excluded"]] == ["empty", "tied"]


def test_models_are_compared_only_where_all_of_them_predict(lab):
    store(lab, 4, everywhere=90)
    for key, campaigns in (("half", ["c0", "c1"]), ("rare", ["c0"])):
        lab.post("/models", {"key": key})
        lab.post(f"/models/{key}/predictions", {"predictions": dict.fromkeys(campaigns, 10)})
    ranking = lab.run("/rankings")
    assert (list(means(ranking)), ranking["campaigns"]) == (["everywhere", "half"], 2)
    excluded = {(item["campaign"], item["model"]) for item in ranking["excluded"]}
    assert {(None, "rare"), (None, "iso281-basic"), ("c2", "half"), ("c3", "half")} <= excluded


def test_share_of_clearly_long_lives_and_the_ecl_of_a_correct_model(lab):
    for number, life in enumerate((90, 115, 130, 400)):
        lab.post(
            "/campaigns", summary(f"c{number}", tested=30, failures=30, predicted_l10={"own": life})
        )
    lab.settle()
    upper = lab.items("/campaigns/c0/fits")[0]["l10"]
    assert upper["50"] < 115 < upper["90"] < 130 < upper["95"]
    ranking = lab.run("/rankings")
    assert ranking["models"][0]["share_above_l10_90"] == 0.5
    assert ranking["mean_expected_ecl"] == pytest.approx(38.3, abs=1)


def test_ranking_without_a_model_says_what_to_do(lab):
    store(lab, 1)
    ranking = lab.run("/rankings")
    assert (ranking["models"], ranking["campaigns"]) == ([], 0)
    assert "Name the models" in ranking["conclusion"]


def test_filter_and_grouping_by_tag(lab):
    for key, tags in (("a", ["x"]), ("b", ["x", "y"]), ("c", [])):
        lab.post("/campaigns", summary(key, tags=tags, predicted_l10={"own": 90}))
    ranking = lab.run("/rankings", {"filter": {"tags": ["x"]}, "group_by": ["tag"]})
    assert ranking["campaigns"] == 2
    assert {tag: group["campaigns"] for tag, group in ranking["by_tag"].items()} == {"x": 2, "y": 1}


@pytest.mark.parametrize(
    ("request_body", "named"),
    [
        ({"models": ["unknown"]}, "no model unknown"),
        ({"filter": {"campaigns": ["c0", "gone"]}}, "no campaign gone"),
        ({"filter": {"material": "cheese"}}, "filter"),
    ],
)
def test_ranking_of_what_is_not_stored_is_refused(lab, request_body, named):
    store(lab, 1, own=90)
    assert named in lab.post("/rankings", request_body, 422)["detail"]


def test_ranking_computes_the_fits_that_it_lacks(lab):
    store(lab, 2, own=90)
    lab.settle()
    lab.sql("DELETE FROM scores; DELETE FROM fits")
    assert lab.run("/rankings")["campaigns"] == 2
    # As after an upgrade from the first release.
    lab.sql("DELETE FROM evidence")
    assert lab.run("/rankings")["accuracy"]["campaigns"] == 2
    assert len(lab.items("/campaigns/c1/fits")) == 1


def test_changes_name_each_cause_and_add_up_to_the_move(lab):
    store(lab, 5, first=90, second=40)
    before = lab.run("/rankings")
    lab.call("PATCH", "/campaigns/c0", {"summary": summary("c0", l10=45)["summary"]})
    lab.post("/models/first/predictions", {"predictions": {"c1": 900}})
    lab.call("PATCH", "/campaigns/c2", {"archived": True})
    lab.post("/campaigns", summary("new", l10=42, predicted_l10={"first": 90, "second": 40}))
    after = lab.run("/rankings")
    changes = lab.get(f"/rankings/{after['id']}/changes", since=before["id"])
    causes = {move["campaign"]: move["cause"] for move in changes["campaigns"]}
    assert causes == {"c0": "revised", "c1": "prediction", "c2": "removed", "new": "added"}
    for model, mean in means(after).items():
        effects = sum(move["effects"][model] for move in changes["campaigns"])
        assert abs(effects) > 1
        assert effects == pytest.approx(mean - means(before)[model])
    assert lab.get(f"/rankings/{before['id']}") == before | {"stale": True}
    rerun = lab.run(f"/rankings/{before['id']}/rerun")
    assert (rerun["reproduced"], rerun["models"]) == (True, before["models"])


def test_rerun_notices_a_stored_number_that_is_wrong(lab):
    store(lab, 2, own=90)
    ranking = lab.run("/rankings")
    lab.sql("UPDATE fits SET l10_10 = 0.99 * l10_10")
    assert lab.run(f"/rankings/{ranking['id']}/rerun")["reproduced"] is False


def test_rerun_notices_stored_evidence_that_is_wrong(lab):
    lab.post("/campaigns", summary("a", l10=100, predicted_l10={"own": 90}))
    lab.post("/campaigns", summary("b", l10=60, predicted_l10={"own": 90}))
    lab.settle()
    lab.sql("UPDATE evidence SET likelihood = (SELECT likelihood FROM evidence LIMIT 1)")
    ranking = lab.run("/rankings")
    assert lab.run(f"/rankings/{ranking['id']}/rerun")["reproduced"] is False


def test_history_follows_each_model_by_bearing_type(lab):
    store(lab, 1, first=90, second=10)
    spring = lab.run("/rankings", {"label": "spring"})
    roller = summary(
        "r", bearing_type="cylindrical_roller", predicted_l10={"first": 1, "second": 90}
    )
    lab.post("/campaigns", roller)
    autumn = lab.run("/rankings", {"label": "autumn"})
    overall = lab.items("/history", model="first", bearing_type="all")
    assert [(point["label"], point["mean_ecl"]) for point in overall] == [
        ("autumn", means(autumn)["first"]),
        ("spring", means(spring)["first"]),
    ]
    rollers = lab.items("/history", bearing_type="cylindrical_roller")
    assert [(point["model"], point["rank"]) for point in rollers] == [("second", 1), ("first", 2)]

    def labels(**query):
        return [entry["label"] for entry in lab.items("/rankings", **query)]

    assert labels() == ["autumn", "spring"]
    assert labels(label="spring") == labels(until=spring["created_at"]) == ["spring"]
    assert labels(bearing_type="cylindrical_roller") == ["autumn"]


def test_ranking_finds_the_model_that_made_the_data(lab):
    """Lives follow 2·(C/P)^4; the rivals have another exponent, or another factor."""
    generator = np.random.default_rng(4)
    lines = ["campaign,bearing_type,load_ratio,life,status,life_unit"]
    for number, ratio in enumerate(generator.uniform(0.1, 0.4, 40)):
        lives = 2 * ratio**-4 * (generator.exponential(size=40) / -np.log(0.9)) ** (1 / 1.5)
        lines += [f"c{number},deep_groove_ball,{ratio},{life},failure,mrev" for life in lives]
    lab.post("/imports", content="\n".join(lines))
    for key, exponent, factor in (
        ("true", 4, 2),
        ("steep", 5, 2),
        ("long", 4, 5),
        ("short", 4, 0.5),
    ):
        definition = {"base": "iso281-basic", "ball_exponent": exponent, "factor": factor}
        lab.post("/models", {"key": key, **definition})
    best = lab.run("/rankings")["models"][0]
    assert (best["model"], best["separated_from_next"]) == ("true", True)

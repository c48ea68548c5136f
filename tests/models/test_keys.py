"""What a lab stored under a key wins over a built-in model that arrives with that key."""

import re
from zipfile import ZipFile

import pytest

from tests.support.campaigns import campaign, summary
from tests.support.commands import run_command
from tests.support.inputs import ROOT
from tests.support.service import serving

LOADED = {"load_ratio": 0.25}


@pytest.fixture
def lab(lab):
    """The other tests expect the built-in models under their usual keys."""
    [(definition,)] = lab.sql("SELECT definition::text FROM models WHERE key = 'zaretsky'")
    yield lab
    restore = (
        "UPDATE models SET key = 'zaretsky', definition = %s::jsonb WHERE key LIKE 'zaretsky%%'"
    )
    lab.empty().sql(restore, definition)


def lives(lab, key):
    lab.settle()
    return {row["model"]: row["calculated_l10"] for row in lab.items(f"/campaigns/{key}/scores")}


def test_a_supplied_life_takes_the_key_and_the_built_in_steps_aside(lab):
    lab.post("/campaigns", summary("before", conditions=LOADED))
    assert lives(lab, "before")["zaretsky"] == 256
    lab.post("/campaigns", summary("a", conditions=LOADED, predicted_l10={"zaretsky": 777}))
    assert lives(lab, "a") == {"iso281-basic": 64, "zaretsky": 777, "zaretsky-built-in": 256}
    assert lives(lab, "before") == {"iso281-basic": 64, "zaretsky-built-in": 256}


def test_a_file_takes_the_key_but_its_dry_run_changes_nothing(lab):
    table = (
        "campaign,bearing_type,life_unit,life,status,predicted_l10[zaretsky]\n"
        "a,deep_groove_ball,mrev,5,failure,777\na,deep_groove_ball,mrev,9,failure,777\n"
    )
    for options, kind in [("dry_run=true", "formula"), ("dry_run=false", "supplied")]:
        lab.post(f"/imports?{options}", content=table, headers={"Content-Type": "text/csv"})
        assert lab.get("/models/zaretsky")["kind"] == kind


def test_a_new_model_takes_the_key(lab):
    lab.post("/models", {"key": "zaretsky-built-in"}, 201)
    lab.post("/models", {"key": "zaretsky", "base": "iso281-basic", "ball_exponent": 5}, 201)
    lab.post("/campaigns", summary("a", conditions=LOADED))
    found = lives(lab, "a")
    assert [found["zaretsky"], found["zaretsky-built-in-2"]] == pytest.approx([1024, 256])


def test_a_recalibration_takes_the_key(lab):
    for key in ("a", "b"):
        lab.post("/campaigns", summary(key, conditions=LOADED))
    lab.run("/analyses/recalibration", {"model": "iso281-basic", "save_as": "zaretsky"})
    assert lab.get("/models/zaretsky")["base"] == "iso281-basic"
    assert lives(lab, "a")["zaretsky-built-in"] == 256


def test_a_ranking_that_it_took_no_part_in_does_not_hold_the_key(lab):
    lab.post("/campaigns", summary("a", predicted_l10={"own": 5}))
    lab.run("/rankings", {})
    lab.post("/models", {"key": "zaretsky"}, 201)


@pytest.mark.parametrize(
    ("path", "body", "named"),
    [
        ("/models", {"key": "twice", "base": "zaretsky", "factor": 2}, "the variant twice"),
        (
            "/campaigns",
            summary("b", conditions=LOADED, requirement={"model": "zaretsky"}),
            "campaign b",
        ),
        ("/rankings", {}, "a ranking"),
        ("/analyses/pooling", {"model": "zaretsky"}, "a pooling"),
    ],
)
def test_a_key_that_something_stored_names_is_refused(lab, path, body, named):
    for key in ("a", "c"):
        lab.post("/campaigns", campaign(key))
    lab.post(path, body)
    lab.settle()
    for problem in (
        lab.post("/models", {"key": "zaretsky"}, 409),
        lab.post("/campaigns", summary("new", predicted_l10={"zaretsky": 777}), 409),
    ):
        assert named in problem["detail"]
    assert lab.get("/models/zaretsky")["kind"] == "formula"


def test_the_models_of_the_first_release_keep_their_keys(lab):
    lab.post("/models", {"key": "iso281-basic"}, 409)
    lab.post("/campaigns", summary("a", predicted_l10={"iso281-basic": 777}), 422)


def test_a_life_supplied_under_the_released_schema_survives_the_upgrade(folder):
    # In the released backup, the model `own` becomes `zaretsky` and its life of 95 becomes 777.
    changes = {
        "models.copy": (rb'(?<=[\t"])own(?=[\t"])', b"zaretsky"),
        "predictions.copy": (rb"\t95\t", b"\t777\t"),
    }
    backup = folder / "backup.zip"
    with ZipFile(ROOT / "tests/released/schema-0001.zip") as old, ZipFile(backup, "w") as new:
        for name in old.namelist():
            content = old.read(name)
            new.writestr(name, re.sub(*changes[name], content) if name in changes else content)
    restored = run_command("restore", backup, data_dir=folder / "data")
    assert restored.returncode == 0, restored.stderr
    with serving(folder / "data") as upgraded:
        upgraded.run("/rankings", {"models": ["zaretsky", "zaretsky-built-in"]})
        scored = lives(upgraded, "published-0")
        assert (scored["zaretsky"], scored["zaretsky-built-in"]) == pytest.approx((777, 625))
        asked = {"bearing_type": "thrust_ball", "conditions": LOADED, "forecast": False}
        lines = {line["model"]: line for line in upgraded.post("/calculator", asked)["models"]}
        assert lines["zaretsky-built-in"]["prediction"]["l10"] == 256
        assert lines["zaretsky"]["missing"] == ["predicted_l10[zaretsky]"]

"""Stores a backup of today's schema, with answers that every later release must still give.

Run `python -m tests.released.record` once for each new schema, before it is released.
"""

import hashlib
import json
from pathlib import Path

from bearinglife.store.schema import known_versions
from tests.support.campaigns import campaign, failures, summary
from tests.support.pictures import picture
from tests.support.running import running_test, verdict_of
from tests.support.service import open_folder, serving


def fill(lab):
    """Returns the addresses whose answers are kept."""
    details = {"name": "Lot 7, ü", "tags": ["rig-2"], "tested_on": "2026-03-01", "notes": "a\tb\n"}
    lab.post("/campaigns", campaign(predicted_l10={"own": 450}, **details))
    inspected = [{"life": 5, "status": "failure", "last_good": 2, "specimen": "7", "note": "=1"}]
    lab.post("/campaigns", campaign("inspected", observations=inspected + failures([6, 9])))
    lab.post("/campaigns", campaign("tied", observations=failures([5, 5])))
    lab.post("/campaigns", campaign("second", observations=failures([300, 500, 800, 1300])))
    for number in range(3):
        fields = {"conditions": {"load_ratio": 0.2 + number / 20}, "predicted_l10": {"own": 80}}
        lab.post("/campaigns", summary(f"published-{number}", material="52100", **fields))
    lab.post("/models", {"key": "own-4", "base": "own", "ball_exponent": 4, "fitted_on": ["lot-7"]})
    lab.run("/rankings", {"label": "first", "group_by": ["material", "tag"]})
    lab.post("/campaigns/lot-7/observations", {"observations": failures([95]), "reason": "Found"})
    lab.call("PATCH", "/campaigns/tied", {"archived": True})
    lab.post("/models/own/predictions", {"predictions": {"published-0": 95}})
    lab.run("/campaigns/second/fits", {"method": "rank_regression", "runs": 1000})
    pair = {"filter": {"campaigns": ["lot-7", "second"]}, "runs": 1000}
    analyses = {
        "recalibration": {"model": "own", "save_as": "refitted"},
        "comparison": pair,
        "pooling": pair | {"model": "iso281-basic"},
        "plan": {"groups": 6, "group_size": 4},
        "reliability": {"l10": 1000},
    }
    paths = [
        f"/analyses/{lab.run(f'/analyses/{kind}', body)['id']}" for kind, body in analyses.items()
    ]
    lab.run("/rankings")
    lab.settle()
    for key in ("lot-7", "inspected", "tied", "second", "published-0"):
        paths += [f"/campaigns/{key}{part}" for part in ("", "/revisions", "/fits")]
    paths += [f"/models/{key}" for key in ("own-4", "refitted", "own/predictions")]
    paths += [f"/rankings/{part}" for part in ("1", "1/scores", "2", "2/changes?since=1")]
    return [*paths, "/campaigns/lot-7?revision=1", "/campaigns/lot-7/scores", "/history", "/jobs/1"]


def fill_records(lab):
    """Returns the addresses of bearings, files, reports and the like."""
    bearing = {"key": "6206", "bearing_type": "deep_groove_ball", "manufacturer": "Acme"}
    lab.post("/bearings", bearing | {"conditions": {"f0": 14}})
    required = {"l10": 300, "stop_at_failures": 6}
    described = {"bearing": "6206", "rig": "R2", "attributes": {"Cage": "brass"}}
    lab.post("/campaigns", running_test("week", requirement=required, **described))
    lab.call("PATCH", "/bearings/6206", {"conditions": {"f0": 13}})
    verdict_of(lab, "week")
    named = {"filename": "spall.png", "caption": "Inner ring"}
    photo = lab.post("/campaigns/lot-7/attachments", content=picture(), params=named)
    lab.call("PUT", "/letterhead", {"name": "Wälzlagerlabor"})
    lab.call("PUT", "/letterhead/logo", content=picture())
    report = lab.post("/reports", {"campaign": "lot-7", "number": "TR-1"})
    mapped = {"filename": "mapped.csv", "columns": ["Qux=life (hours)"], "all_failed": True}
    mapped["bearing_type"] = "thrust_ball"
    lab.post("/imports", content=b"Qux\n410\n520\n900\n", params=mapped)
    lab.settle()
    return [
        *(f"/campaigns/week{part}" for part in ("", "?revision=1", "/revisions")),
        *("/bearings/6206", "/mappings", "/reports", "/letterhead"),
        "/campaigns/lot-7/attachments",
        f"/campaigns/lot-7/attachments/{photo['id']}",
        f"/reports/{report['id']}/report.pdf",
    ]


def answer_of(lab, path):
    """The JSON, or the digest of a file."""
    answer = lab.send("GET", path)
    assert answer.is_success, answer.text
    is_json = answer.headers["Content-Type"] == "application/json"
    return answer.json() if is_json else hashlib.sha256(answer.content).hexdigest()


def main():
    backup = Path(__file__).with_name(f"schema-{known_versions()[0]}.zip")
    with open_folder() as folder, serving(folder) as lab:
        answers = {path: answer_of(lab, path) for path in [*fill(lab), *fill_records(lab)]}
        ran = lab.command("backup", backup)
        assert ran.returncode == 0, ran.stderr
    lines = [f"{json.dumps(path)}: {json.dumps(answer)}" for path, answer in answers.items()]
    backup.with_suffix(".json").write_text("{\n" + ",\n".join(lines) + "\n}\n")


if __name__ == "__main__":
    main()

import csv
import io
import re
import zipfile

import pytest

from tests.support.campaigns import campaign, failures, summary

GERMAN = "Prüfbericht\n\ncampaign;Life (h);Status;Operator\na;10,5;F;x\na;20,25;F;x\na;30;S;y\n"
SPECIMEN = {"bearing_type": "test_specimen"}


def upload(lab, text=GERMAN, status=None, **options):
    return lab.post("/imports", status=status, content=text.encode(), params=SPECIMEN | options)


def download(lab, **query):
    response = lab.send("GET", "/exports", params=query)
    assert response.status_code == 200, response.text
    return response.content


def test_import_reports_how_it_read_the_file(lab):
    report = upload(lab, status=201)
    assert (report["reading"]["delimiter"], report["reading"]["decimal"]) == ("semicolon", "comma")
    columns = {
        column["header"]: column["field"] for column in report["reading"]["tables"][0]["columns"]
    }
    assert columns["Operator"].startswith("attribute")
    assert [row["life"] for row in lab.items("/campaigns/a/observations")] == [10.5, 20.25, 30]
    assert lab.ended({"id": report["job"]})["state"] == "succeeded"


def test_dry_run_reports_the_same_and_stores_nothing(lab):
    dry = upload(lab, status=200, dry_run=True)
    assert lab.items("/campaigns") == lab.items("/jobs") == []
    assert upload(lab) | {"dry_run": True, "job": None} == dry


def test_multipart_form_holds_the_file_and_its_options(lab):
    form = SPECIMEN | {"life_unit": "hours"}
    lab.post("/imports", status=201, files={"file": ("Lot 9.csv", b"life\n5\n7\n")}, data=form)
    [stored] = lab.items("/campaigns")
    assert (stored["key"].lower(), stored["failures"]) == ("lot-9", 2)


def test_same_file_changes_nothing_and_changed_data_need_asking(lab):
    upload(lab)
    assert upload(lab, status=200)["unchanged"] == 1
    changed = GERMAN.replace("20,25", "21") + "b;1;F;x\n"
    assert upload(lab, changed, 409)["code"] == "data_changed"
    assert [(row["key"], row["revision"]) for row in lab.items("/campaigns")] == [("a", 1)]
    upload(lab, changed, 201, revise=True, reason="Recounted")
    assert lab.items("/campaigns/a/revisions")[1]["reason"] == "Recounted"


def test_import_keeps_details_that_the_file_does_not_mention(lab):
    upload(lab)
    lab.call("PATCH", "/campaigns/a", {"material": "M50"})
    assert upload(lab)["unchanged"] == 1


def test_all_bad_rows_are_listed_and_nothing_is_stored(lab):
    problem = upload(lab, GERMAN + "b;-4;F;x\nb;4;F;x\nb;5;maybe;x\n", 422)
    assert [fault["line"] for fault in problem["errors"]] == [7, 9]
    assert lab.items("/campaigns") == []


def test_zero_and_one_raise_a_question(lab):
    text = "campaign,life (h),censor\na,5,1\na,7,1\na,9,0\n"
    assert [item["option"] for item in upload(lab, text, 422)["questions"]] == ["failure_code"]
    assert upload(lab, text, failure_code=0)["campaigns"][0]["failures"] == 1


def test_file_of_predictions_joins_stored_campaigns(lab):
    lab.post("/campaigns", summary("a"))
    assert lab.post("/imports", content="campaign,predicted_l10[own]\na,77\n")["predictions"] == 1
    assert lab.get("/campaigns/a")["predicted_l10"] == {"own": 77}


@pytest.mark.parametrize("file_format", ["csv", "xlsx", "json"])
def test_exported_campaigns_import_again_without_loss(lab, file_format):
    rows = failures([1 / 3, 2e-7])
    rows[0] |= {"note": '=1+1; "so"\nsaid the rig', "specimen": "007", "failure_mode": "-cage"}
    texts = {"name": "@home", "tags": ["a,b", "ü"], "tested_on": "2026-02-03"}
    lab.post("/campaigns", campaign(observations=rows, predicted_l10={"own": 0.1 + 0.2}, **texts))
    lab.post("/campaigns", summary("published", material="52100"))

    def stored():
        return [lab.get(f"/campaigns/{key}") | {"revised_at": 0} for key in ("lot-7", "published")]

    before, exported = stored(), download(lab, format=file_format)
    lab.empty().post("/imports", content=exported, status=201)
    assert stored() == before


def test_results_export_in_every_format(lab):
    lab.post("/campaigns", summary("a", predicted_l10={"own": 90}))
    ranking = lab.run("/rankings", {"label": "=cmd()"})
    [score] = lab.items("/campaigns/a/scores")

    def table(kind, **query):
        return list(
            csv.DictReader(io.StringIO(download(lab, kind=kind, **query).decode("utf-8-sig")))
        )

    assert [float(row["ecl"]) for row in table("scores")] == [score["ecl"]]
    assert table("scores", ranking=ranking["id"]) == table("scores")
    assert [row["tested"] for row in table("fits")] == ["40"]
    assert table("rankings")[0]["label"] == "'=cmd()"
    for kind in ("fits", "scores", "rankings", "template"):
        workbook = zipfile.ZipFile(io.BytesIO(download(lab, kind=kind, format="xlsx")))
        assert b"<f>" not in workbook.read("xl/worksheets/sheet1.xml")
    assert b'"model"' in download(lab, kind="rankings", format="json")


def test_numbers_that_a_spreadsheet_rounded_to_15_digits_are_unchanged(lab):
    third = 1000 / 3
    fields = {"conditions": {"speed_rpm": third}, "predicted_l10": {"own": third}}
    lab.post("/campaigns", campaign(observations=failures([third, 2 * third]), **fields))
    lab.post("/campaigns", summary("published", l10=third, shape=4 / 3))
    exported = lab.send("GET", "/exports").text

    def outcomes(digits):
        text = re.sub(r"\d+\.\d+", lambda number: f"{float(number[0]):.{digits}g}", exported)
        report = lab.post("/imports", content=text.encode(), params={"dry_run": True})
        return report["unchanged"], report["differs"], report["predictions"]

    assert outcomes(15) == (2, 0, 0)
    assert outcomes(12) == (0, 2, 1)

"""The commands that call a running service, or work on its database."""

import json

from tests.support.campaigns import campaign, summary
from tests.support.service import Api


def output(lab, *arguments, **options):
    ran = lab.command(*arguments, **options)
    assert ran.returncode == 0, ran.stderr
    return ran.stdout


def test_import_and_export_find_the_local_service(lab, tmp_path):
    file = tmp_path / "lot-3.csv"
    file.write_text("Life (h);Status\n10,5;F\n20;F\n30;S\n")
    options = ("--bearing-type", "deep_groove_ball")
    assert "nothing was stored" in output(lab, "import", file, *options, "--dry-run")
    assert "1 new campaign" in output(lab, "import", file, *options)
    assert lab.items("/campaigns/lot-3/revisions")[0]["author"] == "command line"
    output(lab, "export", "-o", tmp_path / "all.xlsx")
    assert json.loads(output(lab, "import", tmp_path / "all.xlsx", "--json"))["unchanged"] == 1


def test_import_lists_each_bad_row(lab):
    rows = "".join(f"a,test_specimen,-{number}\n" for number in range(1, 9))
    ran = lab.command("import", "-", stdin=f"campaign,bearing_type,life (h)\n{rows}")
    assert ran.returncode == 1
    assert all(f"line {number}" in ran.stderr for number in range(2, 10))


def test_rank_and_jobs(lab):
    lab.post("/campaigns", summary("a", tags=["[red]x"], predicted_l10={"near": 90, "far": 1}))
    ranking = json.loads(output(lab, "rank", "--model", "far,near", "--json"))
    assert [line["model"] for line in ranking["models"]] == ["near", "far"]
    assert "[red]x" in output(lab, "rank", "--group-by", "tag")
    newest = json.loads(output(lab, "jobs", "--limit", 1, "--json"))
    assert (newest["kind"], newest["state"]) == ("ranking", "succeeded")
    assert "already succeeded" in lab.command("jobs", newest["id"], "--cancel").stderr


def test_token_is_created_listed_and_revoked(lab):
    rig = Api(lab.url, output(lab, "token", "create", "rig 2", "--role", "writer").strip())
    rig.post("/campaigns", campaign())
    listed = output(lab, "token", "list", "--json")
    assert rig.token not in listed
    output(lab, "token", "revoke", json.loads(listed.splitlines()[-1])["id"])
    rig.get("/campaigns", 401)
    assert "refuses the token" in lab.command("jobs", url=lab.url, token=rig.token).stderr


def test_link_signs_in_once(lab):
    link = output(lab, "token", "link", "Kim", "--role", "reader").strip()
    first, second = Api(lab.url, None), Api(lab.url, None)
    form = {"code": link.partition("code=")[2]}
    assert form["code"] in first.http.get(link).text
    assert first.http.post("/login", data=form).is_redirect
    assert first.status_of("/campaigns") == 200
    assert second.http.post("/login", data=form).status_code == 401
    # The cookie opens pages only, so that no other site can use it on the API.
    first.get("/campaigns", 401)


def test_local_token_is_not_sent_to_another_address(lab):
    ran = lab.command("jobs", url=lab.url.replace("127.0.0.1", "localhost"))
    assert "Set BEARINGLIFE_TOKEN" in ran.stderr

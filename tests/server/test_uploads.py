"""An upload that breaks off is refused, on every route."""

import httpx
import pytest

from tests.support import wire
from tests.support.campaigns import campaign

LIVES = b"life,status\n" + b"".join(b"%d,F\n" % life for life in range(1270, 1470, 10))
IMPORT = "/api/v1/imports?filename=lives.csv&life_unit=hours&bearing_type=deep_groove_ball"
CHUNKED = {"Transfer-Encoding": "chunked"}
FORM = httpx.Request("POST", "/", files={"file": ("lives.csv", LIVES)})
FORM_TYPE = {"Content-Type": FORM.headers["Content-Type"]}


def chunk(content):
    return b"%x\r\n%s\r\n" % (len(content), content)


@pytest.mark.parametrize(
    ("headers", "body"),
    [
        ({"Content-Length": len(LIVES)}, LIVES),
        (CHUNKED, chunk(LIVES) + chunk(b"")),
        (FORM_TYPE | {"Content-Length": len(FORM.read())}, FORM.read()),
    ],
    ids=["plain", "chunked", "form"],
)
def test_file_is_imported_only_if_it_arrives_whole(lab, headers, body):
    for missing in (7, 70, len(body)):
        status, problem = wire.break_off(wire.begin(lab, IMPORT, headers, body[:-missing]))
        assert (status, problem["code"]) == (400, "incomplete_body")
    assert lab.items("/campaigns") == []
    status, report = wire.break_off(wire.begin(lab, IMPORT, headers, body))
    assert status == 201, report


def test_form_without_its_end_is_refused_though_its_length_is_right(lab):
    body = FORM.read()[:-70]
    line = wire.begin(lab, IMPORT, FORM_TYPE | {"Content-Length": len(body)}, body)
    assert wire.answer(line)[1]["code"] == "incomplete_body"


def test_json_that_is_cut_to_nothing_starts_no_job(lab):
    lab.post("/campaigns", campaign())
    headers = {"Content-Type": "application/json", "Content-Length": 20}
    assert wire.break_off(wire.begin(lab, "/api/v1/campaigns/lot-7/fits", headers))[0] == 400
    assert lab.items("/jobs", kind="fit") == []
    assert lab.send("POST", "/campaigns/lot-7/fits").status_code == 202


def test_form_of_a_page_that_breaks_off_stores_nothing(lab):
    headers = {"Content-Type": "application/x-www-form-urlencoded", "Content-Length": 40}
    status, page = wire.break_off(wire.begin(lab, "/models", headers, b"key=mine"))
    assert (status, "broke off" in page) == (400, True)
    lab.get("/models/mine", 404)


def test_chunked_json_over_the_limit_is_not_cut(lab):
    padded = iter([b"{}", *[b" " * 2**20] * 52])
    assert lab.post("/rankings", status=413, content=padded)["code"] == "too_large"
    assert lab.items("/jobs") == []


def test_stranger_cannot_fill_the_memory_through_the_sign_in_form(lab):
    line = wire.begin(lab, "/login", {"Authorization": "", "Content-Length": 2**20})
    assert wire.answer(line)[0] == 413


@pytest.mark.parametrize("listing", ["observations", "revisions"])
def test_cursor_beyond_the_range_of_its_column_is_no_error(lab, listing):
    lab.post("/campaigns", campaign())
    lab.get(f"/campaigns/lot-7/{listing}", 200, cursor=2**31)
    assert lab.send("GET", f"/campaigns/lot-7/{listing}/{2**31}").status_code in (404, 422)

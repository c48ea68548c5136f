"""A test's week on the pages."""

import io

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.campaigns import campaign
from tests.support.running import on_rig, running_test
from tests.web.browsing import Visitor

FORM, SAVE = "/campaigns/lot-7/progress", "Save the update"


def test_a_week_from_plan_to_pdf(page, lab):
    page.goto("/plan")
    for label, text in [
        ("Bearings tested", "8"),
        ("Failures", "1"),
        ("Assumed Weibull shape", "1.5"),
        ("Required life", "50"),
    ]:
        page.get_by_label(label, exact=True).fill(text)
    page.get_by_role("button", name="Plan the test").click()
    expect(page.locator(".answer")).to_contain_text("Run 8 bearings to a life of 145.2.")
    page.get_by_label("Key").fill("lot-7")
    page.get_by_label("Bearing type").select_option("deep_groove_ball")
    page.get_by_role("button", name="Create the campaign").click()
    verdict = page.locator(".verdict .answer")
    expect(verdict).to_contain_text("another 145.2 h")

    # Tuesday, by keyboard alone, from the home page on.
    page.goto("/")
    update = page.get_by_role("link", name="Update lot-7")
    expect(page.locator(".running")).to_contain_text("Undecided")
    for _ in range(30):
        page.keyboard.press("Tab")
        if update.evaluate("link => link === document.activeElement"):
            break
    page.keyboard.press("Enter")
    expect(page.get_by_label("Set all to (h)")).to_be_focused()
    page.keyboard.type("24\n")
    expect(verdict).to_contain_text("another 121.2 h")

    # Thursday, with a failure.
    page.goto(FORM)
    expect(page.get_by_label("Set all to (h)")).to_be_focused()
    for text in ("72", "", "1", "61,5"):
        page.keyboard.type(text)
        page.keyboard.press("Tab")
    page.keyboard.type("IR spall\n")
    expect(verdict).to_contain_text("If nothing more fails")

    # The next Monday, on a phone.
    page.set_viewport_size({"width": 390, "height": 700})
    for address in ("/", "/campaigns/lot-7", FORM):
        page.goto(address)
        assert page.evaluate("document.documentElement.scrollWidth") <= 390, address
    expect(page.get_by_role("button", name=SAVE)).to_be_in_viewport()
    page.get_by_label("Add to all (h)").fill("96")
    page.get_by_text("End the test, or add a note").click()
    page.get_by_label("End the test").check()
    page.get_by_role("button", name=SAVE).click()
    expect(verdict).to_contain_text("Met: L10 is at least 50 h, with 90 % confidence")
    lab.settle()

    page.goto("/campaigns/lot-7")
    page.get_by_role("link", name="PDF report").click()
    page.get_by_role("button", name="Issue the report").click()
    pdf = page.request.get(page.get_by_role("link", name="Open the PDF").get_attribute("href"))
    sheets = PdfReader(io.BytesIO(pdf.body())).pages
    text = " ".join(word for sheet in sheets for word in sheet.extract_text().split())
    assert "Met: L10 is at least 50 h, with 90 % confidence" in text
    assert "IR spall" in text
    stored = lab.get("/campaigns/lot-7")["observations"]
    assert [(row["life"], row["count"]) for row in stored] == [(168, 7), (61.5, 1)]


def test_a_refused_update_keeps_what_was_typed_and_marks_the_field(lab):
    lab.post("/campaigns", running_test())
    visitor = Visitor(lab)
    typed = {"life": "800", "failures.3.life": "650", "failures.3.failure_mode": "<b>Cage</b>"}
    refused = visitor.press(visitor.open(FORM), SAVE, typed, status=422)
    assert "650 h runs backwards: these units had already reached 700 h" in refused.text
    marked = [found["name"] for _, found in refused.elements if "aria-invalid" in found]
    assert marked == ["failures.3.life"]
    assert lab.get("/campaigns/lot-7")["revision"] == 1
    visitor.press(refused, SAVE, {"backdate": "true", "failures.3.specimen": "B7"})
    rows = lab.get("/campaigns/lot-7")["observations"]
    assert rows[-1]["specimen"] == "B7"
    assert (rows[0]["life"], rows[-1]["life"], rows[-1]["failure_mode"]) == (
        800,
        650,
        "<b>Cage</b>",
    )


def test_two_people_at_one_form_lose_nothing_and_count_nothing_twice(lab):
    lab.post("/campaigns", running_test())
    first, second = Visitor(lab), Visitor(lab.with_role("writer"))
    opened = first.open(FORM)
    second.press(second.open(FORM), SAVE, {"add_life": "24"})
    overtaken = first.press(opened, SAVE, {"add_life": "2x", "failures.0.count": "2"}, status=412)
    assert (
        "a writer updated this test after you opened the form: “Ran another 24 h”" in overtaken.text
    )
    first.press(overtaken, SAVE, {"add_life": ""})
    stored = lab.get("/campaigns/lot-7")
    assert (stored["tested"], stored["failures"], stored["observations"][0]["life"]) == (30, 4, 724)


def test_named_bearings_fail_and_are_replaced_on_their_heads(lab):
    rows = [on_rig(500, specimen="B1"), on_rig(300, specimen="B2")]
    lab.post("/campaigns", campaign(observations=rows, requirement={"l10": 100, "heads": 2}))
    visitor = Visitor(lab)
    form = visitor.open(FORM)
    assert "life" not in form.forms[-1].names
    typed = {
        "add_life": "24",
        "failures.0.life": "510",
        "new.specimen": "B3",
        "lives.2.life": "320",
    }
    unclear = visitor.press(form, SAVE, typed, status=422)
    assert "choose which unit it was" in unclear.text
    visitor.press(unclear, SAVE, {"failures.0.row": "1"})
    stored = lab.get("/campaigns/lot-7")["observations"]
    assert [(row["specimen"], row["life"], row["running"]) for row in stored] == [
        ("B1", 510, False),
        ("B2", 320, True),
        ("B3", 0, True),
    ]


def test_the_home_page_leads_with_running_tests_and_their_verdicts(lab):
    plan = {"l10": 300, "stop_at_failures": 6}
    lab.post("/campaigns", running_test("good", requirement=plan | {"l10": 900}))
    lab.call("PATCH", "/campaigns/good", {"requirement": plan})
    lab.post("/campaigns", running_test("plain"))
    lab.post("/campaigns", running_test("broken", requirement={"model": "zaretsky"}, conditions={}))
    lab.post("/campaigns", campaign("finished"))
    lab.settle()
    visitor = Visitor(lab.with_role("reader"))
    running = visitor.open("/").text.partition("Running tests")[2].partition("ranking")[0]
    for words in ("Met: L10 is at least 300 h", "It has no requirement", "zaretsky gives no life"):
        assert words in running
    assert "finished" not in running
    assert "Required L10: from 900 to 300 (revision 2" in visitor.open("/campaigns/good").text
    job = lab.items("/jobs", kind="verdict", campaign="good")[0]
    assert "/campaigns/good" in visitor.open(f"/jobs/{job['id']}").all("a", "href")

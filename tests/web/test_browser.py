"""The whole job in real Chromium."""

import re

from playwright.sync_api import expect

LIVES = "Life (h);Censor;predicted_l10[in-house]\n" + "".join(
    f"{life};{code};380\n"
    for life, code in [("410,5", 1), (620, 1), (690, 1), (810, 1), (1020, 1), (1290, 1), (1500, 0)]
)


def choose_file(page, name, text):
    file = {"name": name, "mimeType": "text/csv", "buffer": text.encode()}
    page.get_by_label("File", exact=True).set_input_files(file)


def press(page, name):
    page.get_by_role("button", name=name, exact=True).click()


def expect_drawn(page, description):
    image = page.get_by_alt_text(description)
    expect(image).to_have_js_property("complete", True)
    assert image.evaluate("image => image.naturalWidth") > 500


def test_engineer_goes_from_a_spreadsheet_to_a_report(page, lab):
    choose_file(page, "6205-lot-7.csv", LIVES)
    press(page, "Preview")
    page.get_by_role("group", name="marks a failure").get_by_label("1").check()
    page.get_by_role("radio", name="Deep groove ball").check()
    press(page, "Preview")
    expect(page.locator(".answer")).to_contain_text("7 units, with 6 failures")
    press(page, "Import")

    page.wait_for_url("/campaigns/6205-lot-7")
    expect_drawn(page, "Weibull probability plot")
    assert lab.get("/campaigns/6205-lot-7")["failures"] == 6

    page.get_by_role("link", name="Rankings").click()
    page.get_by_role("link", name="Rank models").first.click()
    press(page, "Rank models")
    page.wait_for_url(re.compile(r"/rankings/\d+$"))
    expect_drawn(page, "Mean ECL of each model")

    page.get_by_role("link", name="Report", exact=True).click()
    page.wait_for_url("**/report")
    expect_drawn(page, "Calculated against tested L10")
    expect(page.locator(".answer")).to_have_text(lab.items("/rankings")[0]["conclusion"])
    expect(page.locator(".answer")).to_have_css("border-left-width", "4px")


def test_answers_about_one_file_are_forgotten_for_the_next(page):
    choose_file(page, "first.csv", LIVES)
    press(page, "Preview")
    page.get_by_role("group", name="marks a failure").get_by_label("1").check()
    press(page, "Preview")
    expect(page.get_by_label("Failure code")).to_have_value("1")
    choose_file(page, "second.csv", LIVES)
    expect(page.get_by_label("Failure code")).to_have_value("")


def test_progress_moves_by_itself_until_the_job_is_cancelled(page, lab):
    lab.import_example("mccool_1982_steels")
    job = lab.post("/campaigns/mccool-pp-t15/fits", {"method": "rosemann", "runs": 300_000})
    page.goto(f"/jobs/{job['id']}")
    progress = page.get_by_role("progressbar")
    expect(progress).not_to_have_attribute("value", progress.get_attribute("value"))
    press(page, "Cancel")
    expect(page.get_by_text("cancelled")).to_be_visible()


def test_unknown_headers_are_mapped_by_drop_downs_and_then_remembered(page, lab):
    rows = "Blib,Qux,Zorp,Wug\nDGBB,{},F,5\nDGBB,655,F,5\nDGBB,1500,S,5\n"
    page.set_viewport_size({"width": 1280, "height": 720})
    choose_file(page, "first.csv", rows.format(412))
    for header, choice in (
        ("Qux", "life (hours)"),
        ("Zorp", "status"),
        ("Blib", "bearing_type"),
        ("Wug", "radial_load_n (kN)"),
    ):
        page.get_by_label(f"Column {header}").select_option(choice)
        expect(page.get_by_label("Column", exact=True)).to_have_value(re.compile(f"{header}="))
    expect(page.locator(".answer")).to_contain_text("3 units, with 2 failures")
    expect(page.get_by_role("button", name="Import", exact=True)).to_be_in_viewport()
    press(page, "Import")
    page.wait_for_url("/campaigns/first")

    page.goto("/import")
    choose_file(page, "second.csv", rows.format(97))
    expect(page.get_by_text("Used the mapping remembered")).to_be_visible()
    press(page, "Import")
    page.wait_for_url("/campaigns/second")
    stored = lab.get("/campaigns/second")
    assert [row["life"] for row in stored["observations"]] == [97, 655, 1500]
    assert (stored["life_unit"], stored["conditions"]) == ("hours", {"radial_load_n": 5000})

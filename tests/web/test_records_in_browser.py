"""The forms of campaigns in real Chromium, by keyboard."""

from playwright.sync_api import expect

from tests.support.campaigns import campaign, failures


def test_reason_is_few_tabs_away_and_enter_saves(page, lab):
    lab.post("/campaigns", campaign(observations=failures(range(101, 121))))
    page.goto("/campaigns/lot-7/correct")
    for key in ("Tab", "Enter", "Tab", "Tab"):
        page.keyboard.press(key)
    expect(page.get_by_label("Reason for the change")).to_be_focused()

    page.get_by_label("Life (h), line 19").focus()
    page.keyboard.press("ArrowDown")
    page.keyboard.type("777\n")
    expect(page.get_by_label("Reason for the change")).to_be_focused()
    page.keyboard.type("Misread\n")
    page.wait_for_url("/campaigns/lot-7")
    assert [row["life"] for row in lab.get("/campaigns/lot-7")["observations"][-2:]] == [119, 777]


def test_new_campaign_takes_kilonewtons_and_running_units_and_remembers_the_unit(page, lab):
    page.goto("/new-campaign")
    page.locator("#key").fill("lot-8")
    page.locator("#life_unit").select_option("hours")
    page.locator("#bearing_type").select_option("deep_groove_ball")
    page.get_by_text("Load and speed").click()
    page.locator("[name='conditions.radial_load_n.unit']").select_option("kN")
    page.get_by_label("Radial load Fr (kN)").fill("3.7")
    page.get_by_label("Running, line 1").check()
    page.get_by_label("Life, line 1", exact=True).fill("50")
    page.keyboard.press("Enter")
    page.wait_for_url("/campaigns/lot-8")
    stored = lab.get("/campaigns/lot-8")
    assert (stored["conditions"], stored["running_units"]) == ({"radial_load_n": 3700}, 1)

    page.goto("/new-campaign")
    expect(page.get_by_label("Radial load Fr (kN)")).to_have_value("")
    # A stored value is shown in the stored unit, whatever was chosen last.
    page.goto("/campaigns/lot-8/edit")
    expect(page.get_by_label("Radial load Fr (N)")).to_have_value("3700")


def test_catalogue_is_chosen_once_for_its_question_preview_and_import(page, lab):
    page.goto("/new-catalogue")
    file = {"name": "a.csv", "mimeType": "text/csv", "buffer": b"Key,Type,C\n6206,DGBB,20.3\n"}
    page.get_by_label("File", exact=True).set_input_files(file)
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("radio", name="(kN)").check()
    page.get_by_role("button", name="Preview").click()
    page.get_by_role("button", name="Import", exact=True).click()
    page.wait_for_url("/bearings")
    assert lab.get("/bearings/6206")["conditions"] == {"dynamic_load_rating_n": 20_300}

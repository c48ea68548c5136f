import re

from playwright.sync_api import expect

from tests.support.advanced import campaign, median_hazards


def test_an_engineer_gets_l10_at_a_new_load_from_the_ticked_campaigns(page, lab):
    for load in (3000, 4000, 5000):
        lives = 100 * median_hazards(8) ** 0.5 * (load / 4000) ** -3
        fields = {"bearing_type": "deep_groove_ball", "conditions": {"radial_load_n": load}}
        made_up = campaign(f"at-{load}", lives, **fields)
        lab.post("/campaigns", made_up.model_dump(mode="json", exclude_defaults=True))
    page.goto("/campaigns")
    for load in (3000, 5000):
        page.locator(f"input[type=checkbox][value=at-{load}]").check()
    page.get_by_role("button", name="Life against load").click()
    page.get_by_label("L10 at").fill("2000")
    page.get_by_role("button", name="Fit", exact=True).click()
    expect(page.locator(".answer")).to_contain_text(re.compile(r"exponent of (2\.99|3\.0)"))
    expect(page.locator(".answer")).to_contain_text("At 2 kN, by extrapolation, L10 is")
    expect(page.get_by_role("heading", name="2 campaigns")).to_be_visible()
    page.wait_for_load_state("load")
    assert page.locator("figure img").evaluate("picture => picture.naturalWidth") > 0

"""The life calculator in a browser."""

from playwright.sync_api import expect

from tests.calculator.test_service import store_tests
from tests.support.campaigns import campaign


def test_the_calculator_leads_from_a_missing_input_to_lives_and_forecasts(page, lab):
    store_tests(lab)
    lab.post("/campaigns", campaign())
    page.goto("/campaigns/lot-7/predictions")
    page.get_by_role("link", name="Try other conditions").click()
    expect(page.locator("[name='conditions.speed_rpm']")).to_have_value("6000")
    page.locator("[name='conditions.dynamic_load_rating_n']").fill("50.9 kN")
    page.locator("[name='conditions.radial_load_n']").fill("3500")
    page.locator("[name='conditions.speed_rpm']").fill("800")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator(".answer")).to_contain_text("64,080 h (iso281-basic)")
    expect(page.locator("#forecasts tbody tr").first).to_contain_text("64,080")

    page.locator(".lives").get_by_role("link", name="Material factor a2").first.click()
    page.keyboard.type("2")
    page.get_by_text("Duty cycle", exact=True).click()
    page.get_by_label("Steps").fill("Share of time (%)\tSpeed (rpm)\n50\t800\n50\t0")
    page.get_by_role("button", name="Calculate").click()
    expect(page.locator("#working-lundberg-palmgren h2")).to_contain_text("256,300 h")

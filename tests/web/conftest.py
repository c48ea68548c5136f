"""Real Chromium, for the tests that ask for `page`."""

import os
import shutil

import pytest
from playwright.sync_api import expect, sync_playwright

from tests.support.service import PATIENCE


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or shutil.which("chromium-browser")
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("chromium is not on the PATH")
    expect.set_options(timeout=1000 * PATIENCE)
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser, lab):
    """Signed in. The test fails on any error in the console, a refusal by the policy included."""
    page, errors = browser.new_page(base_url=lab.url), []
    page.set_default_timeout(1000 * PATIENCE)
    page.on("console", lambda message: message.type == "error" and errors.append(message.text))
    page.on("pageerror", errors.append)
    page.goto("/import")
    page.get_by_label("Token").fill(lab.token)
    page.keyboard.press("Enter")
    page.wait_for_url("/import")
    yield page
    page.close()
    assert errors == []

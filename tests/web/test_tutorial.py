"""Follows docs/tutorial.md. With TUTORIAL_PICTURES=1, it also takes that page's pictures."""

import io
import os
import re

from playwright.sync_api import expect
from pypdf import PdfReader

from tests.support.inputs import ROOT

TUTORIAL = (ROOT / "docs" / "tutorial.md").read_text(encoding="utf-8")


class Reader:
    """Uses only controls that the tutorial names in bold, and sees each answer that it quotes."""

    def __init__(self, page):
        self.page = page
        self.quotes = re.findall(r"^> (.*)$", TUTORIAL, re.MULTILINE)

    def named(self, role, name):
        assert f"**{name}**" in TUTORIAL
        return self.page.get_by_role(role, name=name, exact=True).first

    def type(self, label, text):
        assert f"`{text}`" in TUTORIAL
        self.named("textbox", label).fill(text)

    def sees_next_quote(self):
        expect(self.page.locator(".answer").first).to_contain_text(self.quotes.pop(0))

    def picture(self, name, height=620):
        assert f"images/{name}.png" in TUTORIAL
        if os.environ.get("TUTORIAL_PICTURES"):
            self.page.wait_for_load_state("networkidle")
            clip = {"x": 0, "y": 0, "width": 1200, "height": height}
            self.page.screenshot(
                path=ROOT / "docs/images" / f"{name}.png", clip=clip, full_page=True
            )


def test_tutorial_can_be_followed(page, lab, tmp_path):
    reader = Reader(page)
    page.set_viewport_size({"width": 1200, "height": 800})
    with page.expect_download() as download:
        reader.named("link", "Sample workbook").click()
    download.value.save_as(workbook := tmp_path / download.value.suggested_filename)
    page.get_by_label("File", exact=True).set_input_files(workbook)
    reader.sees_next_quote()
    reader.picture("tutorial-import", 860)
    reader.named("button", "Import").click()
    page.wait_for_url("/campaigns")

    reader.named("link", "T9").click()
    reader.named("link", "Edit details").click()
    assert "**Requirement**" in TUTORIAL
    page.locator("summary", has_text="Requirement").click()
    reader.type("Required L10", "20")
    reader.type("Planned stop, in failures", "8")
    reader.type("Reason for the change", "Agreed with the customer")
    reader.named("button", "Save as a new revision").click()
    reader.sees_next_quote()

    reader.named("link", "Update running test").click()
    reader.type("Set all to (h)", "70")
    reader.named("combobox", "Unit").select_option(index=1)
    reader.type("Life at failure (h)", "64")
    reader.named("button", "Save the update").click()
    reader.sees_next_quote()
    lab.settle()
    page.reload()
    reader.picture("campaign", 1180)

    reader.named("link", "PDF report").click()
    reader.named("button", "Issue the report").click()
    pdf = page.request.get(reader.named("link", "Open the PDF").get_attribute("href"))
    assert "Met: L10 is at least 20 h" in PdfReader(io.BytesIO(pdf.body())).pages[0].extract_text()

    reader.named("link", "Rankings").click()
    reader.named("link", "Rank models").click()
    reader.named("button", "Rank models").click()
    reader.sees_next_quote()
    reader.picture("tutorial-ranking", 760)
    assert reader.quotes == []

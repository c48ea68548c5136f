"""The manual's links lead somewhere, and its example of a sheet is read as it says."""

import re

from tests.files.samples import campaign, units_of, workbook
from tests.support.inputs import ROOT

PAGES = [ROOT / "README.md", ROOT / "CHANGELOG.md", *(ROOT / "docs").rglob("*.md")]


def anchors_of(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(encoding="utf-8"), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def test_links_lead_somewhere_and_reach_every_page():
    reached = {ROOT / "README.md"}
    for page in PAGES:
        for path, anchor in re.findall(r"\]\(([^)#:]*)#?([^):]*)\)", page.read_text("utf-8")):
            target = (page.parent / path).resolve() if path else page
            assert target.exists(), (page.name, path)
            assert not anchor or anchor in anchors_of(target), (page.name, path, anchor)
            reached |= {target} - {page}
    assert reached >= set(PAGES)


def test_sheet_of_the_files_page_is_read():
    text = (ROOT / "docs" / "files.md").read_text(encoding="utf-8").split("```text\n")[1]
    rows = [re.split(r" {3,}", line) for line in text.split("```")[0].splitlines()]
    found = campaign(workbook({"T1": rows}))
    assert (units_of(found), found.designation) == ("412F 655F 980S", "6205")
    assert found.conditions.model_dump(exclude_none=True) == {
        "dynamic_load_rating_n": 14800,
        "radial_load_n": 5000,
        "speed_rpm": 6000,
        "temperature_c": 80,
        "steel": "52100",
    }

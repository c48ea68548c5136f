import hashlib
import io

import pytest
from PIL import Image
from pypdf import PdfReader

from tests.support.campaigns import campaign, failures
from tests.web.browsing import Visitor

NAMES = ("Prüfstand Größe 7", "Испытание подшипника", "深溝玉軸受の耐久試験")


def png(colour):
    output = io.BytesIO()
    Image.new("RGB", (300, 120), colour).save(output, "PNG")
    return output.getvalue()


class Pdf:
    def __init__(self, response):
        assert (response.status_code, response.headers["Content-Type"]) == (200, "application/pdf")
        self.content, self.pages = response.content, PdfReader(io.BytesIO(response.content)).pages
        self.text = " ".join(" ".join(page.extract_text() for page in self.pages).split())
        self.pictures = sum(len(page.images) for page in self.pages)


@pytest.fixture
def tested(lab):
    lab.post("/campaigns", campaign(name=" ".join(NAMES), customer="<b>Acme</b> & Co"))
    lab.settle()
    return lab


def test_report_has_the_lab_the_answer_the_data_and_a_place_to_sign(tested):
    tested.call("PUT", "/letterhead", {"name": "Wälzlagerlabor", "address": "Hall 3\nRig row"})
    tested.call("PUT", "/letterhead/logo", content=png("navy"))
    photo = {"filename": "spall.png", "caption": "Inner ring"}
    tested.post("/campaigns/lot-7/attachments", content=png("grey"), params=photo)
    pdf = Pdf(tested.http.get("/campaigns/lot-7/report.pdf?approved_by=Quality"))
    [fit] = tested.items("/campaigns/lot-7/fits")
    for expected in (
        *NAMES,
        "Wälzlagerlabor Hall 3",
        "Customer <b>Acme</b> & Co",
        "Draft, not issued",
        f"at least {fit['l10']['10']:.0f} h with 90 % confidence",
        f"raw fit has an L10 of {fit['estimate']['l10']:.0f} h",
        "900 Suspension 24",
        "Campaign lot-7, revision 1",
        "Inner ring",
        "Approved by Quality",
        f"Page {len(pdf.pages)} of {len(pdf.pages)}",
    ):
        assert expected in pdf.text
    # The logo, the plot and the photo.
    assert pdf.pictures == 3
    fonts = [
        font.get_object() for page in pdf.pages for font in page["/Resources"]["/Font"].values()
    ]
    assert all("/FontFile2" in font["/FontDescriptor"] for font in fonts)


def test_report_gives_the_rating_of_a_stored_bearing(lab):
    rated = {"bearing_type": "deep_groove_ball", "conditions": {"dynamic_load_rating_n": 20300}}
    lab.post("/bearings", {"key": "6206"} | rated)
    lab.post("/campaigns", campaign(bearing="6206", conditions={"radial_load_n": 5000}))
    lab.settle()
    assert "20,300" in Pdf(lab.http.get("/campaigns/lot-7/report.pdf")).text


def test_scores_are_optional(tested):
    assert "iso281-basic" not in Pdf(tested.http.get("/campaigns/lot-7/report.pdf")).text
    # (14,800 / 5,000)³ million revolutions at 6,000 rpm.
    assert (
        "iso281-basic 72.0" in Pdf(tested.http.get("/campaigns/lot-7/report.pdf?scores=true")).text
    )


def test_report_gives_no_advice_on_options(lab):
    lab.post("/campaigns", campaign("tied", observations=failures([5, 5])))
    lab.settle()
    text = Pdf(lab.http.get("/campaigns/tied/report.pdf")).text
    assert "All failures share one life" in text
    assert "fixed shape" not in text


def test_issued_report_is_unchanged_by_later_edits(tested):
    visitor = Visitor(tested)
    form = visitor.open("/reports?campaign=lot-7")
    typed = {"number": "TR-1", "conclusion": "Released for series."}
    assert "Report TR-1 is issued" in visitor.press(form, "Issue the report", typed).text
    [issued] = tested.items("/reports", campaign="lot-7")
    before = Pdf(tested.send("GET", f"/reports/{issued['id']}/report.pdf"))
    assert "Report number TR-1" in before.text
    assert "Released for series." in before.text

    tested.call("PATCH", "/campaigns/lot-7", {"name": "Renamed"})
    tested.call("PUT", "/letterhead", {"name": "Another lab"})
    tested.settle()
    after = visitor.http.get(f"/reports/{issued['id']}/report.pdf").content
    assert after == before.content
    assert hashlib.sha256(after).hexdigest() == issued["sha256"]
    assert "issued already" in visitor.press(form, "Issue the report", typed, status=409).text
    numbers = [tested.post("/reports", {"campaign": "lot-7"})["number"] for _ in range(2)]
    assert [number[4:] for number in numbers] == ["-001", "-002"]


def test_ranking_and_comparison_have_reports(tested, tmp_path):
    tested.post("/campaigns", campaign("lot-8", observations=failures([50, 90, 120, 200, 260])))
    comparison, ranking = tested.run("/analyses/comparison", {"runs": 500}), tested.run("/rankings")
    assert (
        comparison["conclusion"]
        in Pdf(tested.http.get(f"/analyses/{comparison['id']}/report.pdf")).text
    )
    file = tmp_path / "ranking.pdf"
    ran = tested.command("report", "--ranking", ranking["id"], "--issue", "--output", file)
    assert ran.returncode == 0, ran.stderr
    [issued] = tested.items("/reports", ranking=ranking["id"])
    pdf = Pdf(tested.send("GET", f"/reports/{issued['id']}/report.pdf"))
    assert pdf.content == file.read_bytes()
    assert ranking["conclusion"] in pdf.text
    [fit] = tested.items("/campaigns/lot-7/fits")
    assert f"lot-7 1 {fit['l10']['50']:.0f} h" in pdf.text


def test_bad_requests_store_nothing(lab):
    assert "one of campaign" in lab.post("/reports", {}, 422)["detail"]
    lab.post("/reports", {"campaign": "unknown"}, 404)
    assert "not a" in lab.call("PUT", "/letterhead/logo", status=422, content=b"<svg/>")["detail"]
    assert (lab.items("/reports"), lab.get("/letterhead")["has_logo"]) == ([], False)


def test_verdict_leads_the_conclusion(lab):
    lab.post("/campaigns", campaign(requirement={"l10": 100}, censored_modes=["Cage"]))
    lab.send("GET", "/campaigns/lot-7/verdict")
    lab.settle()
    text = Pdf(lab.http.get("/campaigns/lot-7/report.pdf")).text
    assert f"Conclusion {lab.get('/campaigns/lot-7/verdict')['conclusion']}" in text
    assert "Failures by Cage count as suspensions" in text

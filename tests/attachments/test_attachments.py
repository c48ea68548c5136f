import hashlib
import io

import pytest
from PIL import Image

from bearinglife.attachments.compute import examine
from tests.support.campaigns import campaign
from tests.support.pictures import picture
from tests.web.browsing import Visitor

PATH = "/campaigns/lot-7/attachments"
SCRIPT = b'<svg xmlns="http://www.w3.org/2000/svg"><script>alert(1)</script></svg>'


@pytest.fixture
def lab(lab):
    rows = [{"life": 5, "status": "failure", "specimen": "A1"}]
    lab.post("/campaigns", campaign(observations=rows))
    return lab


def test_file_comes_back_as_it_was_sent_as_a_body_or_in_a_form(lab):
    content = bytes(range(256))
    named = {"filename": "C:\\logs\\Prüfung\r\n.bin", "specimen": "A1"}
    first = lab.post(PATH, status=201, content=content, params=named)
    second = lab.post(PATH, status=201, files={"file": ("a.bin", content)}, data={"caption": "Log"})
    assert (first["filename"], second["caption"]) == ("Prüfung  .bin", "Log")
    for stored in (first, second):
        assert lab.send("GET", f"{PATH}/{stored['id']}").content == content
        assert (stored["size"], stored["sha256"]) == (256, hashlib.sha256(content).hexdigest())
    assert lab.items(PATH) == [first, second]
    assert lab.items(PATH, specimen="A1") == [first]

    lab.post(f"{PATH}/{first['id']}/remove")
    assert lab.items(PATH) == [second]
    assert lab.send("GET", f"{PATH}/{first['id']}").content == content
    lab.post("/campaigns", campaign("other"))
    lab.get(f"/campaigns/other/attachments/{second['id']}", 404)


def test_limit_is_25_megabytes(lab):
    named = {"filename": "big.bin"}
    assert (
        "25 MB" in lab.post(PATH, None, 413, content=bytes(25 * 2**20 + 1), params=named)["detail"]
    )
    assert lab.items(PATH) == []
    lab.post(PATH, None, 201, content=bytes(25 * 2**20), params=named)


def test_bad_upload_stores_nothing(lab):
    for content, named, cause in (
        (b"x", {}, "filename"),
        (b"", {"filename": "a.txt"}, "is empty"),
        (b"x", {"filename": "a.txt", "specimen": "B9"}, "no specimen B9"),
    ):
        assert cause in lab.post(PATH, None, 422, content=content, params=named)["detail"]
    assert lab.items(PATH) == []


@pytest.mark.parametrize("filename", ["page.html", "drawing.svg", "photo.png"])
def test_no_upload_can_run_as_a_page(lab, filename):
    stored = lab.post(PATH, files={"file": (filename, SCRIPT, "text/html")})
    address, visitor = f"{PATH}/{stored['id']}", Visitor(lab)
    for answer in (lab.send("GET", address), visitor.http.get(address)):
        assert answer.headers["Content-Type"] == "application/octet-stream"
        assert answer.headers["Content-Disposition"].startswith("attachment")
        assert answer.headers["X-Content-Type-Options"] == "nosniff"
    assert visitor.http.get(f"{address}/preview.jpg").status_code == 404


def test_picture_is_attached_by_the_form_and_shown_on_the_campaigns_page(lab):
    visitor, file = Visitor(lab), ("spall.png", picture())
    typed = {"specimen": "B9", "caption": "Inner <ring>"}
    page = visitor.press(visitor.open(PATH), "Attach", typed, file=file, status=422)
    visitor.press(page, "Attach", {"specimen": "A1"}, file=file)
    page = visitor.open("/campaigns/lot-7")
    assert "Specimen A1: Inner <ring>" in page.text
    [source] = [source for source in page.all("img", "src") if "attachments" in source]
    assert Image.open(io.BytesIO(visitor.http.get(source).content)).size == (60, 40)


def test_preview_is_upright_and_small():
    turned = Image.Exif()
    turned[0x0112] = 6
    found = examine(picture("JPEG", (2800, 1400), exif=turned))
    assert (found.media_type, found.preview_width, found.preview_height) == (
        "image/jpeg",
        700,
        1400,
    )


def test_preview_keeps_the_shades_of_sixteen_bits_and_puts_white_behind_transparency():
    deep, encoded = Image.new("I;16", (32, 16), 40_000), io.BytesIO()
    deep.paste(Image.new("I;16", (16, 16), 10_000))
    deep.save(encoded, "TIFF")
    for content, grey in ((encoded.getvalue(), 64), (picture(mode="RGBA", colour=(0,) * 4), 255)):
        preview = Image.open(io.BytesIO(examine(content).preview))
        assert preview.getpixel((4, 4)) == pytest.approx((grey,) * 3, abs=2)


def test_damaged_or_huge_picture_has_no_preview():
    assert examine(picture()[:60]).preview is None
    assert examine(picture(size=(8000, 8000), mode="1", colour=0)).preview is None

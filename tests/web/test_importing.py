from tests.support.campaigns import summary
from tests.web.browsing import Visitor

KNOWN = {"life_unit": "hours", "bearing_type": "deep_groove_ball"}
FILE = ("lot-9.csv", b"life;status;rig\n410,5;F;a\n520;F;a\n900;S;a\n")
CHANGED = ("lot-9.csv", FILE[1].replace(b"520", b"530"))


def previewed(visitor, file):
    return visitor.press(visitor.open("/import"), "Preview", KNOWN, file=file)


def test_preview_says_how_the_file_was_read_and_stores_nothing(lab):
    page = previewed(Visitor(lab), FILE)
    assert "semicolon-separated, decimal comma" in page.text
    assert page.row("410.5")[1] == "Failure"
    assert page.row("lot-9")[1:4] == ["3", "2", "New"]
    assert lab.items("/campaigns") == []


def test_only_the_previewed_file_is_imported(lab):
    visitor = Visitor(lab)
    page = visitor.press(previewed(visitor, FILE), "Import", file=CHANGED)
    assert lab.items("/campaigns") == []
    assert visitor.press(page, "Import", file=CHANGED).path == "/campaigns/lot-9"
    assert "nothing to import" in previewed(visitor, CHANGED).text


def test_changed_data_are_stored_only_when_asked(lab):
    visitor = Visitor(lab)
    visitor.press(previewed(visitor, FILE), "Import", file=FILE)
    page = previewed(visitor, CHANGED)
    assert page.row("lot-9")[3] == "Differs in observations"
    visitor.press(page, "Import", file=CHANGED, status=409)
    visitor.press(page, "Import", {"revise": "true", "reason": "Typo"}, file=CHANGED)
    assert lab.items("/campaigns/lot-9/revisions")[1]["reason"] == "Typo"


def test_every_bad_row_is_listed(lab):
    visitor = Visitor(lab)
    typed = KNOWN | {"campaign": "a", "pasted": "life\tstatus\n-1\tF\n5\tF\n0\tF\n"}
    page = visitor.press(visitor.open("/import"), "Preview", typed, status=422)
    assert "2 faults" in page.text
    assert "Line 2" in page.text
    assert "Line 4" in page.text


def test_model_is_added_and_given_predictions_by_pasting_and_by_file(lab):
    for key in "ab":
        lab.post("/campaigns", summary(key))
    visitor = Visitor(lab)
    page = visitor.press(visitor.open("/models"), "Add the model", {"key": "own"})
    visitor.press(page, "Store the predictions", {"predictions": "a 1 000"}, status=422)
    page = visitor.press(page, "Store the predictions", {"predictions": "a\t80"})
    upload = next(link for link in page.all("a", "href") if link.startswith("/import?"))
    file = ("lives.csv", b"Test,Our life\nb,95.5\n")
    visitor.press(visitor.press(visitor.open(upload), "Preview", file=file), "Import", file=file)
    stored = {row["campaign"]: row["l10"] for row in lab.items("/models/own/predictions")}
    assert stored == {"a": 80, "b": 95.5}
    assert "Fitted on a" in visitor.press(page, "Mark them", {"campaigns": "a"}).text


def test_export_form_gives_the_file_of_the_api(lab):
    lab.post("/campaigns", summary("a", material="M50"))
    lab.post("/campaigns", summary("b"))
    visitor = Visitor(lab)
    download = visitor.press(visitor.open("/export"), "Download", {"material": "M50"}).response
    assert download.content == lab.send("GET", "/exports?material=M50").content
    assert len(download.text.splitlines()) == 2

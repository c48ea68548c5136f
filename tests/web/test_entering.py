import pytest

from tests.support.campaigns import campaign, failures, summary
from tests.web.browsing import Visitor

BASICS = {"key": "lot-8", "bearing_type": "deep_groove_ball", "life_unit": "hours"}
SAVE, REVISE = "Save the campaign", "Save as a new revision"


def lives_of(lab, key):
    rows = lab.get(f"/campaigns/{key}")["observations"]
    return [(row["life"], row["status"], row["count"]) for row in rows]


def answer(page, choice):
    """To the one question that the form asks about its values."""
    [name] = [name for name in page.forms[-1].names if name.startswith("doubt.")]
    return {name: choice}


def test_typed_campaign_is_stored_fitted_and_scored(lab):
    visitor = Visitor(lab)
    typed = {
        "row.life": ["410", "520", "", "640", "640"],
        "row.status": ["failure"] * 4 + ["suspension"],
        "row.count": ["", "", "", "", "7"],
        "conditions.load_ratio": "0.1",
        "conditions.speed_rpm": "1000",
        "tags": "rig 2, left\r\noil",
    }
    page = visitor.press(visitor.open("/new-campaign"), SAVE, BASICS | typed)
    assert lives_of(lab, "lot-8")[2:] == [(640, "failure", 1), (640, "suspension", 7)]
    assert lab.get("/campaigns/lot-8")["tags"] == ["rig 2, left", "oil"]
    # 10³ million revolutions at 60,000 an hour.
    assert page.row("iso281-basic")[1] == "16,670"


def test_pasted_rows_are_asked_about_and_shown_before_they_are_saved(lab):
    visitor = Visitor(lab)
    pasted = {"pasted": "life\tcensor\n410,5\t0\n520,5\t0\n900\t1\n"}
    page = visitor.press(visitor.open("/new-campaign"), SAVE, BASICS | pasted)
    assert "Which value marks a failure?" in page.text
    page = visitor.press(page, SAVE, {"answer.failure_code.1": "0"})
    assert "Added 3 rows" in page.text
    lab.get("/campaigns/lot-8", 404)
    visitor.press(page, SAVE)
    expected = [(410.5, "failure", 1), (520.5, "failure", 1), (900, "suspension", 1)]
    assert lives_of(lab, "lot-8") == expected


def test_pasted_lives_in_another_unit_are_refused(lab):
    visitor = Visitor(lab)
    typed = BASICS | {"pasted": "Life (min)\n410\n520\n"}
    page = visitor.press(visitor.open("/new-campaign"), SAVE, typed, status=422)
    assert "These lives are in minutes" in page.text


def test_bad_rows_are_named_by_line_and_stay_in_the_form(lab):
    visitor, lives = Visitor(lab), ["410", "-5", "1,5", "", ""]
    page = visitor.press(
        visitor.open("/new-campaign"), SAVE, BASICS | {"row.life": lives}, status=422
    )
    assert "Line 2, life" in page.text
    assert "Line 3, life" in page.text
    assert page.forms[-1].values["row.life"][:3] == lives[:3]
    lab.get("/campaigns/lot-8", 404)


def test_bad_field_is_named_by_its_label(lab):
    visitor = Visitor(lab)
    typed = BASICS | {"conditions.speed_rpm": "-1"}
    page = visitor.press(visitor.open("/new-campaign"), SAVE, typed, status=422)
    assert "Speed (rpm): Input should be greater than 0" in page.text
    assert page.all("input", "aria-invalid") == ["true"]


def test_saving_a_form_unchanged_makes_no_revision(lab):
    odd = {"life": 0.1 + 0.2, "status": "failure", "note": "\n two\nlines ", "last_good": 0}
    conditions = {"speed_rpm": 1e-7 / 3, "forged_raceways": False, "steel": "52100"}
    details = {"tags": ["a, b"], "notes": " a\nb\n", "tested_on": "2024-02-01", "name": '"<&'}
    details |= {"attributes": {"a: b": "two\nlines"}, "requirement": {"l10": 1 / 3, "heads": 4}}
    details |= {"censored_modes": ["abrasive wear", "Cage"]}
    stored = campaign(observations=[odd], conditions=conditions, predicted_l10={"own": 1 / 3})
    lab.post("/campaigns", stored | details)
    lab.post("/campaigns", summary("paper"))
    visitor = Visitor(lab)
    for address in ("lot-7/edit", "lot-7/correct", "paper/edit"):
        visitor.press(visitor.open(f"/campaigns/{address}"), REVISE, {"reason": "No change"})
    assert [row["revision"] for row in lab.items("/campaigns")] == [1, 1]
    assert len(lab.items("/models/own/predictions")) == 1


def test_correction_needs_a_reason_and_marks_the_old_fit_stale(lab):
    lab.post("/campaigns", campaign(observations=failures([100, 200, 300, 9999])))
    lab.settle()
    visitor = Visitor(lab)
    typed = {"row.life": ["100", "250", "300", "9999", "400", "", "", "", ""], "remove": "4"}
    page = visitor.press(visitor.open("/campaigns/lot-7/correct"), REVISE, typed, status=422)
    assert "Give a reason" in page.text
    page = visitor.press(page, REVISE, {"reason": "Misread the counter"})
    assert [life for life, _, _ in lives_of(lab, "lot-7")] == [100, 250, 300, 400]
    assert "stale" not in page.text
    assert visitor.open("/campaigns/lot-7/revisions").row("Revision 2")[3] == "Misread the counter"
    assert "This fit is stale" in visitor.open("/campaigns/lot-7?revision=1").text


def test_form_does_not_overwrite_a_colleagues_change(lab):
    lab.post("/campaigns", campaign())
    visitor = Visitor(lab)
    page = visitor.open("/campaigns/lot-7/edit")
    lab.call("PATCH", "/campaigns/lot-7", {"material": "M50"})
    for _ in range(2):
        page = visitor.press(page, REVISE, {"name": "Mine", "reason": "Named"}, status=412)
    assert lab.get("/campaigns/lot-7")["material"] == "M50"


def test_campaign_too_long_for_the_table_is_added_to(lab):
    lab.post("/campaigns", campaign(observations=failures(range(1, 502))))
    visitor = Visitor(lab)
    typed = {"row.life": ["777", "", "", "", ""], "reason": "One more"}
    visitor.press(visitor.open("/campaigns/lot-7/correct"), REVISE, typed)
    assert lab.get("/campaigns/lot-7")["tested"] == 502


def test_archived_campaign_leaves_the_list_until_restored(lab):
    lab.post("/campaigns", campaign())
    visitor = Visitor(lab)
    page = visitor.press(visitor.open("/campaigns/lot-7/revisions"), "Archive")
    assert "lot-7" not in visitor.open("/campaigns").text
    assert "lot-7" in visitor.open("/campaigns?archived=true").text
    visitor.press(page, "Restore")
    assert "lot-7" in visitor.open("/campaigns").text


def test_quantities_take_other_units_by_choice_or_typed(lab):
    visitor = Visitor(lab)
    typed = {
        "conditions.dynamic_load_rating_n": "20.3",
        "conditions.dynamic_load_rating_n.unit": "kN",
        "conditions.radial_load_n": "1000 lbf",
        "conditions.temperature_c": "212",
        "conditions.temperature_c.unit": "°F",
        "conditions.speed_rpm": "50 kg",
    }
    page = visitor.press(visitor.open("/new-campaign"), SAVE, BASICS | typed, status=422)
    assert "'kg' is no unit here" in page.text
    visitor.press(page, SAVE, {"conditions.speed_rpm": "3000 1/min"})
    assert lab.get("/campaigns/lot-8")["conditions"] == {
        "dynamic_load_rating_n": 20_300,
        "radial_load_n": pytest.approx(1000 * 0.45359237 * 9.80665),
        "temperature_c": 100,
        "speed_rpm": 3000,
    }


def test_implausible_value_is_asked_about_once_and_can_be_confirmed(lab):
    visitor, rating = Visitor(lab), "conditions.dynamic_load_rating_n"
    typed = {rating: "14.8", "conditions.equivalent_load_n": "5000", "row.life": ["410"]}
    page = visitor.press(visitor.open("/new-campaign"), SAVE, BASICS | typed)
    assert "Is this right?" in page.text
    # The answer was about 14.8.
    page = visitor.press(page, SAVE, answer(page, "yes") | {rating: "15.8"})
    lab.get("/campaigns/lot-8", 404)
    visitor.press(page, SAVE, answer(page, "yes"))
    visitor.press(visitor.open("/campaigns/lot-8/edit"), REVISE, {"lot": "8", "reason": "Lot"})
    stored = lab.get("/campaigns/lot-8")
    assert (stored["conditions"]["dynamic_load_rating_n"], stored["lot"]) == (15.8, "8")
    assert lives_of(lab, "lot-8") == [(410, "failure", 1)]


@pytest.mark.parametrize(("choice", "tested"), [("1", 20), ("further", 22)])
def test_new_failures_do_not_silently_raise_the_number_tested(lab, choice, tested):
    counted = {"life": 500, "status": "suspension", "count": 20, "running": True}
    lab.post("/campaigns", campaign(observations=[counted]))
    visitor = Visitor(lab)
    typed = {"row.life": ["500", "410", "450"], "reason": "Two failed"}
    page = visitor.press(visitor.open("/campaigns/lot-7/correct"), REVISE, typed)
    assert "would rise from 20 to 22" in page.text
    assert lab.get("/campaigns/lot-7")["revision"] == 1
    visitor.press(page, REVISE, answer(page, choice))
    stored = lab.get("/campaigns/lot-7")
    assert (stored["failures"], stored["tested"], stored["running_units"]) == (
        2,
        tested,
        tested - 2,
    )


def test_grid_takes_running_units_and_entry_lives_and_spells_modes_as_listed(lab):
    first = {
        "life": 9,
        "status": "failure",
        "failure_mode": "IR spall",
        "attributes": {"Head": "2"},
    }
    lab.post("/campaigns", campaign(observations=[first]))
    visitor = Visitor(lab)
    typed = {
        "row.life": ["10", "20", "30"],
        "row.status": ["failure", "failure", "suspension"],
        "row.failure_mode": ["IR spall", "ir  Spall"],
        "row.entry_life": ["", "5"],
        "row.running": "3",
        "reason": "More",
    }
    visitor.press(visitor.open("/campaigns/lot-7/correct"), REVISE, typed)
    rows = lab.get("/campaigns/lot-7")["observations"]
    names = ("failure_mode", "entry_life", "running", "attributes")
    assert [[row[name] for name in names] for row in rows] == [
        ["IR spall", None, False, {"Head": "2"}],
        ["IR spall", 5, False, None],
        [None, None, True, None],
    ]
    assert "Failures by mode: IR spall (2)." in visitor.open("/campaigns/lot-7/observations").text


def test_requirement_and_censored_modes_are_entered_stated_and_cleared(lab):
    visitor = Visitor(lab)
    typed = {"requirement.l10": "300", "censored_modes": ["Cage", "abrasive wear", ""]}
    page = visitor.press(visitor.open("/new-campaign"), SAVE, BASICS | typed)
    assert "Failures by Cage or Abrasive wear count as suspensions" in page.text
    assert lab.get("/campaigns/lot-8")["requirement"]["l10"] == 300
    assert "without Cage and Abrasive wear" in visitor.open("/campaigns").text
    cleared = dict.fromkeys(typed, "") | {"reason": "Not needed"}
    visitor.press(visitor.open("/campaigns/lot-8/edit"), REVISE, cleared)
    stored = lab.get("/campaigns/lot-8")
    assert (stored["requirement"], stored["censored_modes"]) == (None, [])


def test_revision_shows_its_change_and_is_undone_by_one_button(lab):
    lab.post("/campaigns", campaign())
    lab.call("PATCH", "/campaigns/lot-7", {"conditions": {"speed_rpm": 600}})
    visitor = Visitor(lab)
    page = visitor.open("/campaigns/lot-7/revisions")
    assert "Speed (rpm): 6,000 → 600" in page.text
    visitor.press(page, "Restore revision 1")
    assert lab.get("/campaigns/lot-7")["conditions"]["speed_rpm"] == 6000
    visitor.press(page, "Restore revision 1", status=412)


def test_bearing_is_entered_once_and_serves_a_test_and_its_copy(lab):
    visitor, rating = Visitor(lab), "conditions.dynamic_load_rating_n"
    typed = {"key": "6206", "bearing_type": "deep_groove_ball", rating: "20 kN"}
    page = visitor.press(visitor.open("/new-bearing"), "Save the bearing", typed)
    [start] = [link for link in page.all("a", "href") if link.startswith("/new-campaign")]
    typed = {"key": "a", "life_unit": "mrev", "conditions.equivalent_load_n": "5000", "rig": "R2"}
    page = visitor.press(visitor.open(start), SAVE, typed | {"row.life": ["70"]})
    assert "Dynamic load rating C (N) 20,000 †" in page.text
    visitor.press(visitor.open("/new-campaign?copy=a"), SAVE, {"key": "b"})
    visitor.press(visitor.open("/campaigns/b/edit"), REVISE, {"lot": "8", "reason": "Lot"})
    typed = {rating: "25000", "reason": "Misprint"}
    page = visitor.press(visitor.open("/bearings/6206/edit"), REVISE, typed)
    assert "20,000 → 25,000" in page.text
    copy = lab.get("/campaigns/b")
    assert (copy["rig"], copy["tested"]) == ("R2", 0)
    assert copy["conditions"] == {"equivalent_load_n": 5000}
    assert copy["bearing_conditions"] == {"dynamic_load_rating_n": 25_000}
    assert visitor.open("/bearings?search=62").row("6206")[3] == "25"

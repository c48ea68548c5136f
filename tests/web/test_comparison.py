from tests.support.advanced import campaign, steel_lives
from tests.web.browsing import Visitor

MARKUP = "<b>oil</b>"


def compared(lab):
    for key, load, lubricant in (("light", 3700, MARKUP), ("heavy", 5900, "grease")):
        lives = [life * (5900 / load) ** 3 for life in steel_lives("PP M50")]
        fields = {"conditions": {"radial_load_n": load}, "lubricant": lubricant}
        made_up = campaign(key, lives, bearing_type="deep_groove_ball", **fields)
        lab.post("/campaigns", made_up.model_dump(mode="json", exclude_defaults=True))
    return lab.run("/analyses/comparison", {"runs": 1000})["id"]


def test_the_page_shows_how_the_conditions_differ_and_the_ratio_after_load(lab):
    page = Visitor(lab).open(f"/analyses/{compared(lab)}")
    assert page.row("light") == ["light", "3,700", MARKUP]
    assert "Ratio after load" in page.text
    assert "which shows no difference" in page.text


def test_a_result_of_the_first_release_is_shown_with_a_warning_on_its_ratios(lab):
    number = compared(lab)
    added = ["conditions", "differences", "own_shapes_equal_l10", "common_shape_ratios"]
    lab.sql("UPDATE analyses SET result = result::jsonb - %s::text[]", added)
    assert "This earlier result assumes one shape" in Visitor(lab).open(f"/analyses/{number}").text

import pytest

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.errors import InputError, NoFitError
from bearinglife.fits.compute import fit
from bearinglife.fits.schemas import FitRequest
from tests.support.lives import failed, fit_rows, fit_summary, suspended, warning_codes

LIVES = (120, 180, 260, 300, 410, 520)
FAILURES = failed(*LIVES)
FULL_GROUPS = FAILURES + suspended(*LIVES, count=3)
INSPECTED = failed(200, last_good=0) + failed(400, last_good=200, count=4) + suspended(400, count=9)


def outline(result):
    return result.design, result.bounds, result.exact, result.tested


def one_row_a_group():
    rows = [failed(life, group=str(number))[0] for number, life in enumerate(LIVES[:2])]
    return rows + suspended(600, group="c") + suspended(600, group="d")


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (FAILURES, ("complete", "pivotal", True, 6)),
        (FAILURES + suspended(0), ("complete", "pivotal", True, 7)),
        (FAILURES + suspended(520, count=24), ("failure_truncated", "pivotal", True, 30)),
        (FULL_GROUPS, ("sudden_death", "pivotal", True, 24)),
        (FAILURES + suspended(180, 520), ("general", "pivotal", True, 8)),
        (FAILURES + suspended(600, count=24), ("time_truncated", "conditional", False, 30)),
        (FAILURES + suspended(200, 600), ("general", "conditional", False, 8)),
        (FAILURES + suspended(50), ("general", "conditional", False, 7)),
        (INSPECTED, ("interval", "likelihood_ratio", False, 14)),
        (FAILURES + failed(600, last_good=600), ("complete", "pivotal", True, 7)),
    ],
)
def test_the_design_is_inferred_and_chooses_the_bounds(rows, expected):
    assert outline(fit_rows(rows)) == expected


def test_first_failures_with_a_group_size_equal_the_full_rows():
    full = fit_rows(FULL_GROUPS)
    assert fit_rows(FAILURES, group_size=4) == full
    assert fit_rows(FULL_GROUPS, group_size=4) == full
    assert fit(LifeData(key="test", observations=FAILURES, group_size=4), FitRequest()) == full


def test_a_bearing_outlives_its_group_by_the_root_of_the_group_size():
    groups, bearings = fit_rows(FAILURES).estimate, fit_rows(FAILURES, group_size=4).estimate
    assert bearings.shape == pytest.approx(groups.shape)
    assert bearings.scale == pytest.approx(groups.scale * 4 ** (1 / groups.shape))


def test_groups_that_never_failed_count_whole_and_make_the_bounds_approximate():
    result = fit_rows(one_row_a_group(), group_size=4)
    assert outline(result) == ("sudden_death", "conditional", False, 16)
    assert "suspended_groups" in warning_codes(result)
    every_unit = failed(120, 180) + suspended(120, 180, count=3) + suspended(600, count=8)
    assert result.l10 == fit_rows(every_unit).l10


def test_unequal_marked_groups_are_sudden_death_with_exact_bounds():
    rows = []
    for group, (life, mates) in enumerate([(120, 3), (180, 1), (260, 3)]):
        rows += failed(life, group=str(group)) + suspended(life, count=mates, group=str(group))
    assert outline(fit_rows(rows)) == ("sudden_death", "pivotal", True, 10)


def test_a_test_declared_as_stopped_at_a_time_is_not_taken_as_exact():
    result = fit_rows(FAILURES + suspended(520, count=24), design="time_truncated")
    assert outline(result) == ("time_truncated", "conditional", False, 30)


@pytest.mark.parametrize(
    ("rows", "options", "message"),
    [
        (FAILURES + suspended(600), {"design": "complete"}, "Declare time_truncated"),
        (FAILURES + suspended(600), {"design": "failure_truncated"}, "outlived every failure"),
        (FAILURES, {"design": "sudden_death"}, "give the group size"),
        (FAILURES, {"design": "interval"}, "no failure has a last_good"),
        (INSPECTED, {"design": "general"}, "Declare interval"),
        (FULL_GROUPS, {"group_size": 3}, "not clearly groups of 3"),
        (FULL_GROUPS, {"group_size": 6}, "not clearly groups of 6"),
        (INSPECTED[:2], {"group_size": 4}, "Give a row for every unit"),
    ],
)
def test_a_declaration_that_the_data_contradict_is_refused(rows, options, message):
    with pytest.raises(NoFitError, match=message) as refusal:
        fit_rows(rows, **options)
    assert refusal.value.code == "design_mismatch"


def test_a_summary_of_sudden_death_has_the_bounds_of_its_lives():
    full = fit_rows(FULL_GROUPS)
    result = fit_summary(24, 6, full.estimate.l10, full.estimate.shape, group_size=4)
    assert outline(result) == outline(full)
    assert result.l10 == pytest.approx(full.l10)


@pytest.mark.parametrize("options", [{"group_size": 4}, {"design": "time_truncated"}])
def test_a_summary_refuses_a_design_that_it_cannot_have(options):
    with pytest.raises(NoFitError, match="A summary with"):
        fit_summary(30, 6, 100, 1.5, **options)


MODES = failed(120, 260, 410, 450, failure_mode="Spall") + failed(180, 520, failure_mode="cage")


def test_other_failure_modes_count_as_suspensions():
    result = fit_rows(MODES, failure_mode="spall")
    assert result == fit_rows(failed(120, 260, 410, 450) + suspended(180, 520))
    assert (result.failures, result.exact) == (4, False)


def test_a_unit_found_with_another_mode_is_suspended_when_it_was_last_good():
    rows = MODES[:4] + failed(500, last_good=300, failure_mode="cage")
    assert fit_rows(rows, failure_mode="Spall") == fit_rows(MODES[:4] + suspended(300))


def test_mixed_and_missing_modes_are_pointed_out():
    assert "mixed_failure_modes" in warning_codes(fit_rows(MODES))
    unnamed = fit_rows(MODES + failed(90), failure_mode="spall")
    assert "failures_without_mode" in warning_codes(unnamed)


def test_an_unknown_mode_is_refused_with_the_known_ones():
    with pytest.raises(InputError, match="the modes are Spall, cage"):
        fit_rows(MODES, failure_mode="seal")


def test_a_campaign_without_data_says_so():
    with pytest.raises(NoFitError, match="no observations and no summary"):
        fit_rows([])

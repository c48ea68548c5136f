import pytest

from bearinglife.analyses.reliability.compute import reliability
from bearinglife.analyses.reliability.schemas import ReliabilityRequest
from bearinglife.errors import InputError
from bearinglife.schemas.common import parse


def calculate(**fields):
    return reliability(parse(ReliabilityRequest, {"l10": 1000} | fields))


def test_iso_and_conservative_lives_stand_side_by_side():
    assumptions = calculate().assumptions
    assert list(assumptions) == ["iso", "conservative"]
    iso = {"10": 1000, "5": 640, "2": 370, "1": 250}
    conservative = {"10": 1000, "5": 520, "2": 220, "1": 120}
    assert assumptions["iso"].lives == pytest.approx(iso, abs=5)
    assert assumptions["conservative"].lives == pytest.approx(conservative, abs=5)
    assert assumptions["iso"].system_lives is None


def test_exponential_bearings_add_their_failure_rates():
    result = calculate(l10=[600, 300], bearings=2, shape=1)
    assert (result.l10, result.bearings) == (300, 4)
    assert result.assumptions["given"].system_lives["10"] == pytest.approx(100)


def test_a_system_life_counts_on_no_minimum_life():
    lives = calculate(bearings=8).assumptions["iso"].system_lives
    assert lives["10"] == pytest.approx(250)
    assert lives["1"] / lives["10"] == pytest.approx(0.21, abs=0.005)


@pytest.mark.parametrize(
    ("fields", "codes"),
    [
        ({"percentiles": []}, []),
        ({"percentiles": [50]}, ["above_l10"]),
        ({"percentiles": [], "bearings": 2}, ["independent_bearings"]),
        ({"tested": 200, "failures": 40}, ["extrapolated"]),
        ({"tested": 100, "failures": 20}, ["extrapolated", "below_recommended_size"]),
        (
            {"percentiles": [0.1], "tested": 30, "failures": 6},
            ["extrapolated", "beyond_l1", "small_sample"],
        ),
    ],
)
def test_each_doubt_warns_once(fields, codes):
    assert [warning.code for warning in calculate(**fields).warnings] == codes


@pytest.mark.parametrize(
    ("fields", "cause"),
    [
        ({"l10": []}, "l10"),
        ({"l10": -1}, "l10"),
        ({"percentiles": [100]}, "percentiles"),
        ({"tested": 5}, "together"),
        ({"tested": 5, "failures": 6}, "cannot exceed"),
    ],
)
def test_a_bad_request_names_its_cause(fields, cause):
    with pytest.raises(InputError, match=cause):
        calculate(**fields)

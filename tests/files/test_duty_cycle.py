import pytest

from bearinglife.errors import InputError
from bearinglife.files.duty_cycle import read_duty_cycle

STEPS = "70,3.5,800\n30,6,400\n"


@pytest.mark.parametrize(
    "head",
    [
        "share_of_time,Fr (kN),speed_rpm,\n",
        "Gearbox input shaft\nshare_of_time,Fr (kN),speed_rpm\n",
        "share_of_time,Fr (kN),speed_rpm\n-,-,-\n",
        "Share,Fr,Speed\n%,kN,rpm\n",
    ],
)
def test_titles_units_and_spare_separators_change_nothing(head):
    assert read_duty_cycle((head + STEPS).encode()) == [
        {"share_of_time": 70, "radial_load_n": 3500, "speed_rpm": 800},
        {"share_of_time": 30, "radial_load_n": 6000, "speed_rpm": 400},
    ]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"Fa = 2 kN\nshare_of_time,Fr (kN),speed_rpm\n{STEPS}", "line 1"),
        (f"share_of_time,Fr (kN),speed_rpm\n{STEPS},1,100\n", "line 4: the step has no share"),
    ],
)
def test_what_could_change_the_life_is_refused(text, cause):
    with pytest.raises(InputError, match=cause):
        read_duty_cycle(text.encode())

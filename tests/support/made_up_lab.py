"""Writes the tutorial's workbook: `python -m tests.support.made_up_lab`.

Its lives are drawn from a Weibull distribution whose L10 is near the life of iso281-modified, so
the right answer of the ranking is known.
"""

from datetime import date, timedelta

import numpy as np
import xlsxwriter

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.models.compute.predictions import predict_l10
from tests.support.inputs import EXAMPLES

WORKBOOK = EXAMPLES / "made_up_lab.xlsx"
SHAPE, TESTED, FAILURES, SPEED = 1.5, 20, 8, 6000
# C and Cu in kN, and the pitch diameter in mm.
BEARINGS = {"6205": (14.8, 0.335, 38.5), "6206": (20.3, 0.475, 46.0)}
# Designation, radial load in kN and temperature in °C. The last test is still running.
TESTS = [
    ("6205", 5.9, 80),
    ("6205", 4.9, 60),
    ("6205", 3.7, 95),
    ("6205", 4.2, 50),
    ("6206", 8.1, 60),
    ("6206", 6.7, 100),
    ("6206", 5.4, 70),
    ("6206", 7.3, 50),
    ("6206", 6.7, 70),
]
HEADERS = {
    "Tests": "Test no.|Designation|Bearing type|Start date|C (kN)|Cu (kN)|dm (mm)|Fr (kN)|"
    "Speed (rpm)|Viscosity at 40 °C (cSt)|Viscosity at 100 °C (cSt)|Temperature (°C)|Cleanliness",
    "Results": "Test no.|Bearing no.|Running time (h)|Result|Failure mode",
}


def true_l10(designation, load, temperature):
    rating, limit, diameter = BEARINGS[designation]
    conditions = {
        "dynamic_load_rating_n": 1000 * rating,
        "fatigue_load_limit_n": 1000 * limit,
        "pitch_diameter_mm": diameter,
        "radial_load_n": 1000 * load,
        "speed_rpm": SPEED,
        "viscosity_40c_mm2_s": 68,
        "viscosity_100c_mm2_s": 8.7,
        "temperature_c": temperature,
        "cleanliness": "-/15/12",
    }
    bearing = {"key": "made-up", "bearing_type": "deep_groove_ball", "life_unit": "hours"}
    return predict_l10("iso281-modified", Campaign(**bearing, conditions=conditions), {})


def results(random, l10, is_running):
    lives = l10 * (random.exponential(size=TESTED) / -np.log(0.9)) ** (1 / SHAPE)
    lives = np.round(lives, 1)
    stop = np.ceil(lives.min() / 10) * 10 if is_running else np.sort(lives)[FAILURES - 1]
    for number, life in enumerate(lives, start=1):
        if life <= stop:
            yield number, life, "Failed", "Inner ring spall"
        else:
            yield number, stop, "Running" if is_running else "Suspended", None


def main():
    random = np.random.default_rng(9)
    rows = {"Tests": [], "Results": []}
    for number, (designation, load, temperature) in enumerate(TESTS, start=1):
        key, started = f"T{number}", date(2024, 1, 8) + timedelta(weeks=16 * number)
        rows["Tests"].append(
            [key, designation, "Deep groove ball", started, *BEARINGS[designation], load, SPEED]
        )
        rows["Tests"][-1] += [68, 8.7, temperature, "-/15/12"]
        l10 = true_l10(designation, load, temperature) * random.lognormal(0, 0.1)
        rows["Results"] += [[key, *row] for row in results(random, l10, number == len(TESTS))]
    with xlsxwriter.Workbook(WORKBOOK, {"default_date_format": "yyyy-mm-dd"}) as workbook:
        bold = workbook.add_format({"bold": True})
        for name, header in HEADERS.items():
            sheet = workbook.add_worksheet(name)
            sheet.write(0, 0, "Made-up data for the bearinglife tutorial")
            sheet.write_row(2, 0, header.split("|"), bold)
            for line, row in enumerate(rows[name], start=3):
                sheet.write_row(line, 0, row)
            sheet.set_column(0, len(header.split("|")), 16)


if __name__ == "__main__":
    main()

"""Conditions around a table of lives, and those that cannot be right."""

import pytest

from tests.files.layout.lots import FOUR, TABLE, TYPE
from tests.files.samples import answered, as_text, for_import, questions, units_of

CONDITIONS = {
    "above": "Bearing|6205\nDrehzahl n|6000|1/min\nRadial load Fr [kN]|5\n"
    f"Oil temp.|176 °F\n\n{TABLE}",
    "above, in a row": f"Bearing|Speed (rpm)|Fr (kN)|T (K)\n6205|6000|5|353.15\n\n{TABLE}",
    "above, with a duration": "Bearing|Speed (rpm)|Fr (kN)|T (°C)|Test duration (h)\n"
    f"6205|6000|5|80|980\n\n{TABLE}",
    "above, in a title": f"Bearing 6205, 6000 rpm, Fr = 5 kN, 80 °C\n{TABLE}",
    "above, units first": f"Lager||6205\nSpeed|rpm|6000\nFr|daN|500\nTemperature|°C|80\n\n{TABLE}",
    "below": f"{TABLE}\n\nBearing|6205\nSpeed|100|Hz\nOperator|Ann\nFr|5000|N\nTemperature (°C)|80",
    "right": "No|Life (h)|Status||Bearing|6205\n1|412|F||Speed|6000|rpm\n2|655|F||Fr|5|kN\n"
    "3|980|S||Operator|Ann\n4|980|S||Temperature|80|°C\n||||Rig|2",
    "right, without a gap": "No|Life (h)|Status|Bearing:|6205\n1|412|F|Speed:|6000 rpm\n"
    "2|655|F|Fr:|5 kN\n3|980|S|Temp:|80 °C\n4|980|S",
    "right, in single cells": "No|Life (h)|Status||Bearing: 6205\n1|412|F||Speed: 6000 rpm\n"
    "2|655|F||Fr = 5 kN\n3|980|S||Temperature: 80 °C\n4|980|S",
    "left": "Bearing:|6205||No|Life (h)|Status\nSpeed:|6000 rpm||1|412|F\nFr:|5 kN||2|655|F\n"
    "Temp:|80 °C||3|980|S\n|||4|980|S",
    "left, starting higher": "Bearing|6205\nSpeed|6000|rpm\nFr|5|kN||Life (h)|Status\n"
    "Temperature|80|°C||412|F\n||||655|F\n||||980|S\n||||980|S",
    "in columns": "Bearing|Hours|Status|Vitesse|Charge radiale|Température\n"
    + "\n".join(f"6205|{u[:3]}|{u[3]}|6000 tr/min|5 kN|80 °C" for u in FOUR.split()),
}


@pytest.mark.parametrize("place", CONDITIONS)
def test_conditions_are_found_around_the_table(place):
    (found,) = for_import(as_text(CONDITIONS[place]), **TYPE).campaigns
    assert (units_of(found), found.designation) == (FOUR, "6205")
    assert found.conditions.model_dump(exclude_none=True) == {
        "speed_rpm": 6000,
        "radial_load_n": 5000,
        "temperature_c": 80,
    }


def test_other_columns_and_captions_are_kept():
    text = "Report 12\nOperator:|Ann\n\nHours|Rig|Cage|Wear (µm)\n412|1|steel|3.5\n655|2|steel|"
    reading = for_import(as_text(text), **TYPE)
    (found,) = reading.campaigns
    assert found.attributes == {"Cage": "steel", "Operator": "Ann"}
    assert [unit.attributes for unit in found.observations] == [
        {"Rig": "1", "Wear (µm)": "3.5"},
        {"Rig": "2"},
    ]
    assert reading.report.dropped() == ["The text on line 1 was not kept: 'Report 12'."]


def test_implausible_rating_is_asked_about():
    text = as_text(f"C (N):|14.8\nFr:|5000|N\n\n{TABLE}")
    reading, asked = answered(text, **TYPE)
    assert (asked, reading.campaigns[0].conditions.dynamic_load_rating_n) == (["columns"], 14_800)
    (found,) = for_import(text, accept_implausible=True, **TYPE).campaigns
    assert found.conditions.dynamic_load_rating_n == 14.8


def test_rating_that_is_a_thousand_times_too_large_can_be_mended():
    reading, _ = answered(as_text(f"C (kN): 14800\nFr (N): 5000\n\n{TABLE}"), **TYPE)
    conditions = reading.campaigns[0].conditions
    assert (conditions.dynamic_load_rating_n, conditions.radial_load_n) == (14_800, 5000)


def test_implausible_value_with_its_own_unit_can_only_be_confirmed():
    text = as_text(f"C: 14.8 N\nFr: 5 kN\n\n{TABLE}")
    assert list(questions(text, for_import, **TYPE)) == ["accept_implausible"]

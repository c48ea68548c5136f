"""Conditions that are valid, but far more likely a slip of the unit than a real test."""

from collections.abc import Iterator

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.errors import Problem
from bearinglife.schemas.fields import about

# In the stored units. Wide enough for instrument bearings, slewing rings and overload tests.
_USUAL_RANGES: dict[str, tuple[float, float]] = {
    "speed_rpm": (0.1, 500_000),
    "load_ratio": (0.002, 5),
    "dynamic_load_rating_n": (30, 2e8),
    "static_load_rating_n": (8, 5e8),
    "pitch_diameter_mm": (1, 20_000),
    "element_diameter_mm": (0.2, 400),
    "roller_length_mm": (0.5, 1000),
    "radial_clearance_mm": (0, 2),
    "viscosity_mm2_s": (0.1, 100_000),
    "viscosity_40c_mm2_s": (0.3, 100_000),
    "viscosity_100c_mm2_s": (0.1, 5000),
    "viscosity_ratio": (0.005, 100),
    "temperature_c": (-255, 340),
    "contact_stress_mpa": (100, 12_000),
    "rolling_elements": (3, 2000),
    "rows": (1, 8),
}
# The first field over the second. A slip between N and kN moves such a ratio a thousandfold.
_USUAL_RATIOS: dict[tuple[str, str], tuple[float, float]] = {
    ("equivalent_load_n", "dynamic_load_rating_n"): (0.002, 5),
    ("radial_load_n", "dynamic_load_rating_n"): (0, 5),
    ("axial_load_n", "dynamic_load_rating_n"): (0, 5),
    ("static_load_rating_n", "dynamic_load_rating_n"): (0.05, 30),
    ("fatigue_load_limit_n", "static_load_rating_n"): (0.002, 1),
    ("fatigue_load_limit_n", "dynamic_load_rating_n"): (0.001, 2),
    ("element_diameter_mm", "pitch_diameter_mm"): (0, 1),
    ("bore_mm", "outside_diameter_mm"): (0, 1),
    ("viscosity_100c_mm2_s", "viscosity_40c_mm2_s"): (0, 1),
}
_LOADS = ("radial_load_n", "axial_load_n")


def implausible(conditions: Conditions) -> list[Problem]:
    """One problem for each field that is in doubt. The user may confirm it: none is an error."""
    values = conditions.model_dump(include={*_USUAL_RANGES}.union(*_USUAL_RATIOS))
    given = {name: value for name, value in values.items() if value}
    problems: dict[str, Problem] = {}
    for field, message in _doubts(given):
        problems.setdefault(field, Problem(f"{message}; check the value and its unit", field))
    return list(problems.values())


def _doubts(given: dict[str, float]) -> Iterator[tuple[str, str]]:
    ratios = dict(_USUAL_RATIOS)
    # One of the two loads may be slight, but not both.
    if "equivalent_load_n" not in given:
        larger = max(_LOADS, key=lambda name: given.get(name, 0))
        ratios[larger, "dynamic_load_rating_n"] = _USUAL_RANGES["load_ratio"]
    for (first, second), (low, high) in ratios.items():
        if first in given and second in given:
            ratio = given[first] / given[second]
            if not low <= ratio <= high:
                # Typing kN for N makes a value too small, so the smaller one is the suspect.
                small, large = (first, second) if ratio < low else (second, first)
                yield (
                    small,
                    f"{_stated(small, given)} is implausibly small beside {_stated(large, given)}",
                )
    for name, (low, high) in _USUAL_RANGES.items():
        if name in given and not low <= given[name] <= high:
            size = "low" if given[name] < low else "high"
            yield name, f"{_stated(name, given)} is implausibly {size}"


def _stated(name: str, given: dict[str, float]) -> str:
    declared = about(Conditions.model_fields[name])
    unit = f" {declared.quantity.stored.symbol}" if declared.quantity else ""
    return f"the {declared.label[0].lower()}{declared.label[1:]} of {given[name]:,.10g}{unit}"

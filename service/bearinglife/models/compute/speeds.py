"""The speed of a bearing that turns, or the equivalent speed of one that oscillates."""

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.errors import Phrase
from bearinglife.lifemodels import oscillation_speed
from bearinglife.models.compute.worksheet import Worksheet, contradiction

# Leaves room for rounded inputs.
_AGREEMENT = 0.02
# Without their number, a swing is accepted that suits even this few rolling elements.
_FEWEST_ELEMENTS = 5
_FOR_OSCILLATION = "for an oscillation"


def speed_of(conditions: Conditions, sheet: Worksheet) -> float | None:
    """In rpm. An oscillation's range is checked even where the life needs no speed."""
    speed = conditions.speed_rpm
    angle, rate = conditions.oscillation_angle_deg, conditions.oscillations_per_minute
    if angle is None:
        if rate is not None:
            sheet.need("oscillation_angle_deg", None, _FOR_OSCILLATION)
        return speed
    elements = conditions.rolling_elements
    if elements is None and angle * _FEWEST_ELEMENTS <= 720:
        sheet.need("rolling_elements", None, "to check that the oscillation is wide enough")
        return None
    of_one_cycle = oscillation_speed(angle, 1, elements or _FEWEST_ELEMENTS)
    if rate is None:
        # A speed alone might be the peak's, or the cycles a minute.
        return None
    equivalent = rate * of_one_cycle
    if speed is not None and abs(speed / equivalent - 1) > _AGREEMENT:
        raise contradiction(
            Phrase("{speed_rpm} is {:.5g}", speed), f"the oscillation gives {equivalent:.5g} rpm"
        )
    return sheet.record_step("equivalent_speed", equivalent, "cycles a minute × angle/180°")


def need_speed(conditions: Conditions, sheet: Worksheet, hint: str = "") -> None:
    """Name what `speed_of` lacked."""
    if conditions.oscillation_angle_deg or conditions.oscillations_per_minute:
        sheet.need("oscillations_per_minute", conditions.oscillations_per_minute, hint)
    else:
        sheet.need("speed_rpm", conditions.speed_rpm, hint)

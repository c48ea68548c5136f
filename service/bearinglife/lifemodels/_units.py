"""Life units, and the one place where they are converted."""

import math
from typing import Literal, TypeAlias

from bearinglife.errors import InputError, MissingInputError, Phrase, require_positive

LifeUnit: TypeAlias = Literal["mrev", "revolutions", "hours", "minutes", "mcycles", "cycles"]

# What each unit measures, and its size in revolutions, minutes or stress cycles.
_UNITS = {
    "mrev": ("revolutions", 1e6),
    "revolutions": ("revolutions", 1.0),
    "hours": ("time", 60.0),
    "minutes": ("time", 1.0),
    "mcycles": ("cycles", 1e6),
    "cycles": ("cycles", 1.0),
}


def convert_life(
    value: float, from_unit: LifeUnit, to_unit: LifeUnit, speed_rpm: float | None = None
) -> float:
    """A life in another unit; revolutions = minutes × rpm.

    Parameters
    ----------
    value : float
    from_unit, to_unit : LifeUnit
        Stress cycles convert neither to time nor to revolutions, since the cycles per revolution
        depend on the bearing's geometry.
    speed_rpm : float, optional
        Needed between time and revolutions; without it, a MissingInputError is raised.

    Returns
    -------
    float

    Examples
    --------
    >>> convert_life(90, "mrev", "hours", speed_rpm=1500)
    1000.0
    """
    try:
        (source, source_size), (target, target_size) = _UNITS[from_unit], _UNITS[to_unit]
    except KeyError as error:
        raise InputError(f"{error} is not a life unit; use one of {', '.join(_UNITS)}.") from None
    if from_unit == to_unit:
        converted = value
    elif source == target:
        converted = value * source_size / target_size
    elif "cycles" in (source, target):
        raise MissingInputError(
            f"A life in {from_unit} does not convert to {to_unit}: "
            "stress cycles are neither revolutions nor time.",
            code="not_covered",
        )
    elif speed_rpm is None:
        raise MissingInputError(
            Phrase("Converting {} to {} needs {speed_rpm}.", from_unit, to_unit)
        )
    else:
        require_positive(speed_rpm=speed_rpm)
        if source == "time":
            converted = value * source_size * speed_rpm / target_size
        else:
            converted = value * source_size / (speed_rpm * target_size)
    if not math.isfinite(converted):
        raise InputError(f"A life of {value} {from_unit} has no finite value in {to_unit}.")
    return converted

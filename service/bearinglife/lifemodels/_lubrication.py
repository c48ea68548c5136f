"""Viscosity at a temperature, and the contamination factor eC from a class of cleanliness."""

import math
import re
from functools import lru_cache
from typing import NamedTuple

from bearinglife.errors import MissingInputError, require_positive
from bearinglife.lifemodels._bearings import OilFilter
from bearinglife.lifemodels._checks import not_covered, power
from bearinglife.lifemodels._iso281 import MAX_VISCOSITY_RATIO

_KELVIN = 273.15

# c1 and c2 of each class.
_GREASE = {
    "high": (0.0864, 0.6796),
    "normal": (0.0432, 1.141),
    "slight to typical": (0.0177, 1.887),
    "severe": (0.0115, 2.662),
    "very severe": (0.00617, 4.06),
}
_LARGE_TYPICAL = (0.0177, 1.677)
_GREASE_WORDS = {name.replace(" ", ""): name for name in _GREASE} | dict.fromkeys(
    ("slight", "typical", "slighttypical"), "slight to typical"
)
# By the last two numbers of the ISO 4406 code, cleanest first.
_IN_LINE = {
    (13, 10): (0.0864, 0.5663),
    (15, 12): (0.0432, 0.9987),
    (17, 14): (0.0288, 1.6329),
    (19, 16): (0.0216, 2.3362),
}
_OFF_LINE = {
    (13, 10): (0.0864, 0.6796),
    (15, 12): (0.0288, 1.141),
    (17, 14): (0.0133, 1.67),
    (19, 16): (0.00864, 2.5164),
    (21, 18): (0.00411, 3.8974),
}
_CODE = re.compile(r"(?:iso(?:4406(?::\d{4})?:?)?)?(?:(?:\d\d?|[-–—−*]*)/)?(\d\d?)/(\d\d?)")


def operating_viscosity(
    viscosity_40c_mm2_s: float, viscosity_100c_mm2_s: float, temperature_c: float
) -> float:
    """An oil's viscosity at a temperature: log log(ν + 0.7) is linear in log T (Walther).

    Parameters
    ----------
    viscosity_40c_mm2_s, viscosity_100c_mm2_s : float
        From its data sheet; for a grease, those of the base oil.
    temperature_c : float
        Of the oil in the bearing.

    Returns
    -------
    float
        ν in mm²/s. The equation loses accuracy below 2 mm²/s.

    Examples
    --------
    >>> round(operating_viscosity(200, 16, 60), 1)
    68.7
    """
    warm, hot = viscosity_40c_mm2_s, viscosity_100c_mm2_s
    require_positive(viscosity_40c_mm2_s=warm, kelvin=temperature_c + _KELVIN)
    if not 0.5 <= hot < warm:
        raise not_covered(
            f"The viscosity at 100 °C ({hot:g} mm²/s) must be at least 0.5 mm²/s, and below that "
            f"at 40 °C ({warm:g} mm²/s)."
        )
    at_40, at_100 = math.log(warm + 0.7), math.log(hot + 0.7)
    share = math.log((temperature_c + _KELVIN) / (40 + _KELVIN)) / math.log(373.15 / 313.15)
    viscosity = power(math.e, at_40 * power(at_100 / at_40, share)) - 0.7
    if viscosity > 1e9:
        raise not_covered(f"At {temperature_c:g} °C this oil does not flow.")
    return viscosity


class Contamination(NamedTuple):
    """A contamination factor, and where it came from.

    Attributes
    ----------
    factor : float
        eC, from 0 to 1.
    table_row : str
        The row that was used, such as ``"oil -/15/12, in-line filter"``.
    filter_assumed : bool
        Whether the lower eC of unfiltered oil was taken, for want of a filter or of its row.
    between_rows : bool
        Whether the table lacks this code, so that the next dirtier row was used.
    """

    factor: float
    table_row: str
    filter_assumed: bool = False
    between_rows: bool = False


def contamination_factor(
    cleanliness: str,
    viscosity_ratio: float,
    pitch_diameter_mm: float,
    oil_filter: OilFilter | None = None,
) -> Contamination:
    """eC = min(1, c1·κ^0.68·Dpw^0.55)·(1 − c2/Dpw^(1/3)), and not below 0 (ISO 281).

    Parameters
    ----------
    cleanliness : str
        For oil, an ISO 4406 code such as ``"-/15/12"`` or ``"17/15/12"``, up to -/21/18.
        For grease: high, normal, typical, severe or very severe.
    viscosity_ratio : float
        κ; above 4 it counts as 4.
    pitch_diameter_mm : float
        Dpw.
    oil_filter : {"in_line", "off_line", "none"}, optional
        If it is not known, the lower eC is taken.

    Returns
    -------
    Contamination

    Examples
    --------
    >>> round(contamination_factor("normal", 0.8, 46).factor, 4)
    0.2078
    """
    require_positive(viscosity_ratio=viscosity_ratio, pitch_diameter_mm=pitch_diameter_mm)
    (c1, c2), source = _table_row(cleanliness, oil_filter, pitch_diameter_mm >= 500)
    kappa = min(viscosity_ratio, MAX_VISCOSITY_RATIO)
    of_film = min(1, c1 * kappa**0.68 * pitch_diameter_mm**0.55)
    return source._replace(factor=max(0.0, of_film * (1 - c2 / pitch_diameter_mm ** (1 / 3))))


@lru_cache(maxsize=256)
def _table_row(
    cleanliness: str, oil_filter: OilFilter | None, large: bool
) -> tuple[tuple[float, float], Contamination]:
    text = re.sub(r"\s", "", cleanliness.lower())
    word = re.sub(r"grease|cleanliness|contamination|[\W_]", "", text)
    if name := _GREASE_WORDS.get(word):
        constants = _LARGE_TYPICAL if large and name == "slight to typical" else _GREASE[name]
        return constants, Contamination(0, f"grease, {name}")
    match = _CODE.fullmatch(text)
    if match is None or int(match[2]) > int(match[1]):
        raise MissingInputError(
            f"The cleanliness '{cleanliness}' is neither an ISO 4406 code, such as -/15/12, nor a "
            "class of grease: high, normal, typical, severe or very severe.",
            code="unknown_cleanliness",
        )
    code = int(match[1]), int(match[2])
    row = next((row for row in _OFF_LINE if code[0] <= row[0] and code[1] <= row[1]), None)
    if row is None:
        raise not_covered(f"The table of eC ends at -/21/18, and {cleanliness} is dirtier.")
    in_line = oil_filter == "in_line" and row in _IN_LINE
    name = f"oil -/{row[0]}/{row[1]}, {'in-line filter' if in_line else 'no in-line filter'}"
    assumed = not in_line and oil_filter in (None, "in_line")
    return (_IN_LINE if in_line else _OFF_LINE)[row], Contamination(0, name, assumed, row != code)

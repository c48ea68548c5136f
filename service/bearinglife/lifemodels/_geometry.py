"""A bearing's inner geometry."""

import math
from dataclasses import dataclass

from bearinglife.errors import InputError, MissingInputError, require_positive
from bearinglife.lifemodels._bearings import THRUST_TYPES, BearingType, rolling_element

# A full complement touches all round, and its printed diameters are rounded.
_ROUNDING = 1.02
# The work of sharing a load grows with their number. The largest bearings have a few hundred.
_MOST_ELEMENTS = 1000


@dataclass(frozen=True, slots=True)
class Geometry:
    """What the ratings and the contact stress of a bearing follow from.

    Parameters
    ----------
    bearing_type : BearingType
    rolling_elements : int
        Z, the number in one row.
    element_diameter_mm, pitch_diameter_mm : float
        Dw and Dpw.
    contact_angle_deg : float
        The nominal angle α: up to 45 for a radial bearing, from 45 to 90 for a thrust bearing.
    rows : int
        i; 2 for a pair.
    roller_length_mm : float, optional
        Lwe, the length that carries load. Roller bearings need it.
    inner_groove_ratio, outer_groove_ratio : float, optional
        fi and fe, the groove radii over Dw. Default: 0.52 and 0.53, or 0.535 for a thrust bearing.
        They enter the contact stress and the reference life, but not the ratings.

    Examples
    --------
    >>> round(Geometry("deep_groove_ball", 7, 11.5, 43.5).diameter_ratio, 4)
    0.2644
    """

    bearing_type: BearingType
    rolling_elements: int
    element_diameter_mm: float
    pitch_diameter_mm: float
    contact_angle_deg: float = 0.0
    rows: int = 1
    roller_length_mm: float | None = None
    inner_groove_ratio: float | None = None
    outer_groove_ratio: float | None = None

    def __post_init__(self) -> None:
        count, size, pitch = self.rolling_elements, self.element_diameter_mm, self.pitch_diameter_mm
        require_positive(element_diameter_mm=size, pitch_diameter_mm=pitch, rows=self.rows)
        if rolling_element(self.bearing_type) == "roller":
            require_positive(roller_length_mm=self.roller_length_mm or 0)
        if not all(0.5 < ratio <= 1 for ratio in self.groove_ratios):
            raise InputError("A groove radius over Dw must be above 0.5, and at most 1.")
        if not 3 <= count <= _MOST_ELEMENTS:
            raise _impossible(f"A row has 3 to {_MOST_ELEMENTS:,} rolling elements, not {count:,}.")
        if size >= pitch:
            raise _impossible("The rolling elements cannot be as large as the pitch diameter.")
        least, most = (45, 90) if self.is_thrust else (0, 45)
        if not least <= self.contact_angle_deg <= most:
            raise _impossible(
                f"A {'thrust' if self.is_thrust else 'radial'} bearing has a contact angle of "
                f"{least}° to {most}°, not {self.contact_angle_deg:g}°."
            )

    def require_fit(self) -> None:
        """Refuse more rolling elements than the pitch circle has room for."""
        count, size, pitch = self.rolling_elements, self.element_diameter_mm, self.pitch_diameter_mm
        if size > _ROUNDING * pitch * math.sin(math.pi / count):
            raise _impossible(
                f"{count} rolling elements of {size:g} mm do not fit on a pitch diameter of "
                f"{pitch:g} mm. Count those of one row, and check the units."
            )

    @property
    def is_thrust(self) -> bool:
        return self.bearing_type in THRUST_TYPES

    @property
    def cosine(self) -> float:
        """cos α."""
        return math.cos(math.radians(self.contact_angle_deg))

    @property
    def diameter_ratio(self) -> float:
        """γ = Dw·cos α / Dpw."""
        return self.element_diameter_mm * self.cosine / self.pitch_diameter_mm

    @property
    def groove_ratios(self) -> tuple[float, float]:
        """fi and fe, with their defaults."""
        inner, outer = (0.535, 0.535) if self.is_thrust else (0.52, 0.53)
        return self.inner_groove_ratio or inner, self.outer_groove_ratio or outer


def _impossible(message: str) -> MissingInputError:
    return MissingInputError(message, code="impossible_geometry")

"""The factors that combine a radial and an axial load into the equivalent load P."""

import math
from typing import NamedTuple

from bearinglife.errors import MissingInputError, require_positive
from bearinglife.lifemodels._bearings import BearingType
from bearinglife.lifemodels._checks import not_covered, require_non_negative
from bearinglife.lifemodels._tables import interpolate
from bearinglife.wording import in_words

# By f0·Fa/C0.
_DEEP_GROOVE_LOADS = (0.172, 0.345, 0.689, 1.03, 1.38, 2.07, 3.45, 5.17, 6.89)
_DEEP_GROOVE_E = (0.19, 0.22, 0.26, 0.28, 0.30, 0.34, 0.38, 0.42, 0.44)
_DEEP_GROOVE_Y = (2.30, 1.99, 1.71, 1.55, 1.45, 1.31, 1.15, 1.04, 1.00)
# Angular contact at 15°, by i·f0·Fa/C0.
_SHALLOW_LOADS = (0.178, 0.357, 0.714, 1.07, 1.43, 2.14, 3.57, 5.35, 7.14)
_SHALLOW_E = (0.38, 0.40, 0.43, 0.46, 0.47, 0.50, 0.55, 0.56, 0.56)
_SHALLOW_Y = (1.47, 1.40, 1.30, 1.23, 1.19, 1.12, 1.02, 1.00, 1.00)
_SHALLOW_PAIR_Y1 = (1.65, 1.57, 1.46, 1.38, 1.34, 1.26, 1.14, 1.12, 1.12)
_SHALLOW_PAIR_Y = (2.39, 2.28, 2.11, 2.00, 1.93, 1.82, 1.66, 1.63, 1.63)
_ANGLES = (15, 25, 30, 40)
# At 25°, 30° and 40°: e, X, Y and Y1.
_SINGLE = ((0.68, 0.41, 0.87, 0.0), (0.80, 0.39, 0.76, 0.0), (1.14, 0.35, 0.57, 0.0))
_PAIR = ((0.68, 0.67, 1.41, 0.92), (0.80, 0.63, 1.24, 0.78), (1.14, 0.57, 0.93, 0.55))
# X + Y·e − 1 is 0 for one row and above 0.6 for a pair; rounded factors move it by less than this.
_ROUNDING = 0.15


class LoadFactors(NamedTuple):
    """P = Fr + Y1·Fa up to Fa/Fr = e, and X·Fr + Y·Fa above.

    Attributes
    ----------
    e, x, y, y1 : float
    outside_table : bool
        Whether the relative axial load lay outside the table, whose nearest column was used.

    Examples
    --------
    >>> round(LoadFactors.from_catalogue(e=1.14, x=0.57, y=0.93).equivalent_load(10_000, 10_000))
    15528
    """

    e: float
    x: float
    y: float
    y1: float = 0.0
    outside_table: bool = False

    @classmethod
    def from_catalogue(cls, *, e: float, x: float, y: float) -> "LoadFactors":
        """With the Y1 that makes P continuous at e: (X + Y·e − 1)/e, which is 0 for one row."""
        jump = x + y * e - 1
        return cls(e, x, y, jump / e if e and jump > _ROUNDING else 0.0)

    def equivalent_load(self, radial_load: float, axial_load: float) -> float:
        """P, in the unit of the loads."""
        if axial_load <= self.e * radial_load:
            return radial_load + self.y1 * axial_load
        return self.x * radial_load + self.y * axial_load


def load_factors(
    bearing_type: BearingType,
    *,
    contact_angle_deg: float | None = None,
    e: float | None = None,
    relative_axial_load: float | None = None,
    opposed: bool = False,
) -> LoadFactors:
    """The usual e, X, Y and Y1 of a radial bearing.

    Parameters
    ----------
    bearing_type : BearingType
        Deep groove or angular contact ball, or tapered or spherical roller.
    contact_angle_deg : float, optional
        For angular contact, from 15 to 40; interpolated between 15, 25, 30 and 40.
        For rollers it gives e = 1.5·tan α.
    e : float, optional
        For rollers, in place of the contact angle.
    relative_axial_load : float, optional
        i·f0·Fa/C0, for deep groove bearings and for angular contact below 25°.
    opposed : bool
        Two angular contact bearings back to back or face to face, or one with two such rows.

    Returns
    -------
    LoadFactors

    Examples
    --------
    >>> load_factors("angular_contact_ball", contact_angle_deg=40, opposed=True)[:4]
    (1.14, 0.57, 0.93, 0.55)
    """
    if bearing_type == "angular_contact_ball":
        angle = _given("contact_angle_deg", contact_angle_deg)
        return _angular_contact(angle, relative_axial_load, opposed)
    if bearing_type == "deep_groove_ball" and not opposed:
        load = _given("relative_axial_load", relative_axial_load)
        limit, y = (
            interpolate(load, _DEEP_GROOVE_LOADS, row) for row in (_DEEP_GROOVE_E, _DEEP_GROOVE_Y)
        )
        return LoadFactors(limit, 0.56, y, 0.0, _outside(load, _DEEP_GROOVE_LOADS))
    if bearing_type == "spherical_roller" or (bearing_type == "tapered_roller" and not opposed):
        if e is None:
            angle = _given("contact_angle_deg", contact_angle_deg)
            if not 0 < angle <= 45:
                raise not_covered(f"e = 1.5·tan α holds above 0° and up to 45°, not at {angle:g}°.")
            e = 1.5 * math.tan(math.radians(angle))
        require_positive(e=e)
        if bearing_type == "tapered_roller":
            return LoadFactors(e, 0.4, 0.6 / e)
        return LoadFactors(e, 0.67, 1 / e, 0.67 / e)
    kind = in_words(bearing_type)
    subject = f"a pair of {kind} bearings" if opposed else f"a {kind} bearing"
    raise not_covered(f"The load factors of {subject} must come from its catalogue.")


def _angular_contact(angle: float, relative_load: float | None, opposed: bool) -> LoadFactors:
    if not _ANGLES[0] <= angle <= _ANGLES[-1]:
        raise not_covered(f"The load factors are known from 15° to 40°, not at {angle:g}°.")
    load = _given("relative_axial_load", relative_load) if angle < 25 else _SHALLOW_LOADS[0]
    e, y, pair_y, pair_y1 = (
        interpolate(load, _SHALLOW_LOADS, row)
        for row in (_SHALLOW_E, _SHALLOW_Y, _SHALLOW_PAIR_Y, _SHALLOW_PAIR_Y1)
    )
    rows = ((e, 0.72, pair_y, pair_y1), *_PAIR) if opposed else ((e, 0.44, y, 0.0), *_SINGLE)
    e, x, y, y1 = (interpolate(angle, _ANGLES, column) for column in zip(*rows, strict=True))
    return LoadFactors(e, x, y, y1, _outside(load, _SHALLOW_LOADS))


def _outside(load: float, columns: tuple[float, ...]) -> bool:
    return not columns[0] <= load <= columns[-1]


def _given(name: str, value: float | None) -> float:
    if value is None:
        raise MissingInputError(f"The load factors of this bearing need {name}.")
    require_non_negative(**{name: value})
    return value

"""The bearing families of ISO 281."""

from typing import Literal, TypeAlias, get_args

from bearinglife.errors import MissingInputError

BearingType: TypeAlias = Literal[
    "deep_groove_ball",
    "angular_contact_ball",
    "self_aligning_ball",
    "thrust_ball",
    "cylindrical_roller",
    "needle_roller",
    "tapered_roller",
    "spherical_roller",
    "thrust_roller",
    "test_specimen",
]
RollingElement: TypeAlias = Literal["ball", "roller"]
Arrangement: TypeAlias = Literal["single", "tandem", "back_to_back", "face_to_face"]
OilFilter: TypeAlias = Literal["in_line", "off_line", "none"]
Ring: TypeAlias = Literal["inner", "outer"]

STANDARD_EXPONENTS: dict[RollingElement, float] = {"ball": 3.0, "roller": 10 / 3}
THRUST_TYPES = ("thrust_ball", "thrust_roller")
ROLLING_ELEMENTS: dict[BearingType, RollingElement] = {
    name: element
    for name in get_args(BearingType)
    for element in STANDARD_EXPONENTS
    if name.endswith(element)
}


def rolling_element(bearing_type: BearingType) -> RollingElement:
    """Whether a type of bearing has balls or rollers.

    Parameters
    ----------
    bearing_type : BearingType
        A test specimen has neither, and is refused.

    Returns
    -------
    RollingElement
        ``"ball"`` or ``"roller"``: the key of its exponent in `STANDARD_EXPONENTS`.

    Examples
    --------
    >>> rolling_element("tapered_roller")
    'roller'
    """
    if bearing_type not in ROLLING_ELEMENTS:
        raise MissingInputError(
            f"The load-life equation covers ball and roller bearings, not {bearing_type}.",
            code="not_covered",
        )
    return ROLLING_ELEMENTS[bearing_type]

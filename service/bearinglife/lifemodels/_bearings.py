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

STANDARD_EXPONENTS: dict[RollingElement, float] = {"ball": 3.0, "roller": 10 / 3}
THRUST_TYPES = ("thrust_ball", "thrust_roller")
ROLLING_ELEMENTS: dict[BearingType, RollingElement] = {
    name: element
    for name in get_args(BearingType)
    for element in STANDARD_EXPONENTS
    if name.endswith(element)
}


def rolling_element(bearing_type: BearingType) -> RollingElement:
    """Ball or roller. A test specimen is neither, and has no load-life equation."""
    if bearing_type not in ROLLING_ELEMENTS:
        raise MissingInputError(
            f"The load-life equation covers ball and roller bearings, not {bearing_type}.",
            code="not_covered",
        )
    return ROLLING_ELEMENTS[bearing_type]

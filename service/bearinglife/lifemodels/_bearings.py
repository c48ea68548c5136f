"""The bearing families of ISO 281."""

from typing import Literal, TypeAlias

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

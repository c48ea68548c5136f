"""Failure modes, and when two names mean the same one."""

from pydantic import Field

from bearinglife.schemas.common import Result

# The classes of damage of ISO 15243:2017, each with its clause.
ISO_15243 = {
    "Subsurface initiated fatigue": "5.1.2",
    "Surface initiated fatigue": "5.1.3",
    "Abrasive wear": "5.2.2",
    "Adhesive wear": "5.2.3",
    "Moisture corrosion": "5.3.2",
    "Fretting corrosion": "5.3.3.2",
    "False brinelling": "5.3.3.3",
    "Excessive current erosion": "5.4.2",
    "Current leakage erosion": "5.4.3",
    "Overload deformation": "5.5.2",
    "Indentations from particles": "5.5.3",
    "Forced fracture": "5.6.2",
    "Fatigue fracture": "5.6.3",
    "Thermal cracking": "5.6.4",
}


class FailureMode(Result):
    name: str
    iso_15243: str | None = Field(description="The clause, if it is a class of that standard.")
    failures: int = Field(description="In the newest revisions of all campaigns.")


def mode_key(name: str) -> str:
    """Equal for names that differ only in case and spacing."""
    return "".join(name.casefold().split())

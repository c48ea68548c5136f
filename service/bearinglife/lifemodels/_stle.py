"""The parts of STLE's material factor a2 (Londhe, Arakere and Haftka, 2015, Table 3)."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from bearinglife.lifemodels._bearings import BearingType

Steel: TypeAlias = Literal["52100", "M50", "M50NiL"]
MeltingProcess: TypeAlias = Literal["air", "cvd", "var", "vimvar"]

STEEL_FACTORS: dict[Steel, float] = {"52100": 3.0, "M50": 2.0, "M50NiL": 4.0}
MELTING_FACTORS: dict[MeltingProcess, float] = {"air": 1.0, "cvd": 1.5, "var": 3.0, "vimvar": 6.0}

# Spellings in lower case, without spaces or punctuation.
_STEEL_NAMES: dict[str, Steel] = {
    "52100": "52100",
    "100cr6": "52100",
    "m50": "M50",
    "m50nil": "M50NiL",
}
_MELTING_NAMES: dict[str, MeltingProcess] = {
    "air": "air",
    "airmelt": "air",
    "airmelted": "air",
    "cvd": "cvd",
    "var": "var",
    "cevm": "var",
    "vimvar": "vimvar",
}
_MELTING = "|".join(_MELTING_NAMES)
_MATERIAL = re.compile(
    f"({_MELTING})?(?:(?:aisi|sae)?({'|'.join(_STEEL_NAMES)}))?(?:steel)?({_MELTING})?"
)


class Material(NamedTuple):
    steel: Steel | None
    melting_process: MeltingProcess | None


@lru_cache(maxsize=1024)
def read_material(material: str) -> Material:
    """The steel and the melting process in a name such as "VIM-VAR M50".

    Parameters
    ----------
    material : str
        A name with any other word ("PP M50", "nitrided M50") gives neither, since that word may
        change the factor.

    Returns
    -------
    Material
        `steel` and `melting_process`, each None if the name does not give it.

    Examples
    --------
    >>> read_material("100Cr6, air melted")
    Material(steel='52100', melting_process='air')
    """
    match = _MATERIAL.fullmatch(re.sub(r"[\s,()_-]", "", material.lower()))
    if match is None or (match[1] and match[3]):
        return Material(None, None)
    return Material(_STEEL_NAMES.get(match[2]), _MELTING_NAMES.get(match[1] or match[3]))


def working_factor(bearing_type: BearingType, forged_raceways: bool) -> float | None:
    """The factor for the raceways' metalworking; None for types that the table lacks."""
    if bearing_type == "angular_contact_ball":
        return 1.2 if forged_raceways else 1.0
    return {"deep_groove_ball": 1.2, "cylindrical_roller": 1.0}.get(bearing_type)

"""The parts of STLE's material factor a2 (Londhe, Arakere and Haftka, 2015, Table 3)."""

import re
from functools import lru_cache
from typing import Literal, NamedTuple, TypeAlias

from bearinglife.errors import InputError
from bearinglife.lifemodels._bearings import BearingType

Steel: TypeAlias = Literal["52100", "M50", "M50NiL", "8620"]
MeltingProcess: TypeAlias = Literal["air", "cvd", "var", "vimvar"]

_STEEL_FACTORS: dict[Steel, float] = {"52100": 3.0, "M50": 2.0, "M50NiL": 4.0, "8620": 1.5}
_MELTING_FACTORS: dict[MeltingProcess, float] = {"air": 1.0, "cvd": 1.5, "var": 3.0, "vimvar": 6.0}

# Spellings in lower case, without spaces or punctuation.
_STEEL_NAMES: dict[str, Steel] = {
    "52100": "52100",
    "100cr6": "52100",
    "m50": "M50",
    "m50nil": "M50NiL",
    "8620": "8620",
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


class MaterialFactors(NamedTuple):
    steel: float
    melting: float
    working: float | None


def stle_material_factors(
    bearing_type: BearingType,
    steel: Steel,
    melting_process: MeltingProcess,
    *,
    forged_raceways: bool = False,
) -> MaterialFactors:
    """The three factors whose product is STLE's material factor a2.

    Parameters
    ----------
    bearing_type : BearingType
    steel : {"52100", "M50", "M50NiL", "8620"}
    melting_process : {"air", "cvd", "var", "vimvar"}
    forged_raceways : bool
        Counts for angular contact ball bearings only.

    Returns
    -------
    MaterialFactors
        `steel`, `melting` and `working`. The last is None for types that the table lacks.

    Examples
    --------
    >>> stle_material_factors("deep_groove_ball", "M50", "vimvar")
    MaterialFactors(steel=2.0, melting=6.0, working=1.2)
    """
    if steel not in _STEEL_FACTORS or melting_process not in _MELTING_FACTORS:
        raise InputError(f"The STLE table has no factor for {melting_process} {steel}.")
    working = {
        "deep_groove_ball": 1.2,
        "angular_contact_ball": 1.2 if forged_raceways else 1.0,
        "cylindrical_roller": 1.0,
    }.get(bearing_type)
    return MaterialFactors(_STEEL_FACTORS[steel], _MELTING_FACTORS[melting_process], working)

"""Calculated L10 from a bearing and its operating conditions."""

from bearinglife.lifemodels._bearings import (
    ROLLING_ELEMENTS,
    STANDARD_EXPONENTS,
    Arrangement,
    BearingType,
    OilFilter,
    Ring,
    RollingElement,
    rolling_element,
)
from bearinglife.lifemodels._iso281 import a_iso, basic_rating_life, reference_viscosity
from bearinglife.lifemodels._reliability import reliability_factor, system_life
from bearinglife.lifemodels._stle import MeltingProcess, Steel, read_material
from bearinglife.lifemodels._units import LifeUnit, convert_life

__all__ = [
    "ROLLING_ELEMENTS",
    "STANDARD_EXPONENTS",
    "Arrangement",
    "BearingType",
    "LifeUnit",
    "MeltingProcess",
    "OilFilter",
    "Ring",
    "RollingElement",
    "Steel",
    "a_iso",
    "basic_rating_life",
    "convert_life",
    "read_material",
    "reference_viscosity",
    "reliability_factor",
    "rolling_element",
    "system_life",
]

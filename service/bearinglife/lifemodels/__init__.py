"""Calculated L10 from a bearing and its operating conditions."""

from bearinglife.lifemodels._bearings import BearingType
from bearinglife.lifemodels._iso281 import a_iso, basic_rating_life, reference_viscosity
from bearinglife.lifemodels._reliability import reliability_factor, system_life
from bearinglife.lifemodels._units import LifeUnit, convert_life

__all__ = [
    "BearingType",
    "LifeUnit",
    "a_iso",
    "basic_rating_life",
    "convert_life",
    "reference_viscosity",
    "reliability_factor",
    "system_life",
]

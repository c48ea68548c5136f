"""Calculated L10 from a bearing and its operating conditions."""

from bearinglife.lifemodels._bearings import BearingType
from bearinglife.lifemodels._units import LifeUnit

__all__ = ["BearingType", "LifeUnit"]

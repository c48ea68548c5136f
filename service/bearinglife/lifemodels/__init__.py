"""Calculated L10 from a bearing and its operating conditions."""

from bearinglife.lifemodels._bearings import (
    ROLLING_ELEMENTS,
    STANDARD_EXPONENTS,
    THRUST_TYPES,
    Arrangement,
    BearingType,
    OilFilter,
    Ring,
    RollingElement,
    rolling_element,
)
from bearinglife.lifemodels._duty import duty_cycle_life, mean_load, oscillation_speed
from bearinglife.lifemodels._geometry import Geometry
from bearinglife.lifemodels._hertz import hertz_contacts
from bearinglife.lifemodels._iso281 import (
    a_iso,
    a_iso_with_additives,
    basic_rating_life,
    reference_viscosity,
    required_load_rating,
)
from bearinglife.lifemodels._iso16281 import BallLoads, ReferenceLife, ball_loads, reference_life
from bearinglife.lifemodels._load_factors import LoadFactors, load_factors
from bearinglife.lifemodels._lubrication import contamination_factor, operating_viscosity
from bearinglife.lifemodels._ratings import (
    dynamic_load_rating,
    fatigue_load_limit,
    static_load_factor,
    static_load_rating,
)
from bearinglife.lifemodels._reliability import reliability_factor, system_life
from bearinglife.lifemodels._stle import MeltingProcess, Steel, read_material, stle_material_factors
from bearinglife.lifemodels._units import LifeUnit, convert_life

__all__ = [
    "ROLLING_ELEMENTS",
    "STANDARD_EXPONENTS",
    "THRUST_TYPES",
    "Arrangement",
    "BallLoads",
    "BearingType",
    "Geometry",
    "LifeUnit",
    "LoadFactors",
    "MeltingProcess",
    "OilFilter",
    "ReferenceLife",
    "Ring",
    "RollingElement",
    "Steel",
    "a_iso",
    "a_iso_with_additives",
    "ball_loads",
    "basic_rating_life",
    "contamination_factor",
    "convert_life",
    "duty_cycle_life",
    "dynamic_load_rating",
    "fatigue_load_limit",
    "hertz_contacts",
    "load_factors",
    "mean_load",
    "operating_viscosity",
    "oscillation_speed",
    "read_material",
    "reference_life",
    "reference_viscosity",
    "reliability_factor",
    "required_load_rating",
    "rolling_element",
    "static_load_factor",
    "static_load_rating",
    "stle_material_factors",
    "system_life",
]

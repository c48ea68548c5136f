"""Weibull fits, bounds, ECL and rankings: arrays in, frozen dataclasses out."""

from bearinglife.stats._ecl import Conformity, conformity
from bearinglife.stats._simulation import Simulation

__all__ = ["Conformity", "Simulation", "conformity"]

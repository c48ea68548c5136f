"""Array types, solvers and block-wise simulation."""

from bearinglife.stats._numerics.arrays import Bools, Floats, Ints
from bearinglife.stats._numerics.simulation import Simulation

__all__ = ["Bools", "Floats", "Ints", "Simulation"]

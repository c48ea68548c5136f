"""Solvers and block-wise simulation."""

from bearinglife.stats._numerics.simulation import Simulation

__all__ = ["Simulation"]

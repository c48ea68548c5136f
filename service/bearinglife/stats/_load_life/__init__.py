"""Life as a power of load."""

from bearinglife.stats._load_life.fit import LoadLifeBounds, LoadLifeFit, fit_load_life

__all__ = ["LoadLifeBounds", "LoadLifeFit", "fit_load_life"]

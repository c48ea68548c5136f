"""The lives of a test, its design and its plotting positions."""

from bearinglife.stats._samples.designs import infer_design
from bearinglife.stats._samples.ranks import PlottingPositions, plotting_positions
from bearinglife.stats._samples.sample import Sample

__all__ = ["PlottingPositions", "Sample", "infer_design", "plotting_positions"]

"""Bearing endurance tests, Weibull fits and life-model rankings.

The public Python interface is `bearinglife.stats`, `bearinglife.lifemodels` and
`bearinglife.errors`, as far as their `__all__` goes. Every other module is internal.
"""

__version__ = "0.2.0"

# Stored results are reused only within one engine version. Raise it whenever the same
# input, options and seed would give different numbers.
ENGINE_VERSION = "2"

"""The statistics of bearing tests: arrays in, frozen dataclasses out.

Each subject is a private package, whose `__all__` lists the names that are public here.
"""

from typing import TYPE_CHECKING

from bearinglife.stats._accuracy import *
from bearinglife.stats._bounds import *
from bearinglife.stats._comparison import *
from bearinglife.stats._conformity import *
from bearinglife.stats._curves import *
from bearinglife.stats._load_life import *
from bearinglife.stats._lognormal import *
from bearinglife.stats._numerics import *
from bearinglife.stats._planning import *
from bearinglife.stats._pooling import *
from bearinglife.stats._ranking import *
from bearinglife.stats._recalibration import *
from bearinglife.stats._samples import *
from bearinglife.stats._thresholds import *
from bearinglife.stats._verdicts import *
from bearinglife.stats._weibull import *

# A type checker follows the imports above, but not a computed list.
if not TYPE_CHECKING:
    __all__ = sorted(name for name in dir() if name[0] != "_" and name != "TYPE_CHECKING")

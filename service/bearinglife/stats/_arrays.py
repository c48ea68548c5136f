"""Array types and the check that the public functions share."""

import math
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from bearinglife.errors import InputError

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.int64]
Bools: TypeAlias = NDArray[np.bool_]


def require_positive(**arguments: float) -> None:
    for name, value in arguments.items():
        if not (math.isfinite(value) and value > 0):
            raise InputError(f"{name} must be a finite number above 0, not {value}.")

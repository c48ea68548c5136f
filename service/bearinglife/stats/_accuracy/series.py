"""Related tests, which count as one unit."""

import math
from collections.abc import Hashable, Sequence
from typing import TypeAlias

import numpy as np
from scipy.special import stdtrit

from bearinglife.errors import InputError
from bearinglife.stats._numerics.arrays import Floats, Ints

Series: TypeAlias = Sequence[Hashable | None]

# Two models whose lives hardly differ can differ on every test in the same direction. A lead in
# log score below this, a likelihood ratio of e, separates nothing however steady it is.
_LEAST_LEAD = 1.0


def number_units(series: Series | None, tests: int) -> Ints:
    """Each test's unit, numbered from 0. A test without a series is a unit by itself."""
    if series is None:
        return np.arange(tests)
    if len(series) != tests:
        raise InputError(f"series has {len(series)} entries, but there are {tests} tests.")
    numbers: dict[Hashable, int] = {}
    keys = [place if name is None else (name,) for place, name in enumerate(series)]
    return np.array([numbers.setdefault(key, len(numbers)) for key in keys], dtype=np.int64)


def if_related(units: Ints) -> Ints | None:
    """Numbered afresh; None unless there are several units, and some hold several tests."""
    names, numbers = np.unique(units, return_inverse=True)
    return numbers if 1 < names.size < units.size else None


def weigh_lead(differences: Floats, units: Ints) -> tuple[float, bool]:
    """The standard error of a sum of paired differences, and whether the sum shows a lead."""
    errors: list[float] = []
    margins = [_LEAST_LEAD]
    for sums in (differences, np.bincount(units, differences)):
        if sums.size < 2:
            return (errors[0] if errors else 0.0), False
        errors.append(math.sqrt(sums.size) * float(sums.std(ddof=1)))
        margins.append(float(stdtrit(sums.size - 1, 0.95)) * errors[-1])
    return max(errors), bool(differences.sum() > max(margins))

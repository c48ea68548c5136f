"""The size of a test that stops at failures."""

from dataclasses import dataclass

import numpy as np

from bearinglife.errors import InputError
from bearinglife.stats._numerics.arrays import Ints
from bearinglife.stats._samples.designs import truncated_weights


@dataclass(frozen=True)
class LifeTestDesign:
    """A test of `tested` bearings that stops at failure number `failures`.

    Parameters
    ----------
    tested, failures : int
    sudden_death : bool
        The bearings then form `failures` equal groups, and each group stops at its first failure.

    Examples
    --------
    >>> print(LifeTestDesign(30, 6))
    30 bearings with 6 failures
    >>> print(LifeTestDesign(24, 6, sudden_death=True))
    6 groups of 4
    """

    tested: int
    failures: int
    sudden_death: bool = False

    def __post_init__(self) -> None:
        if not 2 <= self.failures <= self.tested:
            raise InputError(
                f"failures must lie from 2 to tested ({self.tested}), not {self.failures}."
            )
        if self.sudden_death and self.tested % self.failures:
            raise InputError(f"{self.tested} bearings do not form {self.failures} equal groups.")

    def __str__(self) -> str:
        if self.sudden_death:
            return f"{self.failures:,} groups of {self.tested // self.failures:,}"
        return f"{self.tested:,} bearings with {self.failures:,} failures"


def weights_of(design: LifeTestDesign) -> Ints:
    """The bearings that leave the test at each failure."""
    if design.sudden_death:
        return np.full(design.failures, design.tested // design.failures)
    return truncated_weights(design.tested, design.failures)

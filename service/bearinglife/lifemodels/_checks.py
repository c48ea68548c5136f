"""Argument and result checks that the life formulas share."""

import math

from bearinglife.errors import InputError, MissingInputError


def require_non_negative(**arguments: float) -> None:
    for name, value in arguments.items():
        if not 0 <= value < math.inf:
            raise InputError(f"{name} must be a finite number of at least 0, not {value}.")


def power(base: float, exponent: float) -> float:
    """base^exponent, which overflows to infinity instead of raising."""
    try:
        return math.pow(base, exponent)
    except OverflowError:
        return math.inf


def representable(life: float) -> float:
    """The life itself, unless it has overflowed or underflowed."""
    if not 1e-100 < life < 1e100:
        raise MissingInputError(
            "The calculated life is too large or too small to represent; check the inputs' units.",
            code="out_of_range",
        )
    return life


def not_covered(message: str) -> MissingInputError:
    return MissingInputError(message, code="not_covered")

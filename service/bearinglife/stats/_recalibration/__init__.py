"""Refitting a model's load-life exponent."""

from bearinglife.stats._recalibration.exponent import (
    ExponentPosterior,
    OwnExponents,
    exponent_posterior,
    own_exponents,
)

__all__ = ["ExponentPosterior", "OwnExponents", "exponent_posterior", "own_exponents"]

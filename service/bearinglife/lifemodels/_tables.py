"""Reading a catalogue's table."""

from bisect import bisect_left
from collections.abc import Sequence


def interpolate(at: float, places: Sequence[float], values: Sequence[float]) -> float:
    """Linear between the columns and held at the ends; for one value, faster than NumPy's."""
    at = min(max(at, places[0]), places[-1])
    column = max(bisect_left(places, at), 1)
    share = (at - places[column - 1]) / (places[column] - places[column - 1])
    return (1 - share) * values[column - 1] + share * values[column]

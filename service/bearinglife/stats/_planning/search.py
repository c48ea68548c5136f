"""The smallest size that suffices."""

from collections.abc import Callable


def smallest_size(suffices: Callable[[int], bool], low: int, high: int, guess: int) -> int | None:
    """The size from `low` to `high` at which `suffices` turns true; None if `high` falls short.

    Steps double outwards from `guess`, since large sizes are the slow ones to try.
    """
    short, enough = low - 1, high + 1
    size, step = guess, max(1, guess // 32)
    while enough - short > 1:
        if suffices(size):
            enough = size
        else:
            short = size
        if enough > high:
            size = min(size + step, high)
        elif short < low:
            size = max(size - step, low)
        else:
            size = (short + enough) // 2
        step *= 2
    return enough if enough <= high else None

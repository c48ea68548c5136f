"""Loads and speeds that change: duty cycles and oscillation."""

import math
from collections.abc import Sequence

from bearinglife.errors import InputError, require_positive
from bearinglife.lifemodels._checks import not_covered, require_non_negative


def duty_cycle_life(shares: Sequence[float], lives: Sequence[float]) -> float:
    """The life under a duty cycle, from the life at each step: 1/L = Σ q/L (Palmgren-Miner).

    Parameters
    ----------
    shares : sequence of float
        Each step's share, on any scale: of time for lives in hours, of revolutions for lives
        in revolutions.
    lives : sequence of float
        The life if that step went on for ever; ``math.inf`` for a standstill.

    Returns
    -------
    float
        In the unit of `lives`.

    Examples
    --------
    >>> round(duty_cycle_life([5, 40, 45, 10], [11_050, 57_260, 1_318_000, 11_600_000]), -2)
    84300.0
    """
    total = _total(shares, lives)
    if not all(life > 0 for life in lives):
        raise InputError("Every life must be above 0.")
    damage = math.fsum(share / life for share, life in zip(shares, lives, strict=True))
    return total / damage if damage else math.inf


def mean_load(
    shares: Sequence[float], loads: Sequence[float], speeds_rpm: Sequence[float], exponent: float
) -> float:
    """The constant load that gives a duty cycle's basic life: (Σ q·n·P^p / Σ q·n)^(1/p).

    Parameters
    ----------
    shares : sequence of float
        Each step's share of time, on any scale.
    loads, speeds_rpm : sequence of float
        Each step's equivalent load P and speed n.
    exponent : float
        The load-life exponent p.

    Returns
    -------
    float
        In the unit of `loads`.

    Examples
    --------
    >>> loads, speeds = [18.3, 31.3, 48.3, 57.4, 78.2], [1200, 1000, 800, 600, 400]
    >>> round(mean_load([5, 10, 60, 15, 10], loads, speeds, 10 / 3), 1)
    50.0
    """
    require_positive(exponent=exponent)
    _total(shares, speeds_rpm)
    turns = [share * speed for share, speed in zip(shares, speeds_rpm, strict=True)]
    total = _total(turns, loads)
    for load in loads:
        require_non_negative(load=load)
    # Relative to the largest, so that no power overflows.
    largest = max(loads) or 1.0
    powers = (n * math.pow(load / largest, exponent) for n, load in zip(turns, loads, strict=True))
    return largest * math.pow(math.fsum(powers) / total, 1 / exponent)


def _total(shares: Sequence[float], values: Sequence[float]) -> float:
    if len(shares) != len(values):
        raise InputError(f"There are {len(shares)} shares for {len(values)} steps.")
    for share in shares:
        require_non_negative(share=share)
    if not any(shares):
        raise InputError("The bearing must turn in at least one step.")
    return math.fsum(shares)


def oscillation_speed(angle_deg: float, per_minute: float, rolling_elements: int) -> float:
    """The speed at which a turning bearing covers the same angle as an oscillating one.

    Parameters
    ----------
    angle_deg : float
        φ, from end to end. It must exceed twice the angle between rolling elements; below that,
        parts of the raceway are never rolled over, and the life equations do not hold.
    per_minute : float
        Cycles, there and back, in a minute.
    rolling_elements : int
        Z, the number in one row.

    Returns
    -------
    float
        Cycles a minute × φ/180°, in rpm.

    Examples
    --------
    >>> oscillation_speed(90, 30, rolling_elements=12)
    15.0
    """
    require_positive(angle_deg=angle_deg, per_minute=per_minute, rolling_elements=rolling_elements)
    if angle_deg <= (least := 720 / rolling_elements):
        raise not_covered(
            f"With {rolling_elements} rolling elements the life equations hold only for an "
            f"oscillation of more than {least:.3g}°, not {angle_deg:g}°."
        )
    return per_minute * angle_deg / 180

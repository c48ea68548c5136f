"""The load on each ball of a radial bearing, from the balance of its rigid rings.

Lengths are in units of A, the distance between the centres of the two grooves when a ball just
touches both, and forces in units of cP·A^1.5. At the ball in direction φ those centres lie
r = cos α0 + radial·cos φ apart radially, and x = axial + tilt·cos φ axially. The balance is the
minimum of a convex energy, found by Newton's method. With a dozen balls, plain floats are several
times faster than arrays.
"""

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple, TypeAlias

from bearinglife.lifemodels._checks import not_covered

_Vector: TypeAlias = tuple[float, float, float]
# The upper triangle of a symmetric matrix, row by row.
_Matrix: TypeAlias = tuple[float, float, float, float, float, float]

_TOLERANCE = 1e-9
_MOST_STEPS = 500


class Shift(NamedTuple):
    radial: float
    axial: float
    tilt: float


@lru_cache(maxsize=64)
def directions(balls: int) -> tuple[tuple[float, int], ...]:
    """cos φ from the ball under the load to the far side, and how many balls share each."""
    return tuple(
        (math.cos(2 * math.pi * place / balls), 1 if 2 * place % balls == 0 else 2)
        for place in range(balls // 2 + 1)
    )


def balance(
    balls: int, free_cosine: float, radial_load: float, axial_load: float, held_tilt: float | None
) -> Shift:
    """Where the inner ring comes to rest. With `held_tilt` None, it carries no moment."""
    places, total = directions(balls), math.hypot(radial_load, axial_load)
    point = _first_guess(balls, free_cosine, radial_load, axial_load, held_tilt or 0.0)
    loads, free = (radial_load, axial_load), held_tilt is None
    # A held tilt loads the balls against each other, which sets the size of rounding errors too.
    largest = total + balls * abs(held_tilt or 0) ** 1.5
    tolerance = _TOLERANCE * total + 1e-14 * balls * math.cbrt(largest)
    energy, force, stiffness = _state(places, free_cosine, loads, point)
    for _ in range(_MOST_STEPS):
        if not free:
            force, stiffness = (*force[:2], 0.0), (*stiffness[:2], 0.0, stiffness[3], 0.0, 1.0)
        unbalanced = math.hypot(*force)
        if unbalanced <= tolerance:
            return Shift(*point)
        # The added stiffness keeps the step short in directions that no loaded ball resists.
        step, share = _solve(stiffness, force, unbalanced), 1.0
        for _ in range(60):
            trial = (
                point[0] - share * step[0],
                point[1] - share * step[1],
                point[2] - share * step[2],
            )
            state = _state(places, free_cosine, loads, trial)
            # Near the minimum, the energy changes by less than its rounding.
            if state[0] <= energy + 1e-14 * largest:
                break
            share /= 2
        point, (energy, force, stiffness) = trial, state
    raise not_covered("The loads on the balls do not settle. Check the loads and the geometry.")


def _first_guess(balls: int, cosine: float, radial: float, axial: float, tilt: float) -> _Vector:
    """Every ball at one contact angle, and the one under the load with Stribeck's share."""
    if not axial:
        return 1 - cosine + math.pow(5 * radial / balls, 2 / 3), 0.0, tilt
    # The axial load alone; a few rounds settle the angle well enough.
    sine = max(math.sqrt(1 - cosine**2), 0.2)
    for _ in range(3):
        distance = 1 + math.pow(axial / (balls * sine), 2 / 3)
        apart = math.sqrt(distance**2 - cosine**2)
        sine = apart / distance
    if radial * sine <= axial * cosine:
        return (distance - 1) * radial * sine / (axial * cosine**2), apart, tilt
    # The radial load pushes the balls towards the bottom of the groove.
    angle = math.atan2(axial, 1.2 * radial)
    distance = 1 + math.pow(4.4 * radial / (balls * math.cos(angle)), 2 / 3)
    return distance * math.cos(angle) - cosine, distance * math.sin(angle), tilt


def _state(
    places: Sequence[tuple[float, int]], cosine: float, loads: tuple[float, float], point: _Vector
) -> tuple[float, _Vector, _Matrix]:
    """The energy, its gradient (the forces out of balance) and its Hessian (the stiffness)."""
    radial, axial, tilt = point
    energy = -loads[0] * radial - loads[1] * axial
    radial_force, axial_force, moment = -loads[0], -loads[1], 0.0
    rr = ra = rt = aa = at = tt = 0.0
    for direction, count in places:
        r, x = cosine + radial * direction, axial + tilt * direction
        distance = math.hypot(r, x)
        if distance <= 1:
            continue
        squeeze, cos, sin = distance - 1, r / distance, x / distance
        root = count * math.sqrt(squeeze)
        load = root * squeeze
        energy += 0.4 * load * squeeze
        radial_force += load * cos * direction
        axial_force += load * sin
        moment += load * sin * direction
        # Stiffness across the line of contact, and what is added along it.
        across = load / distance
        along = 1.5 * root - across
        mixed, axially = along * cos * sin * direction, across + along * sin * sin
        rr += (across + along * cos * cos) * direction * direction
        ra += mixed
        rt += mixed * direction
        aa += axially
        at += axially * direction
        tt += axially * direction * direction
    return energy, (radial_force, axial_force, moment), (rr, ra, rt, aa, at, tt)


def _solve(matrix: _Matrix, right: _Vector, added: float) -> _Vector:
    """Gaussian elimination, with `added` on the diagonal."""
    a, b, c, d, e, f = matrix
    added += 1e-13 * (a + d)
    a, d, f = a + added, d + added, f + added
    d, e, f = d - b * b / a, e - b * c / a, f - c * c / a
    middle, last = right[1] - b / a * right[0], right[2] - c / a * right[0]
    third = (last - e / d * middle) / (f - e * e / d)
    second = (middle - e * third) / d
    return (right[0] - b * second - c * third) / a, second, third

"""The highest and lowest evidence that simulated tests show, to one who never stops looking.

The true L10 is 1, and so is the required one. `evidence.py` has the formula; here it is taken for
thousands of tests at once, in single precision and on a grid of shapes around the true one.
"""

import math
from functools import cache
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray
from scipy.special import bdtr, gammainc

from bearinglife.stats._numerics.arrays import Bools, Floats
from bearinglife.stats._verdicts.schedule import RigSchedule, Spell, simulate_spells

_Singles: TypeAlias = NDArray[np.float32]

_CATCHING_UP = 0.35
_MOST_NODES = 160
# The gamma distribution is read from a table, by the log of its argument.
_TABLE_START, _TABLE_STEP, _TABLE_SIZE = -10.0, 1 / 1024, 16 * 1024
# Smaller powers of e add nothing, and are slow to compute.
_LEAST_EXPONENT = -60.0


class Extremes(NamedTuple):
    """For each test. `early`: it passed by the binomial bound, before its second failure."""

    highest: Floats
    lowest: Floats
    early: Bools


def extremes_at_known_shape(failures: int, runs: int, generator: np.random.Generator) -> Extremes:
    """Failures are then a Poisson process in Σ t^β, whatever the schedule."""
    exposures = generator.standard_exponential((failures, runs)).cumsum(axis=0)
    evidence = gammainc(np.arange(1, failures + 1)[:, None], exposures)
    return Extremes(evidence.max(axis=0), evidence.min(axis=0), np.zeros(runs, dtype=bool))


def extremes(
    schedule: RigSchedule,
    shape: float,
    failures: int,
    risk: float,
    runs: int,
    generator: np.random.Generator,
) -> Extremes:
    highest, lowest, early = np.zeros(runs), np.ones(runs), np.zeros(runs, dtype=bool)
    for number, spell in enumerate(simulate_spells(schedule, shape, failures, runs, generator)):
        if number < min(2, failures):
            early |= _passes_binomially(spell, schedule.group_size, risk)
        elif number >= 2:
            shapes = shape * _relative_shapes(number, schedule)
            moments = [spell.begins, spell.ends] if number < failures else [spell.begins]
            # The extremes that matter lie at the failures, except while a new bearing catches up.
            if schedule.refilled and number < failures:
                moments.append(spell.begins + _CATCHING_UP * (spell.ends - spell.begins))
            evidence = _evidence(spell, shapes, moments, schedule.hazard_at_l10)
            highest = np.maximum(highest, evidence.max(axis=0))
            lowest = np.minimum(lowest, evidence.min(axis=0))
    return Extremes(highest, lowest, early)


def _passes_binomially(spell: Spell, group_size: int, risk: float) -> Bools:
    all_outlived = ((spell.ages(spell.ends) >= 1) | (spell.counts == 0)).all(axis=0)
    units = int(spell.counts[:, 0].sum()) + len(spell.failed)
    # With no failure before the required life; and with one, whose group left unproven.
    chances = bdtr([0, 1], [units * group_size, (units - 1) * group_size + 1], 0.1)
    return np.asarray(all_outlived & (chances[(spell.failed < 1).sum(axis=0)] <= risk))


def _relative_shapes(failures: int, schedule: RigSchedule) -> _Singles:
    """Wide enough for nearly every test's density, and fine enough for the gamma function."""
    reach = 5.5 / (failures - 1) + 3.5 / math.sqrt(failures)
    units = schedule.units + schedule.refilled * failures
    steepness = math.hypot(1, math.log(schedule.hazard_at_l10 * units / failures))
    nodes = min(math.ceil(2 * reach * math.sqrt(failures + 1) * steepness / 1.2), _MOST_NODES)
    return np.exp(np.linspace(-reach, reach, nodes), dtype=np.float32)[:, None]


def _evidence(spell: Spell, shapes: _Singles, moments: list[Floats], hazard: float) -> Floats:
    """By moment and test. Lives are taken relative to the longest, so that no power overflows."""
    failures = len(spell.failed)
    log_failed = np.log(spell.failed)
    longest_failed = log_failed.max(axis=0)
    failed_sum = sum(_powers(shapes, log_life - longest_failed) for log_life in log_failed)
    counts, found = spell.counts.astype(np.float32), []
    for moment in moments:
        ages = np.where(spell.counts > 0, spell.ages(moment), 0)
        log_ages = np.log(np.maximum(ages, 1e-300))
        longest = np.maximum(longest_failed, log_ages.max(axis=0))
        total = failed_sum * _powers(shapes, longest_failed - longest)
        for count, log_age in zip(counts * (ages > 0), log_ages - longest, strict=True):
            total += count * _powers(shapes, log_age)
        log_total = np.log(total)
        density = shapes * (log_failed - longest).sum(axis=0).astype(np.float32)
        density += (failures - 1) * np.log(shapes) - failures * log_total
        density = np.exp(np.maximum(density - density.max(axis=0), _LEAST_EXPONENT))
        log_total += shapes * longest.astype(np.float32)
        log_total += math.log(hazard) - _TABLE_START
        places = np.clip(log_total / _TABLE_STEP, 0, _TABLE_SIZE - 1).astype(np.intp)
        found.append((density * _gamma_table(failures)[places]).sum(axis=0) / density.sum(axis=0))
    return np.array(found, dtype=np.float64)


def _powers(shapes: _Singles, log_ratios: Floats) -> _Singles:
    exponents = shapes * log_ratios.astype(np.float32)
    np.maximum(exponents, _LEAST_EXPONENT, out=exponents)
    return np.exp(exponents, out=exponents)


@cache
def _gamma_table(order: int) -> _Singles:
    middles = _TABLE_START + _TABLE_STEP * (np.arange(_TABLE_SIZE) + 0.5)
    return np.asarray(gammainc(order, np.exp(middles)), dtype=np.float32)

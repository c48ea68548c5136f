"""A bearing's life under a duty cycle: each step by itself, then Palmgren and Miner's sum."""

import math
from collections.abc import Callable, Sequence
from typing import NamedTuple

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.calculator.schemas import Calculation, DutyStep, DutyStepLife
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import MissingInputError, Phrase
from bearinglife.lifemodels import THRUST_TYPES, duty_cycle_life, mean_load
from bearinglife.models.compute.speeds import need_speed, speed_of
from bearinglife.models.compute.worksheet import StepLabel, Worksheet
from bearinglife.models.schemas.model import PredictionResult, Step
from bearinglife.wording import listed

_LABELS = {"mean_speed": StepLabel("Mean speed", "rpm"), "mean_load": StepLabel("Mean load", "N")}
_TIME_UNITS = ("hours", "minutes")


class Phase(NamedTuple):
    """A step with all its conditions. A speed or load of 0 is marked, since they cannot hold it."""

    share: float
    bearing: Campaign
    stands_still: bool = False
    is_unloaded: bool = False

    @property
    def does_damage(self) -> bool:
        return self.share > 0 and not self.stands_still and not self.is_unloaded


def phases_of(bearing: Campaign, duty_cycle: Sequence[DutyStep]) -> list[Phase]:
    """Without a duty cycle, the one phase of constant conditions."""
    return [_phase(bearing, step) for step in duty_cycle] or [Phase(1.0, bearing)]


def _phase(bearing: Campaign, step: DutyStep) -> Phase:
    changes = step.model_dump(exclude={"share_of_time"}, exclude_none=True)
    zeros = [name for name in ("speed_rpm", "equivalent_load_n") if changes.get(name) == 0]
    given = bearing.conditions.model_copy(update=changes | dict.fromkeys(zeros))
    main = given.axial_load_n if bearing.bearing_type in THRUST_TYPES else given.radial_load_n
    loads = (given.radial_load_n, given.axial_load_n, given.equivalent_load_n, given.load_ratio)
    return Phase(
        step.share_of_time,
        bearing.model_copy(update={"conditions": given}),
        stands_still="speed_rpm" in zeros,
        is_unloaded=("equivalent_load_n" in zeros or main == 0) and not any(loads),
    )


def value_of(name: str, steps: Sequence[Step]) -> float | None:
    return next((step.value for step in steps if step.name == name), None)


def duty_life(
    phases: Sequence[Phase], life_of: Callable[[Campaign], PredictionResult], exponent: float
) -> Calculation:
    """`exponent` is the model's load-life exponent, which gives the mean load."""
    unit, sheet = phases[0].bearing.life_unit, Worksheet()
    sheet.labels = _LABELS
    if not any(phase.does_damage for phase in phases):
        raise MissingInputError(
            "In no step of the duty cycle does the bearing turn under load.", code="not_covered"
        )
    found, speeds = _each_step(phases, life_of)
    times = [phase.share for phase in phases]
    turns = [1.0 if speed is None else speed for speed in speeds]
    revolutions = [time * speed for time, speed in zip(times, turns, strict=True)]
    shares = times if unit in _TIME_UNITS else revolutions
    l10 = duty_cycle_life(shares, [each.l10 if each else math.inf for each in found])
    total, all_shares = math.fsum(times), math.fsum(shares)
    if None not in speeds:
        sheet.record_step("mean_speed", math.fsum(revolutions) / total)
    loads = [value_of("equivalent_load", each.steps) if each else 0.0 for each in found]
    if None not in loads:
        mean = mean_load(times, [load or 0.0 for load in loads], turns, exponent)
        sheet.record_step("mean_load", mean, f"for the exponent {exponent:.3g}")
    sheet.record_step("l10", l10, "from each step's own life, by Palmgren and Miner")
    if not (math.isclose(total, 100, rel_tol=0.005) or math.isclose(total, 1, rel_tol=0.005)):
        sheet.warn(
            "shares_rescaled",
            f"The shares of time add up to {total:.6g}, not to 100 or 1. They were taken as "
            "parts of that sum, so check that no step is missing.",
        )
    _gather_warnings(found, sheet)
    lines = [
        DutyStepLife(
            share_of_time=100 * time / total,
            speed_rpm=speed,
            equivalent_load_n=load if each else None,
            l10=each.l10 if each else None,
            share_of_damage=100 * share / all_shares * l10 / each.l10 if each else 0,
            steps=each.steps if each else [],
        )
        for time, share, speed, load, each in zip(times, shares, speeds, loads, found, strict=True)
    ]
    return Calculation(**dict(sheet.result(l10, unit)), duty_cycle=lines)


def _each_step(
    phases: Sequence[Phase], life_of: Callable[[Campaign], PredictionResult]
) -> tuple[list[PredictionResult | None], list[float | None]]:
    """The lives and the speeds. Without any speed, it is taken as the same in every step."""
    lives: list[PredictionResult | None] = []
    speeds: list[float | None] = []
    errors: dict[int, MissingInputError] = {}
    needs_speeds = any(has_speed(phase.bearing.conditions) for phase in phases)
    for number, phase in enumerate(phases, 1):
        conditions, sheet = phase.bearing.conditions, Worksheet()
        try:
            lives.append(life_of(phase.bearing) if phase.does_damage else None)
            speeds.append(0.0 if phase.stands_still else speed_of(conditions, sheet))
            if speeds[-1] is None and needs_speeds and phase.share:
                need_speed(conditions, sheet, "as in the other steps")
                raise sheet.refusal()
        except MissingInputError as error:
            errors[number] = error
    if errors:
        number, first = min(errors.items())
        alike = {place for place, error in errors.items() if error.message == first.message}
        if all(place in alike for place, phase in enumerate(phases, 1) if phase.does_damage):
            raise first
        message = Phrase("Step {} of the duty cycle: {}", number, first.message)
        raise MissingInputError(message, code=first.code, problems=first.problems)
    return lives, speeds


def has_speed(conditions: Conditions) -> bool:
    return bool(conditions.speed_rpm or conditions.oscillations_per_minute)


def _gather_warnings(found: Sequence[PredictionResult | None], sheet: Worksheet) -> None:
    """Each warning once, with the steps that it concerns unless that is all of them."""
    numbers: dict[tuple[str, Phrase], list[str]] = {}
    for number, each in enumerate(found, 1):
        for warning in each.warnings if each else ():
            numbers.setdefault((warning.code, warning.phrase), []).append(str(number))
    calculated = sum(each is not None for each in found)
    for (code, message), steps in numbers.items():
        where = f"Step{'s' if len(steps) > 1 else ''} {listed(steps)}: "
        sheet.warn(code, message if len(steps) == calculated else Phrase.joined([where, message]))

"""What `bearinglife life` prints."""

from collections.abc import Iterable

from rich.table import Table

from bearinglife.analyses.reliability.schemas import ReliabilityResult
from bearinglife.calculator.schemas import CalculatorResult, ContactStress, DutyStepLife, LifeResult
from bearinglife.cli.flags import say_warnings, with_flags
from bearinglife.cli.output import console
from bearinglife.models.schemas.model import Step
from bearinglife.wording import UNIT_SYMBOLS, counted, significant

_ASSUMPTION_NAMES = {"iso": "ISO", "conservative": "Conservative", "given": "Your shape"}


def print_life(result: LifeResult, required_life: float | None) -> None:
    out, unit = console(), UNIT_SYMBOLS[result.life_unit]
    if result.required_rating_n:
        rating = significant(result.required_rating_n, 5)
        out.print(f"An L10 of {required_life:,.6g} {unit} needs C = {rating} N")
    out.print(f"L10 = {significant(result.l10, 5)} {unit}\n")
    out.print(_steps_table(result.model, result.steps))
    if result.duty_cycle:
        out.print()
        out.print(_duty_table(result.duty_cycle, unit))
    if all(step.name != "inner_contact_stress" for step in result.steps):
        _print_stress(result.contact_stress)
    if result.reliability:
        out.print()
        out.print(reliability_table(result.reliability))


def print_side_by_side(result: CalculatorResult) -> None:
    out = console()
    out.print(f"{result.conclusion}\n")
    found = {line.model: line.prediction for line in result.models if line.prediction}
    table = Table("Model", box=None, pad_edge=False)
    table.add_column(f"L10 ({UNIT_SYMBOLS[result.life_unit]})", justify="right")
    if with_ratings := any(each.required_rating_n for each in found.values()):
        table.add_column("C needed (N)", justify="right")
    for model, each in found.items():
        values = [each.l10, each.required_rating_n] if with_ratings else [each.l10]
        table.add_row(model, *(significant(value, 5) for value in values))
    if found:
        out.print(table)
    for line in result.models[len(found) :]:
        out.print(f"\n{line.model} gives no life. {with_flags(line.phrase)}")
    _print_stress(result.contact_stress)
    for model, each in found.items():
        say_warnings(each.warnings, f"{model}: ")


def _print_stress(stress: ContactStress | None) -> None:
    if stress and stress.steps:
        out = console()
        out.print()
        out.print(_steps_table("Contact stress", stress.steps))
        for warning in stress.warnings:
            out.print(with_flags(warning.phrase))


def _steps_table(title: str, steps: Iterable[Step]) -> Table:
    table = Table(title, "Value", "Unit", "Note", box=None, pad_edge=False)
    table.columns[1].justify = "right"
    for step in steps:
        table.add_row(step.label, _short(step.value), step.unit, step.note)
    return table


def _duty_table(lines: Iterable[DutyStepLife], unit: str) -> Table:
    table = Table(box=None, pad_edge=False)
    for title in ("Step", "Time (%)", "Speed (rpm)", "P (N)", f"L10 ({unit})", "Damage (%)"):
        table.add_column(title, justify="right")
    for number, line in enumerate(lines, 1):
        values = (line.share_of_time, line.speed_rpm, line.equivalent_load_n, line.l10)
        table.add_row(str(number), *map(_short, values), f"{line.share_of_damage:.1f}")
    return table


def _short(value: float | None) -> str:
    """Five digits, less trailing zeros: most steps are inputs or constants such as 0.56."""
    text = significant(value, 5)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def reliability_table(result: ReliabilityResult) -> Table:
    unit = f" ({UNIT_SYMBOLS[result.life_unit]})" if result.life_unit else ""
    table = Table("", box=None, pad_edge=False)
    for name in result.assumptions:
        table.add_column(_ASSUMPTION_NAMES[name], justify="right")
    columns = list(result.assumptions.values())
    table.add_row("Weibull shape", *(f"{lives.shape:g}" for lives in columns))
    table.add_row("Minimum life / L10", *(f"{lives.minimum_life_ratio:g}" for lives in columns))
    for percent in columns[0].a1:
        if percent != "10":
            table.add_row(
                f"a1 for L{percent}", *(significant(lives.a1[percent], 3) for lives in columns)
            )
        table.add_row(
            f"L{percent}{unit}", *(significant(lives.lives[percent]) for lives in columns)
        )
    systems = [lives.system_lives for lives in columns if lives.system_lives]
    for percent in systems[0] if systems else ():
        table.add_row(
            f"L{percent} of {counted(result.bearings, 'bearing')}{unit}",
            *(significant(system[percent]) for system in systems),
        )
    return table

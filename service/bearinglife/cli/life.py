"""`bearinglife life`: a bearing's calculated life, with every intermediate value."""

import inspect
from typing import Annotated, Any

import typer
from rich.table import Table

from bearinglife.analyses.reliability.compute import reliability
from bearinglife.analyses.reliability.schemas import ReliabilityRequest, ReliabilityResult
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.calculator.compute import calculate_life
from bearinglife.calculator.schemas import LifeRequest, LifeResult
from bearinglife.cli.declared import flag_for
from bearinglife.cli.flags import say_warnings
from bearinglife.cli.output import JsonOption, console, print_json
from bearinglife.errors import InputError
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.schemas.common import parse
from bearinglife.schemas.fields import about
from bearinglife.wording import UNIT_SYMBOLS, counted, listed, significant

_MODEL_KEYS = listed(list(FORMULAS), "or")
_ASSUMPTION_NAMES = {"iso": "ISO", "conservative": "Conservative", "given": "Your shape"}


def _reliability_option(explanation: str, metavar: str | None = None) -> Any:
    return typer.Option(
        help=explanation, metavar=metavar, rich_help_panel="High reliability and systems"
    )


def life(
    bearing_type: Annotated[
        BearingType | None,
        typer.Option(metavar="TYPE", help="Such as deep_groove_ball or cylindrical_roller."),
    ] = None,
    model: Annotated[str | None, typer.Option(help=f"{_MODEL_KEYS}. Default: the first.")] = None,
    material: Annotated[str | None, typer.Option(help='Such as "VIMVAR M50".')] = None,
    exponent: Annotated[
        float | None, typer.Option(help="Load-life exponent, in place of 3 or 10/3.")
    ] = None,
    factor: Annotated[float | None, typer.Option(help="Multiplies the life.")] = None,
    life_unit: Annotated[
        LifeUnit | None,
        typer.Option(
            "--unit",
            metavar="UNIT",
            help="hours, minutes, mrev or revolutions. Default: hours with a speed, else mrev.",
        ),
    ] = None,
    percentile: Annotated[
        list[float] | None,
        _reliability_option("Percent failed: 1 gives L1. May be repeated.", "<float>"),
    ] = None,
    bearings: Annotated[int, _reliability_option("Gives the life of a system of so many.")] = 1,
    shape: Annotated[
        float | None, _reliability_option("Your own Weibull shape, beside 1.5 and 1.1.")
    ] = None,
    l10: Annotated[
        list[float] | None,
        _reliability_option(
            "A known L10, in place of a bearing. Repeat it for a mixed system.", "<float>"
        ),
    ] = None,
    as_json: JsonOption = False,
    **conditions: Any,
) -> None:
    """Calculate a bearing's L10, its life at high reliability, and a system's life."""
    bearing = _given(
        bearing_type=bearing_type,
        model=model,
        material=material,
        conditions=_given(**conditions) or None,
        exponent=exponent,
        factor=factor,
    )
    options = _given(
        life_unit=life_unit, percentiles=percentile or None, bearings=bearings, shape=shape
    )
    result: LifeResult | ReliabilityResult
    if l10 and not bearing:
        result = reliability(parse(ReliabilityRequest, {"l10": l10} | options))
    elif bearing_type and not l10:
        result = calculate_life(parse(LifeRequest, bearing | options))
    else:
        raise InputError("Give either --bearing-type and the bearing's conditions, or --l10.")
    if as_json:
        print_json(result)
    elif isinstance(result, LifeResult):
        _print_life(result)
    else:
        console().print(_reliability_table(result))
        if l10 and len(set(l10)) > 1:
            print("\nThe lives of a single bearing are those of the shortest-lived one.")
    say_warnings(result.warnings)


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _with_condition_options(signature: inspect.Signature) -> inspect.Signature:
    """Replace **conditions by one option for each field of Conditions."""
    parameters = list(signature.parameters.values())[:-1]
    for name, field in Conditions.model_fields.items():
        parameters.append(flag_for(name, field, about(field).section))
    return signature.replace(parameters=parameters)


life.__signature__ = _with_condition_options(inspect.signature(life))  # type: ignore[attr-defined]


def _print_life(result: LifeResult) -> None:
    out = console()
    out.print(f"L10 = {significant(result.l10, 5)} {UNIT_SYMBOLS[result.life_unit]}\n")
    table = Table(result.model, "Value", "Unit", "Note", box=None, pad_edge=False)
    table.columns[1].justify = "right"
    for step in result.steps:
        table.add_row(step.label, _short(step.value), step.unit, step.note)
    out.print(table)
    if result.reliability:
        out.print()
        out.print(_reliability_table(result.reliability))


def _short(value: float) -> str:
    """Five digits, less trailing zeros: most steps are inputs or constants such as 0.56."""
    text = significant(value, 5)
    return text.rstrip("0").rstrip(".") if "." in text and "e" not in text else text


def _reliability_table(result: ReliabilityResult) -> Table:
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

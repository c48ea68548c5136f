"""`bearinglife life`: a bearing's calculated life, with every intermediate value."""

import inspect
from pathlib import Path
from typing import Annotated, Any

import typer

from bearinglife.analyses.reliability.compute import reliability
from bearinglife.analyses.reliability.schemas import ReliabilityRequest, ReliabilityResult
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.calculator.compute import bearing_of, calculate_life, compare_models
from bearinglife.calculator.schemas import (
    Application,
    CalculatorResult,
    LifeRequest,
    LifeResult,
)
from bearinglife.cli.declared import flag_for
from bearinglife.cli.flags import say_warnings
from bearinglife.cli.life_tables import print_life, print_side_by_side, reliability_table
from bearinglife.cli.output import JsonOption, console, print_json
from bearinglife.errors import InputError, Phrase
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.schemas.common import parse
from bearinglife.schemas.fields import about

_MODEL_HELP = f"{', '.join(FORMULAS)}; or all, side by side. Default: iso281-basic."


def _reliability_option(explanation: str, metavar: str | None = None) -> Any:
    return typer.Option(
        help=explanation, metavar=metavar, rich_help_panel="High reliability and systems"
    )


def life(
    bearing_type: Annotated[
        BearingType | None,
        typer.Option(metavar="TYPE", help="Such as deep_groove_ball or cylindrical_roller."),
    ] = None,
    model: Annotated[str | None, typer.Option(help=_MODEL_HELP)] = None,
    material: Annotated[str | None, typer.Option(help='Such as "VIMVAR M50".')] = None,
    designation: Annotated[str | None, typer.Option(help="Such as 30206.")] = None,
    duty_cycle: Annotated[
        Path | None,
        typer.Option(
            metavar="FILE", help="A table of share_of_time and any conditions that change."
        ),
    ] = None,
    required_life: Annotated[
        float | None, typer.Option(help="A wanted L10: gives the rating C that it needs.")
    ] = None,
    exponent: Annotated[
        float | None, typer.Option(help="Load-life exponent, in place of the model's own.")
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
        designation=designation,
        duty_cycle=duty_cycle and _steps_in(duty_cycle),
        required_life=required_life,
        conditions=_given(**conditions) or None,
        exponent=exponent,
        factor=factor,
    )
    options = _given(
        life_unit=life_unit, percentiles=percentile or None, bearings=bearings, shape=shape
    )
    result: LifeResult | CalculatorResult | ReliabilityResult
    if l10 and not bearing:
        result = reliability(parse(ReliabilityRequest, {"l10": l10} | options))
    elif bearing_type and model == "all" and not l10:
        result = _by_all_models(bearing_type, bearing | options)
    elif bearing_type and not l10:
        result = calculate_life(parse(LifeRequest, bearing | options))
    else:
        raise InputError(
            Phrase("Give either {bearing_type} and the bearing's conditions, or {l10}.")
        )
    if as_json:
        print_json(result)
    elif isinstance(result, LifeResult):
        print_life(result, required_life)
    elif isinstance(result, CalculatorResult):
        print_side_by_side(result)
    else:
        console().print(reliability_table(result))
        if l10 and len(set(l10)) > 1:
            print("\nThe lives of a single bearing are those of the shortest-lived one.")
    say_warnings(result.warnings)


def _steps_in(path: Path) -> list[dict[str, Any]]:
    # The readers of files are slow to import, and most calls need none.
    from bearinglife.cli.reading import load_file
    from bearinglife.files.duty_cycle import read_duty_cycle

    return read_duty_cycle(load_file(path)[0])


def _by_all_models(bearing_type: BearingType, given: dict[str, Any]) -> CalculatorResult:
    if {"exponent", "factor", "percentiles", "shape"} & given.keys() or given["bearings"] != 1:
        options = "{exponent}, {factor}, {percentile}, {bearings} and {shape} need one {model}."
        raise InputError(Phrase(options))
    application = parse(
        Application, {name: given[name] for name in given.keys() & Application.model_fields}
    )
    models = {key: formula.definition(key) for key, formula in FORMULAS.items()}
    return compare_models(bearing_of(application, bearing_type), application, models)


def _given(**options: Any) -> dict[str, Any]:
    return {name: value for name, value in options.items() if value is not None}


def _with_condition_options(signature: inspect.Signature) -> inspect.Signature:
    """Replace **conditions by one option for each field of Conditions."""
    parameters = list(signature.parameters.values())[:-1]
    for name, field in Conditions.model_fields.items():
        parameters.append(flag_for(name, field, about(field).section))
    return signature.replace(parameters=parameters)


life.__signature__ = _with_condition_options(inspect.signature(life))  # type: ignore[attr-defined]

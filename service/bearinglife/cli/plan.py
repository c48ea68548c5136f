"""`bearinglife plan`: a demonstration, what a design will show, or the smallest for a target."""

from collections.abc import Callable
from typing import Annotated, Any

import typer
from rich.table import Table

from bearinglife.analyses.plan.schemas import (
    Cost,
    DemonstrationPlan,
    PlannedDesign,
    PlanRequest,
    PlanResult,
)
from bearinglife.cli.flags import say_warnings
from bearinglife.cli.output import JsonOption, console, print_json, say
from bearinglife.schemas.common import parse
from bearinglife.wording import listed, significant


def _option(field: str) -> Any:
    """An option whose help comes from the request's field."""
    declared = PlanRequest.model_fields[field]
    default = None if declared.default is None else f"Default: {declared.default}."
    sentences = [f"{declared.title}.", declared.description, default]
    return typer.Option(help=" ".join(filter(None, sentences)))


def plan(
    context: typer.Context,
    tested: Annotated[int | None, _option("tested")] = None,
    failures: Annotated[int | None, _option("failures")] = None,
    required_life: Annotated[float | None, _option("required_life")] = None,
    percentile: Annotated[float | None, _option("percentile")] = None,
    confidence: Annotated[float | None, _option("confidence")] = None,
    test_time: Annotated[float | None, _option("test_time")] = None,
    groups: Annotated[int | None, _option("groups")] = None,
    group_size: Annotated[int | None, _option("group_size")] = None,
    shape: Annotated[float | None, _option("shape")] = None,
    rigs: Annotated[int | None, _option("rigs")] = None,
    target_ecl: Annotated[float | None, _option("target_ecl")] = None,
    min_expected_ecl: Annotated[float | None, _option("min_expected_ecl")] = None,
    min_probability: Annotated[float | None, _option("min_probability")] = None,
    max_bound_ratio: Annotated[float | None, _option("max_bound_ratio")] = None,
    max_tested: Annotated[int | None, _option("max_tested")] = None,
    runs: Annotated[int | None, _option("runs")] = None,
    seed: Annotated[int | None, _option("seed")] = None,
    as_json: JsonOption = False,
) -> None:
    """Plan a test: demonstrate a life, see what a design will show, or find the smallest.

    For a demonstration, give --required-life and --shape, with --tested or --test-time.
    For a design, give --tested and --failures, or --groups and --group-size.
    With a target and no design, it searches.
    """
    from bearinglife.analyses.plan.compute import prepare_plan

    given = {
        name: value
        for name, value in context.params.items()
        if name in PlanRequest.model_fields and value is not None
    }
    request = parse(PlanRequest, given)
    if request.is_search:
        say("Searching for the smallest designs ...")
    result = prepare_plan(request).run()
    if as_json:
        print_json(result)
    elif result.demonstration:
        _print_demonstration(result.demonstration)
    elif result.designs:
        _print_plan(result)
    else:
        print("No design reaches the target.")
    say_warnings(result.warnings)


def _print_demonstration(plan: DemonstrationPlan) -> None:
    table = Table("True life / required life", box=None, pad_edge=False)
    for chance in plan.pass_chances:
        table.add_column(f"{chance.life_ratio:g}", justify="right")
    cells = (f"{100 * chance.probability:.0f} %" for chance in plan.pass_chances)
    table.add_row("Chance to pass", *cells)
    out = console()
    out.print(f"{plan.conclusion}\n")
    out.print(table)


def _print_plan(result: PlanResult) -> None:
    rows: dict[str, Callable[[PlannedDesign], str]] = {
        "Bearings": lambda design: f"{design.tested:,}",
        "Failures": lambda design: f"{design.failures:,}",
        "Rigs": lambda design: f"{design.rigs:,}",
        "Expected ECL, correct model": lambda design: f"{design.expected_ecl:.1f} %",
        "  simulation error": lambda design: f"± {design.expected_ecl_error:.1f} %",
        f"Chance of ECL ≥ {result.target_ecl:g} %": lambda design: (
            f"{100 * design.probability:.1f} %"
        ),
        "L10,95 / L10,5, median": lambda design: significant(design.bound_ratio, 3),
        "  9 tests in 10 below": lambda design: significant(design.bound_ratio_90, 3),
        "Duration / L10, mean": lambda design: significant(design.duration.mean, 3),
        "  9 tests in 10 within": lambda design: _interval(design.duration),
        "Bearing-hours / L10, mean": lambda design: significant(design.bearing_hours.mean, 3),
    }
    table = Table("", box=None, pad_edge=False)
    for design in result.designs:
        table.add_column(_heading(design), justify="right")
    for label, cell in rows.items():
        table.add_row(label, *map(cell, result.designs))
    out = console()
    if result.targets:
        out.print(f"The smallest designs with {listed(result.targets)}:\n")
    out.print(table)
    out.print(f"\nAssumed Weibull shape: {result.shape:g}.")
    if any(design.group_size for design in result.designs):
        out.print("In sudden death a rig runs one whole group.")
    if any(d.design == "failure_truncated" and d.rigs < d.tested for d in result.designs):
        out.print("In a test stopped at a failure, the bearings take turns on the rigs.")


def _heading(design: PlannedDesign) -> str:
    if design.group_size:
        return f"Sudden death\n{design.failures:,} × {design.group_size:,}"
    if design.design == "complete":
        return "All fail"
    return f"Stopped at\nfailure {design.failures:,}"


def _interval(cost: Cost) -> str:
    return " to ".join(significant(end, 3) for end in cost.interval)

"""`bearinglife fit`: fit every campaign in a file, with no service."""

from pathlib import Path
from typing import Annotated, Any, get_args

import typer

from bearinglife.campaigns.schemas.campaign import Design
from bearinglife.cli import verdict
from bearinglife.cli.fit_text import print_fit
from bearinglife.cli.flags import say_warnings, with_flags
from bearinglife.cli.output import JsonOption, print_json, say
from bearinglife.cli.reading import FileArgument, load_file, with_read_options
from bearinglife.errors import BearinglifeError, InputError, Phrase
from bearinglife.files.schemas import ReadOptions
from bearinglife.fits.schemas import BoundsMethod, Estimator, FitRequest, Method
from bearinglife.schemas.common import parse

_PLOT_SUFFIXES = (".svg", ".png")


def _option(explanation: str, *names: str) -> Any:
    return typer.Option(*names, help=explanation, show_default=False)


def _choice(explanation: str, choices: Any) -> Any:
    return _option(f"{explanation} One of: {', '.join(get_args(choices))}.")


@with_read_options
def fit(
    file: FileArgument,
    reading: ReadOptions,
    json: JsonOption = False,
    calculated_l10: Annotated[
        float | None, _option("A model's L10, in the file's unit; adds its ECL.")
    ] = None,
    method: Annotated[str, _choice("Default: weibull2.", Method)] = "weibull2",
    bounds: Annotated[str, _choice("Default: auto, to suit the design.", BoundsMethod)] = "auto",
    estimator: Annotated[
        str | None, _choice("For rank_regression, rosemann and houpert.", Estimator)
    ] = None,
    design: Annotated[str | None, _choice("Inferred unless given.", Design)] = None,
    group_size: Annotated[
        int | None, _option("Sudden death: the units in each group whose first failure is given.")
    ] = None,
    failure_mode: Annotated[
        str | None, _option("Fit this mode alone; others count as suspensions.")
    ] = None,
    shape: Annotated[float | None, _option("A known shape; works down to no failures.")] = None,
    threshold: Annotated[float | None, _option("For weibull3 and moments.")] = None,
    nominal_life: Annotated[float | None, _option("For moments: Wang's t_f.")] = None,
    percentiles: Annotated[
        list[float] | None, _option("Another life, such as 1 for L1. Repeatable.", "--percentile")
    ] = None,
    levels: Annotated[
        list[float] | None, _option("Another level, such as 97.5. Repeatable.", "--level")
    ] = None,
    runs: Annotated[int | None, _option("Monte Carlo runs for the bounds.")] = None,
    seed: Annotated[int, _option("Seed of the simulation. Default: 0.")] = 0,
    required_l10: verdict.RequiredL10 = None,
    confidence: verdict.Confidence = None,
    stop_at_failures: verdict.StopAtFailures = None,
    heads: verdict.Heads = None,
    plot: Annotated[
        Path | None, _option("Save a probability plot (.svg or .png), one for each campaign.")
    ] = None,
) -> None:
    """Fit the life tests in a file, with confidence bounds. Needs no service."""
    options = {name: value for name, value in locals().items() if name in FitRequest.model_fields}
    request = parse(FitRequest, {name: v for name, v in options.items() if v is not None})
    requirement = verdict.requirement_from(
        required_l10, shape, confidence=confidence, stop_at_failures=stop_at_failures, heads=heads
    )
    if plot is not None and plot.suffix.lower() not in _PLOT_SUFFIXES:
        raise InputError(Phrase("{plot}: the file name must end in .svg or .png."))

    from bearinglife.files import read_life_data
    from bearinglife.fits import compute as fitting

    fitting.check_fit_request(request, failures=0)
    found = read_life_data(*load_file(file), reading)
    for sentence in found.report.sentences():
        say(with_flags(sentence))
    several, refused = len(found.life_data) > 1, 0
    for data in found.life_data:
        prefix = f"{data.key}: " if several else ""
        try:
            result = fitting.fit(data, request)
        except BearinglifeError as error:
            if requirement and error.code in verdict.TOO_FEW_FAILURES:
                say(f"Warning: {prefix}{with_flags(error.message)}")
                verdict.print_with_verdict(data, request, None, requirement, json, prefix)
                continue
            if not several:
                raise
            say(f"Error: {data.key}: {with_flags(error.message)}")
            refused += 1
            continue
        if requirement:
            verdict.print_with_verdict(data, request, result, requirement, json, prefix)
        else:
            (print_json if json else print_fit)(result)
        say_warnings(result.warnings, prefix)
        if plot is not None:
            from bearinglife.plots import save_weibull_plot

            path = plot.with_stem(f"{plot.stem}-{data.key}") if several else plot
            save_weibull_plot(path, data, request, result)
            say(f"Saved the plot as {path}.")
    if refused:
        raise BearinglifeError(f"{refused} of {len(found.life_data)} campaigns have no fit.")

"""`bearinglife ecl`: score a calculated L10 against a test's bounds or its summary."""

from typing import Annotated, Any

import typer

from bearinglife.campaigns.schemas.campaign import Summary
from bearinglife.cli.fit_text import conformity_sentences
from bearinglife.cli.flags import flag_of
from bearinglife.cli.output import JsonOption, console, print_json
from bearinglife.errors import InputError, Phrase
from bearinglife.fits.schemas import FitRequest
from bearinglife.schemas.common import parse
from bearinglife.scores.schemas import EclBounds
from bearinglife.wording import listed, significant


def _bound(explanation: str) -> Any:
    return typer.Option(help=explanation, rich_help_panel="Either the test's bounds")


def _summary(explanation: str) -> Any:
    return typer.Option(help=explanation, rich_help_panel="Or its summary")


def ecl(
    calculated_l10: Annotated[float, typer.Option(help="The model's L10, in the test's unit.")],
    l10_10: Annotated[float | None, _bound("The 10 % bound of L10.")] = None,
    l10_50: Annotated[float | None, _bound("The median-unbiased L10.")] = None,
    shape_50: Annotated[float | None, _bound("The median-unbiased shape.")] = None,
    shape_90: Annotated[float | None, _bound("The 90 % bound of the shape.")] = None,
    tested: Annotated[int | None, _summary("Units tested.")] = None,
    failures: Annotated[int | None, _summary("Failures at which the test stopped.")] = None,
    l10: Annotated[float | None, _summary("The test's L10.")] = None,
    shape: Annotated[float | None, _summary("The test's Weibull shape.")] = None,
    estimate: Annotated[
        str | None, _summary("What that L10 and shape are: ml or median_unbiased.")
    ] = None,
    json: JsonOption = False,
) -> None:
    """The Experimental Conformity Level of a calculated L10. Needs no service."""
    bounds = _given(l10_10=l10_10, l10_50=l10_50, shape_50=shape_50, shape_90=shape_90)
    summary = _given(tested=tested, failures=failures, l10=l10, shape=shape, estimate=estimate)
    if bool(bounds) == bool(summary):
        raise InputError(
            Phrase(
                "Give either the test's bounds ({l10_10}, {l10_50}, {shape_50}, {shape_90}) or its "
                "summary ({tested}, {failures}, {l10}, {shape}, {estimate})."
            )
        )
    parse(FitRequest, {"calculated_l10": calculated_l10})
    needed = (EclBounds if bounds else Summary).model_fields
    if missing := [flag_of(name) for name in needed if name not in bounds | summary]:
        raise InputError(f"Also give {listed(missing)}.")
    test = parse(EclBounds, bounds) if bounds else parse(Summary, summary)

    from bearinglife.scores.compute import score_test

    result = score_test(calculated_l10, test)
    if json:
        print_json(result)
        return
    sentences = conformity_sentences(result)
    if result.expected_ecl is not None:
        sentences += [
            f"A correct model can expect an ECL of {result.expected_ecl:.1f} % on this design.",
            f"Bounds: L10,10 {significant(result.l10_10)}; L10,50 {significant(result.l10_50)}; "
            f"shape 50 % {significant(result.shape_50)}; 90 % {significant(result.shape_90)}.",
        ]
    console().print("\n".join(sentences))


def _given(**options: float | str | None) -> dict[str, float | str]:
    return {name: value for name, value in options.items() if value is not None}

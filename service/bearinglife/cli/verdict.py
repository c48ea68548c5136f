"""The verdict that `fit` adds, and a verdict as text."""

from typing import TYPE_CHECKING, Annotated, Any

import pydantic_core
import typer

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.campaigns.schemas.requirement import Requirement
from bearinglife.cli.fit_text import print_fit
from bearinglife.cli.flags import say_warnings
from bearinglife.cli.output import console
from bearinglife.errors import InputError, Option, Phrase
from bearinglife.fits.schemas import FitRequest, FitResult
from bearinglife.schemas.common import Positive, Request, parse

if TYPE_CHECKING:
    from bearinglife.verdicts.schemas.verdict import VerdictResult

# A fit that is refused with one of these codes still leaves a verdict.
TOO_FEW_FAILURES = ("no_failures", "no_finite_fit")


def _option(explanation: str) -> Any:
    return typer.Option(help=explanation, show_default=False, rich_help_panel="Verdict")


RequiredL10 = Annotated[
    float | None, _option("The L10 to be shown, in the file's unit; adds the verdict.")
]
Confidence = Annotated[float | None, _option("Of the verdict, in percent. Default: 90.")]
StopAtFailures = Annotated[
    int | None, _option("The planned last failure. The test may then be ended once it is decided.")
]
Heads = Annotated[
    int | None, _option("The rig's heads, if a new bearing replaces each one that fails.")
]


class _RequiredLife(Request):
    required_l10: Positive


def requirement_from(
    required_l10: float | None, shape: float | None, **plan: float | None
) -> Requirement | None:
    given = {name: value for name, value in plan.items() if value is not None}
    if required_l10 is None:
        if given:
            raise InputError(Phrase("{} needs {required_l10}.", Option(next(iter(given)))))
        return None
    l10 = parse(_RequiredLife, {"required_l10": required_l10}).required_l10
    return parse(Requirement, given | {"l10": l10, "shape": shape})


def print_with_verdict(
    data: LifeData,
    request: FitRequest,
    fit: FitResult | None,
    requirement: Requirement,
    as_json: bool,
    prefix: str,
) -> None:
    """`fit` is None where the data have too few failures for one."""
    from bearinglife.verdicts.compute.judging import judge

    assert requirement.l10 is not None
    verdict = judge(data, requirement, requirement.l10, request=request, fitted=fit)
    if as_json:
        fields = fit.model_dump() if fit else {"campaign": data.key}
        print(pydantic_core.to_json(fields | {"verdict": verdict}).decode(), flush=True)
    else:
        if fit:
            print_fit(fit)
        print_verdict(verdict, "" if fit else prefix)
    said = {warning.code for warning in fit.warnings} if fit else set()
    say_warnings((warning for warning in verdict.warnings if warning.code not in said), prefix)


def print_verdict(verdict: "VerdictResult", prefix: str = "") -> None:
    console().print(f"{prefix}{verdict.conclusion}\n{verdict.method}\n")

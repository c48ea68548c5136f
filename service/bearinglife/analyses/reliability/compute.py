"""a1 and system life under the ISO and the conservative assumptions, side by side."""

from collections.abc import Sequence

from bearinglife.analyses.reliability.schemas import (
    AssumedLives,
    ReliabilityOptions,
    ReliabilityRequest,
    ReliabilityResult,
)
from bearinglife.lifemodels import LifeUnit, reliability_factor, system_life
from bearinglife.schemas.common import ResultWarning

# Name: the Weibull shape, and the minimum life over L10.
_ASSUMPTIONS = {"iso": (1.5, 0.05), "conservative": (1.1, 0.0)}


def reliability(request: ReliabilityRequest) -> ReliabilityResult:
    result = extrapolate(request.l10, request.life_unit, request)
    result.label = request.label
    if request.tested and request.failures:
        # The fit package loads SciPy, which `bearinglife life` does not need.
        from bearinglife.fits.compute.notices import size_notices

        known = {warning.code for warning in result.warnings}
        result.warnings += [
            ResultWarning.model_validate(notice)
            for notice in size_notices(request.tested, request.failures, request.percentiles)
            if notice.code not in known
        ]
    return result


def extrapolate(
    l10s: Sequence[float], life_unit: LifeUnit | None, options: ReliabilityOptions
) -> ReliabilityResult:
    percents = {
        f"{percent:.12g}": percent for percent in sorted({10.0, *options.percentiles})[::-1]
    }
    shortest, bearings = min(l10s), len(l10s) * options.bearings
    given = {} if options.shape is None else {"given": (options.shape, 0.0)}
    assumptions = {}
    for name, (shape, minimum) in (_ASSUMPTIONS | given).items():
        factors = _factors(percents, shape, minimum)
        system_l10 = system_life(l10s, shape=shape, count=options.bearings)
        system_lives = {key: a1 * system_l10 for key, a1 in _factors(percents, shape, 0.0).items()}
        assumptions[name] = AssumedLives(
            shape=shape,
            minimum_life_ratio=minimum,
            a1=factors,
            lives={key: a1 * shortest for key, a1 in factors.items()},
            system_lives=system_lives if bearings > 1 else None,
        )
    return ReliabilityResult(
        l10=shortest,
        life_unit=life_unit,
        bearings=bearings,
        assumptions=assumptions,
        warnings=_warnings(min(percents.values()), max(percents.values()), bearings),
    )


def _factors(percents: dict[str, float], shape: float, minimum: float) -> dict[str, float]:
    return {
        key: reliability_factor(percent, shape=shape, minimum_life_ratio=minimum)
        for key, percent in percents.items()
    }


def _warnings(lowest: float, highest: float, bearings: int) -> list[ResultWarning]:
    messages = {}
    if lowest < 10:
        messages["extrapolated"] = (
            "Lives below L10 rest on an assumed distribution, and early failures may have other "
            "causes. Without data of your own on them, use the conservative values."
        )
    if lowest < 1:
        messages["beyond_l1"] = (
            f"L{lowest:g} lies beyond L1, where no endurance test of a practical size can confirm "
            "a life. Do not guarantee it."
        )
    if highest > 10:
        messages["above_l10"] = (
            "Above L10 a lower shape gives a longer life, so the conservative values are no "
            "longer the safe ones."
        )
    if bearings > 1:
        messages["independent_bearings"] = (
            "The system life takes the bearings to fail independently, with one Weibull shape "
            "and no minimum life."
        )
    return [ResultWarning(code=code, message=message) for code, message in messages.items()]

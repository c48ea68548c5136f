"""A fit in words, alike on its page and in a terminal."""

from collections.abc import Iterator
from typing import NamedTuple

from bearinglife.fits.schemas import Bounds, FitResult
from bearinglife.wording import UNIT_SYMBOLS, significant


class BoundsRow(NamedTuple):
    label: str
    estimate: float | None
    bounds: Bounds


def headline(fit: FitResult) -> str:
    """The answer that most readers want: the L10 that they can claim."""
    subject = "The combined L10" if fit.modes else "The L10"
    if "10" not in fit.l10:
        return f"{subject} is estimated at {_life(fit, fit.estimate.l10)}, with no bounds."
    about = "" if fit.exact else "about "
    sentence = f"{subject} is at least {_life(fit, fit.l10['10'])} with {about}90 % confidence."
    if "50" in fit.l10:
        sentence += f" Its best estimate is {_life(fit, fit.l10['50'])}."
    return sentence


def corrected_l10(fit: FitResult) -> float | None:
    """The median-unbiased L10, where it reads differently from that of the raw fit."""
    best, raw = fit.l10.get("50"), fit.estimate.l10
    return best if raw and best and significant(best, 3) != significant(raw, 3) else None


def bias_sentence(fit: FitResult) -> str:
    """Why the raw fit, which a plot draws, has another L10 than the headline. Or nothing."""
    if (best := corrected_l10(fit)) is None:
        return ""
    return (
        f"The raw fit has an L10 of {_life(fit, fit.estimate.l10)}. A raw fit is biased, most of "
        f"all in a small test; the best estimate, {_life(fit, best)}, is corrected for that."
    )


def level_meaning(level: str) -> tuple[str, str]:
    """What a column of bounds claims, and how surely: level 10 is "at least", "90 % sure"."""
    if (percent := float(level)) == 50:
        return "best", "estimate"
    claim = "at least" if percent < 50 else "at most"
    return claim, f"{max(percent, 100 - percent):.10g} % sure"


def levels_of(rows: list[BoundsRow]) -> list[str]:
    return sorted({level for row in rows for level in row.bounds}, key=float)


def bounds_rows(fit: FitResult) -> list[BoundsRow]:
    """Each figure that the fit estimates, with its bounds."""
    return list(_rows(fit, f" ({UNIT_SYMBOLS[fit.life_unit]})" if fit.life_unit else ""))


def _rows(fit: FitResult, unit: str) -> Iterator[BoundsRow]:
    estimate, whose = fit.estimate, "Combined " if fit.modes else ""
    if estimate.shape is not None:
        yield BoundsRow("Shape", estimate.shape, fit.shape)
    yield BoundsRow(f"{whose}L10{unit}", estimate.l10, fit.l10)
    for percent, life in fit.percentiles.items():
        if percent != "10":
            yield BoundsRow(f"{whose}L{percent}{unit}", life.estimate, life.bounds)
    if estimate.shape is not None:
        yield BoundsRow(f"Scale{unit}", estimate.scale, fit.scale)
    if estimate.threshold is not None:
        yield BoundsRow(
            f"Threshold{unit}", estimate.threshold, fit.details.get("threshold_bounds", {})
        )
    if estimate.sigma is not None:
        yield BoundsRow("μ of ln life", estimate.mu, fit.mu)
        yield BoundsRow("σ of ln life", estimate.sigma, fit.sigma)
    for mode in fit.modes:
        yield BoundsRow(f"{mode.mode}: shape", mode.estimate.shape, mode.shape)
        yield BoundsRow(f"{mode.mode}: L10{unit}", mode.estimate.l10, mode.l10)
        for percent, life in mode.percentiles.items():
            if percent != "10":
                yield BoundsRow(f"{mode.mode}: L{percent}{unit}", life.estimate, life.bounds)


def modes_sentence(fit: FitResult) -> str:
    if not fit.modes:
        return ""
    counts = ", ".join(f"{mode.mode} {mode.failures:,}" for mode in fit.modes)
    return f"Failures by mode: {counts}. A mode's own life holds if the others are removed."


def _life(fit: FitResult, life: float | None) -> str:
    return f"{significant(life, 3)} {UNIT_SYMBOLS.get(fit.life_unit or '', '')}".rstrip()

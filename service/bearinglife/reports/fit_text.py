"""A fit in the words of a report, for a reader who cannot ask."""

from bearinglife.fits.schemas import Bounds, StoredFit
from bearinglife.lab.words import named, options
from bearinglife.reports.document import Block, Facts, Grid
from bearinglife.wording import UNIT_SYMBOLS, counted, in_words, significant

# A level's bound, named by what may be claimed with it.
_CLAIMS = {
    "5": "At least, with 95 % confidence",
    "10": "At least, with 90 % confidence",
    "50": "Best estimate",
    "90": "At most, with 90 % confidence",
    "95": "At most, with 95 % confidence",
}


def conclusion(fit: StoredFit) -> str:
    size = f"From {counted(fit.failures, 'failure')} among {counted(fit.tested, 'unit')}"
    meaning = "L10, the life by which 10 % of such bearings fail,"
    if "10" not in fit.l10:
        return f"{size}, {meaning} is estimated at {_life(fit, fit.estimate.l10)}, with no bounds."
    about = "" if fit.exact else "about "
    sentence = (
        f"{size}, {meaning} is at least {_life(fit, fit.l10['10'])} with {about}90 % confidence."
    )
    if fit.failures and "50" in fit.l10:
        sentence += f" Its best estimate is {_life(fit, fit.l10['50'])}."
    return sentence


def plot_caption(fit: StoredFit) -> str:
    caption = "Probability plot of the lives."
    if fit.estimate.l10 is None or "50" not in fit.l10:
        return caption
    return (
        f"{caption} The line is the raw fit, whose L10 is {_life(fit, fit.estimate.l10)}. A raw "
        f"fit to few failures is biased; the best estimate, {_life(fit, fit.l10['50'])}, is "
        "corrected, so that the true L10 is as likely above it as below."
    )


def bounds(fit: StoredFit) -> list[Block]:
    unit = f" ({UNIT_SYMBOLS[fit.life_unit]})" if fit.life_unit else ""
    lines: dict[str, tuple[float | None, Bounds]] = {f"L10{unit}": (fit.estimate.l10, fit.l10)}
    for percent, life in fit.percentiles.items():
        lines[f"L{percent}{unit}"] = (life.estimate, life.bounds)
    if fit.estimate.shape is not None:
        is_fixed = "shape" in fit.options
        lines["Weibull shape"] = (fit.estimate.shape, {} if is_fixed else fit.shape)
    if fit.estimate.threshold is not None:
        lines[f"Threshold{unit}"] = (
            fit.estimate.threshold,
            fit.details.get("threshold_bounds", {}),
        )
    rows = [
        [name, *(significant(found.get(level), 3) for level in _CLAIMS), significant(raw, 3)]
        for name, (raw, found) in lines.items()
    ]
    return [Grid(["", *_CLAIMS.values(), "Raw fit"], rows, numbers=range(1, len(_CLAIMS) + 2))]


def method(fit: StoredFit) -> list[Block]:
    quality = "exact for this design" if fit.exact else "approximate for this design"
    goodness = fit.goodness_of_fit
    facts = [
        ("Distribution and fit", named(fit.method)),
        ("Design of the test", named(fit.design)),
        (
            "Confidence bounds",
            f"{in_words(fit.bounds).capitalize()}; {quality}" if fit.l10 else None,
        ),
        ("Simulated tests", f"{fit.runs:,}, seed {fit.seed}" if fit.runs else None),
        (
            "Goodness of fit",
            f"p = {significant(goodness.p_value, 2)}; below 0.05 is poor" if goodness else None,
        ),
        ("Options", options(fit.options)),
        ("Calculation", f"Fit {fit.id} of {fit.created_at:%Y-%m-%d}, engine {fit.engine_version}"),
    ]
    return [Facts(facts), "A unit that had not failed enters the fit as a suspension at its age."]


def _life(fit: StoredFit, life: float | None) -> str:
    return f"{significant(life, 3)} {UNIT_SYMBOLS.get(fit.life_unit or '', '')}".rstrip()

"""A fit in the words of a report, for a reader who cannot ask."""

from bearinglife.fits.schemas import StoredFit
from bearinglife.fits.wording import (
    bias_sentence,
    bounds_rows,
    headline,
    level_meaning,
    levels_of,
    modes_sentence,
)
from bearinglife.lab.words import named, options
from bearinglife.reports.document import Block, Facts, Grid
from bearinglife.wording import counted, in_words, significant


def conclusion(fit: StoredFit) -> list[str]:
    size = f"{counted(fit.failures, 'failure')} among {counted(fit.tested, 'unit')}"
    meaning = f"L10 is the life by which 10 % of such bearings fail. The test has {size}."
    against = fit.against_weibull.conclusion if fit.against_weibull else ""
    return list(filter(None, [f"{headline(fit)} {meaning}", modes_sentence(fit), against]))


def plot_caption(fit: StoredFit) -> str:
    return f"Probability plot of the lives. The line is the raw fit. {bias_sentence(fit)}"


def bounds(fit: StoredFit) -> Grid:
    lines = bounds_rows(fit)
    levels = levels_of(lines)
    rows = [
        [label, *(significant(found.get(level), 3) for level in levels), significant(raw, 3)]
        for label, raw, found in lines
    ]
    claims = ["\n".join(level_meaning(level)).capitalize() for level in levels]
    return Grid(["", *claims, "Raw fit"], rows, numbers=range(1, len(levels) + 2))


def method(fit: StoredFit) -> list[Block]:
    quality = "exact for this design" if fit.exact else "approximate for this design"
    goodness = fit.goodness_of_fit
    facts = [
        ("Distribution and fit", named(fit.method)),
        ("Design of the test", fit.design_words.capitalize()),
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

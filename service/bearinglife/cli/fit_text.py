"""A fit and an ECL as text that an engineer can read without the manual."""

from collections.abc import Iterator

from rich.table import Table
from rich.text import Text

from bearinglife.cli.details_text import detail_lines
from bearinglife.cli.output import console
from bearinglife.fits.schemas import ConformityResult, FitResult
from bearinglife.fits.wording import (
    bias_sentence,
    bounds_rows,
    headline,
    level_meaning,
    levels_of,
    modes_sentence,
)
from bearinglife.wording import UNIT_SYMBOLS, counted, in_words, significant


def print_fit(result: FitResult) -> None:
    out = console()
    size = f"{counted(result.tested, 'unit')}, {counted(result.failures, 'failure')}"
    out.print(f"{result.campaign}: {size}, {result.design_words}", style="bold")
    out.print(_method_sentence(result))
    if result.censored_modes:
        modes = ", ".join(result.censored_modes)
        out.print(f"Counted as suspensions: {modes} ({counted(result.censored_failures, 'unit')}).")
    out.print(headline(result))
    out.print()
    out.print(_bounds_table(result))
    out.print()
    for sentence in _remarks(result):
        out.print(sentence)
    out.print()


def conformity_sentences(score: ConformityResult, unit: str = "") -> list[str]:
    """The ECL, and whether a low one is the model's fault or the test's."""
    first = (
        f"ECL {score.ecl:.1f} % for a calculated L10 of {significant(score.calculated_l10)}{unit} "
        f"(P1 {score.p1:.2f} %, P2 {score.p2:.2f} %)."
    )
    return [first, _ceiling_sentence(score.ceiling, score.best_l10, unit)]


def _ceiling_sentence(ceiling: float, best_l10: float | None, unit: str) -> str:
    if best_l10 is None:
        return "Ceiling 0 %: the test is too weak to confirm any calculated life."
    return (
        f"Ceiling {ceiling:.1f} %: the highest ECL that this test allows, reached by a "
        f"calculated L10 of {significant(best_l10)}{unit}."
    )


def _method_sentence(result: FitResult) -> str:
    if not (result.l10 or result.shape):
        return f"Method {result.method}; no bounds."
    quality = "exact" if result.exact else "approximate"
    runs = f", {result.runs:,} runs, seed {result.seed}" if result.runs else ""
    return f"Method {result.method}; {in_words(result.bounds)} bounds ({quality}{runs})."


def _unit(result: FitResult) -> str:
    return UNIT_SYMBOLS.get(result.life_unit or "", "")


def _bounds_table(result: FitResult) -> Table:
    rows = bounds_rows(result)
    levels = levels_of(rows)
    table = Table(box=None, pad_edge=False)
    table.add_column("", overflow="fold")
    table.add_column("Estimate\nraw fit\n", justify="right", overflow="fold")
    for level in levels:
        header = "\n".join((f"{level} %", *level_meaning(level)))
        table.add_column(header, justify="right", overflow="fold")
    for label, estimate, bounds in rows:
        cells = (significant(bounds.get(level)) for level in levels)
        table.add_row(Text(label), significant(estimate), *cells)
    return table


def _remarks(result: FitResult) -> Iterator[str]:
    yield from filter(None, (bias_sentence(result), modes_sentence(result)))
    if result.against_weibull is not None:
        yield result.against_weibull.conclusion
    if errors := [e for bounds in result.monte_carlo_error.values() for e in bounds.values()]:
        worst = significant(100 * max(errors), 2)
        yield f"The Monte Carlo standard error of the shape and L10 bounds is at most {worst} %."
    if (goodness := result.goodness_of_fit) is not None:
        yield f"Goodness of fit: p = {significant(goodness.p_value, 2)} (below 0.05 is poor)."
    if result.conformity is not None:
        yield from conformity_sentences(result.conformity, f" {_unit(result)}".rstrip())
    if result.expected_ecl is not None:
        yield f"A correct model can expect an ECL of {result.expected_ecl:.1f} % on this design."
    yield from detail_lines(result.details)

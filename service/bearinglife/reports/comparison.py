"""The report of a comparison."""

from bearinglife.analyses.actions import get_analysis
from bearinglife.analyses.comparison.schemas import ComparisonResult
from bearinglife.errors import NotFoundError
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lab.words import named
from bearinglife.plots.weibull import comparison_plot
from bearinglife.reports.document import (
    Block,
    Bullets,
    Document,
    Facts,
    Grid,
    Picture,
    Section,
    exclusions,
    statements,
)
from bearinglife.wording import UNIT_SYMBOLS, significant


def comparison_document(work: UnitOfWork, analysis_id: int) -> Document:
    stored = get_analysis(work, analysis_id)
    if stored.kind != "comparison":
        raise NotFoundError(f"Analysis {analysis_id} is no comparison, so it has no PDF report.")
    result = ComparisonResult.model_validate(stored.model_dump())
    conclusion = [result.conclusion]
    if stored.stale:
        conclusion.append("The data have changed since this comparison was made.")
    picture = Picture(comparison_plot(result).render("png"), "Each campaign with its raw fit.")
    return Document(
        kind="Comparison of endurance tests",
        title=stored.label or f"Comparison {stored.id}",
        basis=f"Analysis {stored.id} of {stored.created_at:%Y-%m-%d}",
        conclusion=conclusion,
        sections=[
            Section("The tests", [picture, _campaigns(result)]),
            Section("Limits of this result", [Bullets(statements(result.warnings))]),
            Section("Left out", exclusions(result.excluded)),
            Section("Method", _method(result)),
        ],
    )


def _campaigns(result: ComparisonResult) -> Grid:
    unit = UNIT_SYMBOLS[result.life_unit]
    rows = [
        [
            row.campaign,
            named(row.design),
            f"{row.failures:,} of {row.tested:,}",
            significant(row.shape["50"], 3),
            significant(row.l10["50"], 3),
            f"{significant(row.l10['5'], 3)} to {significant(row.l10['95'], 3)}",
        ]
        for row in result.campaigns
    ]
    headings = ["Campaign", "Design", "Failures", "Shape", f"L10 ({unit})", "90 % interval"]
    return Grid(headings, rows, numbers=(2, 3, 4, 5))


def _method(result: ComparisonResult) -> list[Block]:
    facts = [
        ("Significance level", f"{result.significance:g} %"),
        ("Equal shapes", f"p = {significant(result.equal_shapes.p_value, 2)}"),
        ("Equal L10", f"p = {significant(result.equal_l10.p_value, 2)}"),
        ("Tests and bounds", "Exact" if result.exact else "Approximate"),
        (
            "Calculation",
            f"{result.runs:,} runs, seed {result.seed}, engine {result.engine_version}",
        ),
    ]
    return [
        "Each campaign has a two-parameter Weibull fit by maximum likelihood. Tests and intervals "
        "follow McCool, and are simulated for these very designs. Estimates are median-unbiased.",
        Facts(facts),
    ]

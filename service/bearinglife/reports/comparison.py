"""The report of a comparison."""

from bearinglife.analyses.actions import get_analysis
from bearinglife.analyses.comparison.schemas import ComparisonResult
from bearinglife.errors import NotFoundError
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lab.words import as_given, named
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
    pending = None
    if stored.stale:
        conclusion.append("The data have changed since this comparison was made.")
    if result.basis == "common_shape" and result.own_shapes_equal_l10 is None:
        pending = "This earlier comparison assumes one shape. Run it again first."
        conclusion.append(pending)
    picture = Picture(comparison_plot(result).render("png"), "Each campaign with its raw fit.")
    return Document(
        kind="Comparison of endurance tests",
        title=stored.label or f"Comparison {stored.id}",
        basis=f"Analysis {stored.id} of {stored.created_at:%Y-%m-%d}",
        conclusion=conclusion,
        pending=pending,
        sections=[
            Section("How the conditions differ", _differences(result)),
            Section("Ratios of L10", _ratios(result)),
            Section("The tests", [picture, _campaigns(result)]),
            Section("Limits of this result", [Bullets(statements(result.warnings))]),
            Section("Left out", exclusions(result.excluded)),
            Section("Method", _method(result)),
        ],
    )


def _differences(result: ComparisonResult) -> list[Block]:
    facts = [
        (
            f"{difference.label} ({difference.unit})" if difference.unit else difference.label,
            as_given(difference.values),
        )
        for difference in result.differences
    ]
    return [Facts(facts)]


def _ratios(result: ComparisonResult) -> list[Block]:
    def interval(ends: tuple[float, float]) -> str:
        return " to ".join(significant(end, 3) for end in ends)

    by_load = any(ratio.after_load for ratio in result.ratios)
    rows = []
    for ratio in result.ratios:
        row = [ratio.campaign, ratio.reference]
        for found in (ratio, ratio.after_load) if by_load else (ratio,):
            if found is None:
                row += ["–", "–"]
            else:
                row += [significant(found.bounds["50"], 3), interval(found.simultaneous_interval)]
        rows.append(row)
    level = f"{100 - result.significance:g} % interval"
    headings = ["Campaign", "Against", "Ratio as tested", level]
    headings += ["Ratio after allowing for load", level] if by_load else []
    return [
        Grid(headings, rows, numbers=range(2, len(headings))),
        "The intervals hold for all pairs at once. A pair differs if its interval excludes 1.",
    ]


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
    equal_l10 = result.own_shapes_equal_l10 or result.equal_l10
    facts = [
        ("Significance level", f"{result.significance:g} %"),
        ("Equal shapes", f"p = {significant(result.equal_shapes.p_value, 2)}"),
        ("Equal L10", f"p = {significant(equal_l10.p_value, 2)}"),
        (
            "Calculation",
            f"{result.runs:,} runs, seed {result.seed}, engine {result.engine_version}",
        ),
    ]
    return [
        "Each campaign has a two-parameter Weibull fit by maximum likelihood. The ratios do not "
        "assume a common shape. Their intervals are simulated for these very designs, and are "
        "approximate. Estimates are median-unbiased.",
        Facts(facts),
    ]

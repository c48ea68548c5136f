"""A ranking as tables and sentences."""

from collections import defaultdict

from rich import box
from rich.table import Table

from bearinglife.cli.output import console
from bearinglife.rankings.schemas import RankedGroup, Ranking
from bearinglife.schemas.common import Exclusion
from bearinglife.wording import counted, in_words, listed, significant

_LEGEND = (
    "ECL, the Experimental Conformity Level, runs from 0 to 100 %. It is high where a calculated "
    "L10 is close to the tested one without being too long, and the test is large enough to show "
    "that. The ceiling is the most that any model could score. A ratio below 1 means that the "
    "model is conservative."
)
_MOST_REASONS = 8


def print_ranking(ranking: Ranking) -> None:
    out = console()
    out.print(f"Ranking {ranking.id}{f': {ranking.label}' if ranking.label else ''}", style="bold")
    out.print(ranking.conclusion)
    if ranking.models:
        out.print(_standings(ranking))
        out.print(_LEGEND)
    splits = {
        "bearing type": {in_words(name): part for name, part in ranking.by_bearing_type.items()},
        "material": ranking.by_material,
        "tag": ranking.by_tag,
    }
    for name, groups in splits.items():
        if groups:
            out.print(f"\nMean ECL in %, by {name}", style="bold")
            out.print(_split(ranking, groups))
            for group_name, group in groups.items():
                out.print(f"- {group_name}: {group.conclusion}")
    notes = [*_what_is_possible(ranking), *(warning.message for warning in ranking.warnings)]
    if notes := notes + _left_out(ranking.excluded):
        out.print("\nWhat the data do and do not show", style="bold")
        for note in notes:
            out.print(f"- {note}")


def _standings(group: RankedGroup) -> Table:
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column("Rank", justify="right")
    table.add_column("Model", overflow="fold")
    headers = ("Mean\nECL %", "90 %\ninterval", "Chance\nbest", "Ahead of\nthe next")
    for header in (*headers, "Calculated /\ntested L10"):
        table.add_column(header, justify="right")
    for line in group.models:
        table.add_row(
            str(line.rank),
            line.model,
            f"{line.mean_ecl:.1f}",
            "{:.1f} to {:.1f}".format(*line.mean_ecl_interval),
            f"{100 * line.probability_best:.0f} %",
            {True: "clearly", False: "not shown", None: ""}[line.separated_from_next],
            significant(line.median_ratio, 3),
        )
    return table


def _split(ranking: Ranking, groups: dict[str, RankedGroup]) -> Table:
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column("", overflow="fold")
    for name in groups:
        table.add_column(name, justify="right", overflow="fold")
    means = [{line.model: line.mean_ecl for line in group.models} for group in groups.values()]
    for line in ranking.models:
        table.add_row(line.model, *(f"{mean[line.model]:.1f}" for mean in means))
    table.add_row("(ceiling)", *(f"{group.mean_ceiling:.1f}" for group in groups.values()))
    table.add_row("(campaigns)", *(f"{group.campaigns:,}" for group in groups.values()))
    return table


def _what_is_possible(ranking: Ranking) -> list[str]:
    if not ranking.models:
        return []
    sentence = f"No model could have a mean ECL above {ranking.mean_ceiling:.1f} % on these tests"
    if ranking.mean_expected_ecl is not None:
        sentence += f", and a correct one would score about {ranking.mean_expected_ecl:.0f} %"
    return [f"{sentence}."]


def _left_out(excluded: list[Exclusion]) -> list[str]:
    """Each campaign once, under its first reason."""
    first = {item.campaign or item.model or "": item.reason for item in reversed(excluded)}
    by_reason = defaultdict(list)
    for name, reason in reversed(first.items()):
        by_reason[reason].append(name)
    notes = [f"Left out: {listed(names)}. {reason}" for reason, names in by_reason.items()]
    if (more := len(notes) - _MOST_REASONS) > 0:
        return [*notes[:_MOST_REASONS], f"--json lists {counted(more, 'more reason')}."]
    return notes

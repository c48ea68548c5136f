"""A ranking as tables and sentences."""

from collections import defaultdict

from rich import box
from rich.table import Table

from bearinglife.cli.flags import with_flags
from bearinglife.cli.output import console
from bearinglife.rankings.schemas import Accuracy, RankedGroup, Ranking, Split, accuracy_points
from bearinglife.schemas.common import Exclusion
from bearinglife.wording import counted, in_words, listed, significant

_LEGEND = (
    "ECL, the Experimental Conformity Level, runs from 0 to 100 %. It is high where a calculated "
    "L10 is close to the tested one without being too long, and the test is large enough to show "
    "that. The ceiling is the most that any model could score. A ratio below 1 means that the "
    "model is conservative."
)
_ACCURACY_LEGEND = (
    "The factor is tested over calculated life: above 1, the model is too short. The scatter is "
    "what it leaves unexplained between campaigns, in ln L10. Nine new campaigns in ten have a "
    "true over calculated L10 in the last range."
)
_MOST_REASONS = 8
_MOST_GROUPS = 20


def print_ranking(ranking: Ranking) -> None:
    out = console()
    out.print(f"Ranking {ranking.id}{f': {ranking.label}' if ranking.label else ''}", style="bold")
    out.print(ranking.conclusion)
    if (accuracy := ranking.accuracy) and accuracy.models:
        tests = counted(accuracy.campaigns, "campaign")
        out.print(f"\nWhich model is right? Accuracy, on {tests}", style="bold")
        out.print(_accuracy(accuracy))
        out.print(_ACCURACY_LEGEND)
        for sentence in [*_calibrated(accuracy), *_trends(accuracy)]:
            out.print(f"- {sentence}")
    if ranking.models:
        tests = counted(ranking.campaigns, "campaign")
        out.print(f"\nWhich model is safe to rate with? ECL, on {tests}", style="bold")
        out.print(_standings(ranking))
        out.print(_LEGEND)
    for split in ranking.splits():
        _print_split(ranking, split)
    if ranking.by_test_date:
        out.print("\nFrom the tests up to each year", style="bold")
        for year, group in ranking.by_test_date.items():
            out.print(f"- {year}: {group.accuracy.conclusion if group.accuracy else ''}")
    notes = [*_what_is_possible(ranking), *(warning.message for warning in ranking.warnings)]
    if notes := notes + _left_out(ranking.all_excluded()):
        out.print("\nWhat the data do and do not show", style="bold")
        for note in notes:
            out.print(f"- {note}")


def _standings(group: RankedGroup) -> Table:
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column("Rank", justify="right")
    table.add_column("Model", overflow="fold")
    headers = ("Mean\nECL %", "90 %\ninterval", "Chance\nhighest", "Ahead of\nthe next")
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


def _accuracy(accuracy: Accuracy) -> Table:
    table = Table(box=box.SIMPLE_HEAD)
    table.add_column("Rank", justify="right")
    table.add_column("Model", overflow="fold")
    headers = ("Behind\nthe first", "Clearly\nbehind", "Factor", "90 %\ninterval", "Scatter")
    for header in (*headers, "A new\ncampaign"):
        table.add_column(header, justify="right")
    for line in accuracy.models:
        behind = (
            f"{line.behind_best:.1f} ± {line.behind_best_se:.1f}",
            "yes" if line.separated_from_best else "not shown",
        )
        table.add_row(
            str(line.rank),
            line.model,
            *(behind if line.rank > 1 else ("", "")),
            significant(line.factor["50"], 3),
            " to ".join(significant(line.factor[level], 3) for level in ("5", "95")),
            f"{line.scatter['50']:.2f}",
            " to ".join(significant(line.new_campaign[level], 2) for level in ("5", "95")),
        )
    return table


def _calibrated(accuracy: Accuracy) -> list[str]:
    first, *rest = sorted(accuracy.models, key=lambda line: line.calibrated_behind_best)
    gaps = [
        f"{line.model} by {line.calibrated_behind_best:.1f} ± {line.calibrated_behind_best_se:.1f}"
        for line in rest
    ]
    return [f"With each given its own factor, {first.model} leads {listed(gaps)}."] if rest else []


def _trends(accuracy: Accuracy) -> list[str]:
    found = [trend.message for line in accuracy.models for trend in line.trends]
    if found or not accuracy.trends_tried:
        return found
    return [f"No model's error is shown to change with {listed(accuracy.trends_tried, 'or', 12)}."]


def _print_split(ranking: Ranking, split: Split) -> None:
    out, shown = console(), list(split.groups.items())[:_MOST_GROUPS]
    names = [in_words(name) if split.name == "bearing_type" else name for name, _ in shown]
    models = list(dict.fromkeys([*accuracy_points(ranking), *(m.model for m in ranking.models)]))
    table = Table(box=box.SIMPLE_HEAD)
    for header in ("", "Campaigns", "Ceiling", *models):
        table.add_column(header, justify="right" if header else "left", overflow="fold")
    for name, (_, group) in zip(names, shown, strict=True):
        points, means = accuracy_points(group), {m.model: f"{m.mean_ecl:.1f}" for m in group.models}
        factors = {model: significant(point.factor["50"], 3) for model, point in points.items()}
        table.add_row(
            name,
            f"{group.accuracy.campaigns if group.accuracy else 0:,}; {group.campaigns:,}",
            f"{group.mean_ceiling:.1f}",
            *(f"{factors.get(model, '–')}; {means.get(model, '–')}" for model in models),
        )
    out.print(f"\nBy {split.title}: factor; mean ECL in %", style="bold")
    out.print(table)
    for name, (_, group) in zip(names, shown, strict=True):
        out.print(f"- {name}: {group.conclusion}")
    if (more := len(split.groups) - len(shown)) > 0:
        out.print(f"- --json lists {counted(more, 'more group')}.")


def _what_is_possible(ranking: Ranking) -> list[str]:
    if not ranking.models:
        return []
    sentence = f"No model could have a mean ECL above {ranking.mean_ceiling:.1f} % on these tests"
    if ranking.mean_expected_ecl is not None:
        sentence += f", and a correct one would score about {ranking.mean_expected_ecl:.0f} %"
    return [f"{sentence}."]


def _left_out(excluded: list[Exclusion]) -> list[str]:
    """Each campaign once, under its first reason."""
    first = {
        item.campaign or item.model or "": with_flags(item.phrase) for item in reversed(excluded)
    }
    by_reason = defaultdict(list)
    for name, reason in reversed(first.items()):
        by_reason[reason].append(name)
    notes = [f"Left out: {listed(names)}. {reason}" for reason, names in by_reason.items()]
    if (more := len(notes) - _MOST_REASONS) > 0:
        return [*notes[:_MOST_REASONS], f"--json lists {counted(more, 'more reason')}."]
    return notes

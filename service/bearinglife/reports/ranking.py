"""The report of a ranking."""

from collections.abc import Iterator

from bearinglife import plots
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lab.words import named, selection
from bearinglife.rankings.actions import get_ranking
from bearinglife.rankings.schemas import Ranking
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
from bearinglife.wording import counted, significant


def ranking_document(work: UnitOfWork, ranking_id: int) -> Document:
    ranking = get_ranking(work, ranking_id)
    conclusion = [ranking.conclusion]
    if ranking.stale:
        conclusion.append("The data or the models have changed since this ranking was made.")
    by_type = [
        f"{named(name)}: {group.conclusion}" for name, group in ranking.by_bearing_type.items()
    ]
    sections = [
        Section("Which model is safe to rate with?", list(_conformity(ranking))),
        Section("By bearing type", [Bullets(by_type if len(by_type) > 1 else [])]),
        Section("Limits of this result", [Bullets(statements(ranking.warnings))]),
        Section("Left out", exclusions(ranking.excluded)),
        Section("Method", list(_method(ranking))),
    ]
    return Document(
        kind="Ranking of life models",
        title=ranking.label or f"Ranking {ranking.id}",
        basis=f"Ranking {ranking.id} of {ranking.created_at:%Y-%m-%d}",
        conclusion=conclusion,
        sections=sections,
    )


def _conformity(ranking: Ranking) -> Iterator[Block]:
    if not ranking.models:
        return
    caption = f"Mean ECL of each model on {counted(ranking.campaigns, 'campaign')}."
    yield Picture(plots.standings_plot(ranking).render("png"), caption)
    rows = [
        [
            line.model,
            f"{line.mean_ecl:.1f}",
            "{:.1f} to {:.1f}".format(*line.mean_ecl_interval),
            significant(line.median_ratio, 3),
            {True: "Clearly", False: "Not shown", None: ""}[line.separated_from_next],
        ]
        for line in ranking.models
    ]
    headings = [
        "Model",
        "Mean ECL (%)",
        "90 % interval",
        "Calculated over tested",
        "Ahead of the next",
    ]
    yield Grid(headings, rows, numbers=(1, 2, 3))


def _method(ranking: Ranking) -> Iterator[Block]:
    yield (
        "The Experimental Conformity Level (ECL; Blachère, Gabelli and Morales-Espejel) runs from "
        "0 to 100 %. It is high where a test confirms that a calculated L10 is neither too long "
        "nor far too short, so it favours a life that is safely short. Its intervals come from "
        "resampling the campaigns."
    )
    yield Facts(
        [
            ("Campaigns selected", selection(ranking.request.get("filter", {}))),
            ("Calculation", f"Seed {ranking.seed}, engine {ranking.engine_version}"),
        ]
    )

"""The report of a ranking."""

from collections.abc import Iterator

from bearinglife import plots
from bearinglife.fits.schemas import Bounds
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lab.words import named, selection
from bearinglife.plots.accuracy import factor_plot, has_loads, load_plot
from bearinglife.rankings.actions import get_ranking, list_ranking_scores
from bearinglife.rankings.schemas import Accuracy, Ranking, Split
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
from bearinglife.scores.schemas import ScoreQuery
from bearinglife.wording import UNIT_SYMBOLS, counted, significant

_MOST_CAMPAIGNS = 1000
_MOST_MODELS = 4


def ranking_document(work: UnitOfWork, ranking_id: int) -> Document:
    ranking = get_ranking(work, ranking_id)
    conclusion = [ranking.conclusion]
    if ranking.stale:
        conclusion.append("The data or the models have changed since this ranking was made.")
    splits = [
        Section(f"By {split.title}", [Bullets(_conclusions(split))])
        for split in ranking.splits()
        if len(split.groups) > 1
    ]
    sections = [
        Section("Which model is right?", list(_accuracy(ranking.accuracy))),
        Section("Which model is safe to rate with?", list(_conformity(ranking))),
        *splits,
        Section("Limits of this result", [Bullets(statements(ranking.warnings))]),
        Section("Data", list(_data(work, ranking))),
        Section("Left out", exclusions(ranking.all_excluded())),
        Section("Method", list(_method(ranking))),
    ]
    return Document(
        kind="Ranking of life models",
        title=ranking.label or f"Ranking {ranking.id}",
        basis=f"Ranking {ranking.id} of {ranking.created_at:%Y-%m-%d}",
        conclusion=conclusion,
        sections=sections,
    )


def _conclusions(split: Split) -> list[str]:
    return [
        f"{named(name) if split.name == 'bearing_type' else name}: {group.conclusion}"
        for name, group in split.groups.items()
    ]


def _accuracy(accuracy: Accuracy | None) -> Iterator[Block]:
    if accuracy is None or not accuracy.models:
        return

    def interval(bounds: Bounds) -> str:
        return f"{significant(bounds['5'], 3)} to {significant(bounds['95'], 3)}"

    caption = (
        f"Tested over calculated life, from {counted(accuracy.campaigns, 'campaign')}. A right "
        "model has a factor of 1; above 1 it is too short."
    )
    yield Picture(factor_plot(accuracy).render("png"), caption, share=1)
    rows = [
        [
            line.model,
            f"{line.behind_best:.1f} ± {line.behind_best_se:.1f}" if line.rank > 1 else "–",
            "–" if line.rank == 1 else "Yes" if line.separated_from_best else "No",
            significant(line.factor["50"], 3),
            interval(line.factor),
            interval(line.new_campaign),
        ]
        for line in accuracy.models
    ]
    headings = ["Model", "Behind the first", "Clearly behind", "Factor", "90 % interval"]
    yield Grid([*headings, "A new test, 9 times in 10"], rows, numbers=(1, 2, 3, 4, 5))
    yield Bullets([trend.message for line in accuracy.models for trend in line.trends])
    if has_loads(accuracy):
        caption = "Tested over calculated life against load. A slope means a wrong exponent."
        yield Picture(load_plot(accuracy).render("png"), caption, share=1)


def _conformity(ranking: Ranking) -> Iterator[Block]:
    if not ranking.models:
        return
    caption = f"Mean ECL of each model on {counted(ranking.campaigns, 'campaign')}."
    yield Picture(plots.standings_plot(ranking).render("png"), caption, share=1)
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


def _data(work: UnitOfWork, ranking: Ranking) -> Iterator[Block]:
    """Each scored campaign's L10, beside the lives of the leading models."""
    scored = [line.model for line in ranking.models]
    accurate = [line.model for line in ranking.accuracy.models] if ranking.accuracy else []
    models = [key for key in dict.fromkeys([*accurate, *scored]) if key in scored][:_MOST_MODELS]
    rows: dict[str, list[str]] = {}
    for place, model in enumerate(models):
        query = ScoreQuery(model=model, limit=_MOST_CAMPAIGNS)
        for score in list_ranking_scores(work, ranking.id, query).items:
            tested = f"{significant(score.tested_l10, 3)} {UNIT_SYMBOLS[score.life_unit]}"
            start = [score.campaign, str(score.revision), tested, *["–"] * len(models)]
            rows.setdefault(score.campaign, start)[3 + place] = significant(score.calculated_l10, 3)
    if rows:
        yield "The best estimate of each finished test's L10, and the leading models' lives."
        numbers = tuple(range(1, 3 + len(models)))
        yield Grid(["Campaign", "Revision", "Tested", *models], [*rows.values()], numbers=numbers)
    if ranking.campaigns > _MOST_CAMPAIGNS:
        yield f"Only the first {_MOST_CAMPAIGNS:,} campaigns are listed."


def _method(ranking: Ranking) -> Iterator[Block]:
    if ranking.accuracy:
        yield (
            "Accuracy is how well a model's lives predict each test from the others, as a log "
            "predictive score. Every test counts, and the tests of one series count as one."
        )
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

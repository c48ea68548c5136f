"""Campaigns, fits, scores and rankings as files."""

from collections.abc import Iterator
from typing import Any, TypeAlias

from sqlalchemy import select

from bearinglife import files
from bearinglife.campaigns import queries as campaigns
from bearinglife.campaigns import tables as campaign_tables
from bearinglife.db.database import Record, among
from bearinglife.fits import queries as fits
from bearinglife.fits import tables as fit_tables
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models.selection import with_predictions
from bearinglife.rankings import tables as ranking_tables
from bearinglife.rankings.actions import select_ranking_scores
from bearinglife.rankings.queries import require_ranking
from bearinglife.rankings.schemas import RankedGroup, RankingResult, Split, accuracy_points
from bearinglife.schemas.common import Worded
from bearinglife.schemas.download import Download
from bearinglife.scores import queries as scores
from bearinglife.scores.schemas import Score
from bearinglife.transfer.schemas import ExportQuery

Tables: TypeAlias = dict[str, list[dict[str, Any]]]


def export(work: UnitOfWork, query: ExportQuery) -> Download:
    if query.ranking:
        require_ranking(work.connection, query.ranking)
    file_format = "xlsx" if query.kind == "template" else query.format
    if query.kind == "template":
        content = files.template_workbook()
    elif query.kind == "campaigns":
        rows = campaigns.revisions_by_id(
            work.connection, [row.id for row in _selected(work, query)]
        )
        own = campaigns.without_bearing_data(rows, with_predictions(work, rows))
        content = files.write_campaigns(own, file_format)
    else:
        content = files.write_tables(_TABLES[query.kind](work, query), file_format)
    name = "-".join(str(part) for part in (query.kind, query.campaign, query.ranking) if part)
    return Download(content, files.MEDIA_TYPES[file_format], f"bearinglife-{name}.{file_format}")


def _selected(work: UnitOfWork, query: ExportQuery) -> list[Record]:
    if query.campaign:
        return [campaigns.find_revision(work.connection, query.campaign)]
    return campaigns.select_current(work.connection, query.as_filter())


def _fits(work: UnitOfWork, query: ExportQuery) -> Tables:
    """Every fit of the newest revisions."""
    of_selected = among(fit_tables.fits.c.revision_id, [row.id for row in _selected(work, query)])
    selection = fits.select_fits().where(of_selected)
    rows = work.connection.execute(
        selection.order_by(campaign_tables.campaigns.c.key, fit_tables.fits.c.id)
    )
    # The plot's curve and a method's own lists do not fit in a row of a table.
    bulky = set() if query.format == "json" else {"curve", "details", "marks", "modes"}
    return {"fits": [fits.fit_view(row).model_dump(mode="json", exclude=bulky) for row in rows]}


def _scores(work: UnitOfWork, query: ExportQuery) -> Tables:
    if query.ranking:
        selection = select_ranking_scores(query.ranking).where(
            *campaigns.matching(query.as_filter([query.campaign] if query.campaign else None))
        )
    else:
        newest = scores.is_newest([row.campaign_id for row in _selected(work, query)])
        selection = scores.select_scores().where(newest)
        selection = selection.order_by(*selection.selected_columns["campaign", "model"])
    rows = work.connection.execute(selection)
    return {"scores": [Score.model_validate(row).model_dump() for row in rows]}


def _rankings(work: UnitOfWork, query: ExportQuery) -> Tables:
    selection = select(ranking_tables.rankings).order_by(ranking_tables.rankings.c.id)
    if query.ranking:
        selection = selection.where(ranking_tables.rankings.c.id == query.ranking)
    found: Tables = {"rankings": [], "excluded": [], "warnings": [], "accuracy": [], "trends": []}
    for row in work.connection.execute(selection):
        result, ranking = RankingResult.model_validate(row.result), {"ranking": row.id}
        about = ranking | {"label": row.label, "created_at": row.created_at.isoformat()}
        found["rankings"] += [about | line for line in _standings(result)]
        for name, lines in _accuracy(result).items():
            found[name] += [about | line for line in lines]
        found["excluded"] += [ranking | _plain(item) for item in result.all_excluded()]
        found["warnings"] += [ranking | _plain(item) for item in result.warnings]
    return found | (_scores(work, query) if query.ranking and query.format == "xlsx" else {})


def _plain(item: Worded) -> dict[str, Any]:
    return item.model_dump(exclude={"message_parts"})


def _groups(result: RankingResult) -> Iterator[tuple[dict[str, str], RankedGroup]]:
    """Each table of a ranking, with the columns that name it."""
    yield {"split": "all", "group": "all"}, result
    for split in [*result.splits(), Split("test_date", "", result.by_test_date)]:
        for name, group in split.groups.items():
            yield {"split": split.name, "group": name}, group


def _standings(result: RankingResult) -> Iterator[dict[str, Any]]:
    """Each model by ECL. A CSV file holds only this table, so its accuracy stands beside that."""
    for names, group in _groups(result):
        sizes = group.model_dump(include={"campaigns", "informative_campaigns", "mean_ceiling"})
        points = accuracy_points(group)
        for line in group.models:
            interval = dict(zip(("5", "95"), line.mean_ecl_interval, strict=True))
            values = line.model_dump() | {"mean_ecl_interval": interval}
            if line.model in points:
                values["accuracy"] = points[line.model].model_dump()
            yield names | sizes | values


def _accuracy(result: RankingResult) -> Tables:
    found: Tables = {"accuracy": [], "trends": []}
    for names, group in _groups(result):
        if accuracy := group.accuracy:
            sizes = accuracy.model_dump(include={"campaigns", "units"})
            for line in accuracy.models:
                found["accuracy"].append(names | sizes | line.model_dump(exclude={"trends"}))
                model = names | {"model": line.model}
                found["trends"] += [model | trend.model_dump() for trend in line.trends]
    return found


_TABLES = {"fits": _fits, "scores": _scores, "rankings": _rankings}

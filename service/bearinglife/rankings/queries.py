"""Stored rankings, each with the job that holds its request and inputs."""

from collections.abc import Iterable, Mapping

from sqlalchemy import Connection, insert, select

from bearinglife import ENGINE_VERSION
from bearinglife.db.database import Record, copy_rows
from bearinglife.errors import NotFoundError
from bearinglife.jobs.tables import jobs
from bearinglife.rankings.schemas import RankedGroup, RankingResult, accuracy_points
from bearinglife.rankings.tables import ranked_campaigns, rankings, standings

_OF_JOB = jobs.c["author", "request", "inputs"]


def require_ranking(connection: Connection, ranking_id: int) -> None:
    if connection.scalar(select(rankings.c.id).where(rankings.c.id == ranking_id)) is None:
        raise NotFoundError(f"There is no ranking {ranking_id}.")


def find_ranking(connection: Connection, ranking_id: int) -> Record:
    require_ranking(connection, ranking_id)
    query = select(rankings, *_OF_JOB).join(jobs).where(rankings.c.id == ranking_id)
    return connection.execute(query).one()


def add_ranking(
    connection: Connection,
    job_id: int,
    label: str | None,
    result: RankingResult,
    model_ids: Mapping[str, int],
    score_ids: Iterable[tuple[str, list[int]]],
) -> int:
    """`score_ids` holds the scores that were compared, by campaign key."""
    statement = insert(rankings).values(
        job_id=job_id,
        label=label,
        rerun_of=result.rerun_of,
        campaigns=result.campaigns,
        best_model=result.models[0].model if result.models else None,
        most_accurate_model=result.accuracy.best_model if result.accuracy else None,
        conclusion=result.conclusion,
        result=result.model_dump(mode="json"),
        engine_version=ENGINE_VERSION,
    )
    ranking_id: int = connection.execute(statement.returning(rankings.c.id)).scalar_one()
    groups: list[tuple[str | None, RankedGroup]] = [(None, result), *result.by_bearing_type.items()]
    lines = [
        {
            "ranking_id": ranking_id,
            "model_id": model_ids[line.model],
            "bearing_type": bearing_type,
            "campaigns": group.campaigns,
            **line.model_dump(mode="json", include={"rank", "mean_ecl", "mean_ecl_interval"}),
            "accuracy": points[line.model].model_dump() if line.model in points else None,
        }
        for bearing_type, group in groups
        for points in [accuracy_points(group)]
        for line in group.models
    ]
    if lines:
        # History lists the newest line first, so the first model of the overall table goes last.
        connection.execute(insert(standings), lines[::-1])
    members = ((ranking_id, key, ids) for key, ids in score_ids)
    copy_rows(connection, ranked_campaigns, ("ranking_id", "campaign", "score_ids"), members)
    return ranking_id

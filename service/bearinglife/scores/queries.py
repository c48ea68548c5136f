"""Stored scores, one for each default fit, model and supplied prediction; and evidence."""

from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any, NamedTuple

import numpy as np
from sqlalchemy import ColumnElement, Connection, Select, and_, exists, or_, select
from sqlalchemy.dialects.postgresql import distinct_on

from bearinglife import ENGINE_VERSION
from bearinglife.campaigns.queries import ALL_REVISIONS
from bearinglife.campaigns.tables import campaigns, revisions
from bearinglife.db.database import among, copy_new_rows, driver_cursor, to_json
from bearinglife.fits.queries import IS_STALE
from bearinglife.fits.tables import fits
from bearinglife.models.tables import models, predictions
from bearinglife.scores.evidence import Setting
from bearinglife.scores.tables import evidence, scores
from bearinglife.stats import LifeEvidence

_OF_THIS_ENGINE = evidence.c.engine_version == ENGINE_VERSION


class NewScore(NamedTuple):
    fit_id: int
    model_id: int
    prediction_id: int | None
    left_out: bool
    reason: str | None = None
    calculated_l10: float | None = None
    ecl: float | None = None
    p1: float | None = None
    p2: float | None = None


class NewEvidence(NamedTuple):
    """`found` is the evidence, or why there is none."""

    revision_id: int
    setting: Setting
    found: LifeEvidence | str


class StoredEvidence(NamedTuple):
    """As `NewEvidence`, with what else a ranking reads of the revision."""

    setting: Setting | None
    found: LifeEvidence | str | None
    running: bool
    tested_on: date | None
    details: dict[str, Any]


def add_evidence(connection: Connection, new: Sequence[NewEvidence]) -> None:
    rows = [
        (revision_id, ENGINE_VERSION, to_json(setting._asdict()))
        + (
            (None, None, found)
            if isinstance(found, str)
            else (found.failures, found.values.astype("<f8").tobytes(), None)
        )
        for revision_id, setting, found in sorted(new, key=lambda item: item.revision_id)
    ]
    if rows:
        copy_new_rows(connection, evidence, evidence.c.keys(), rows)


def with_evidence(connection: Connection, revision_ids: Iterable[int]) -> set[int]:
    """Those of the revisions whose evidence is stored."""
    wanted = among(evidence.c.revision_id, revision_ids)
    return set(connection.scalars(select(evidence.c.revision_id).where(wanted, _OF_THIS_ENGINE)))


def load_evidence(connection: Connection, revision_ids: Iterable[int]) -> dict[int, StoredEvidence]:
    """By revision id. `setting` and `found` are None where nothing is stored."""
    query = (
        select(
            *revisions.c["id", "running_units", "tested_on", "details"],
            *evidence.c["setting", "failures", "likelihood", "reason"],
        )
        .outerjoin(evidence, and_(evidence.c.revision_id == revisions.c.id, _OF_THIS_ENGINE))
        .where(among(revisions.c.id, revision_ids))
    )
    rows = _fetch(connection, query)
    return {
        revision_id: StoredEvidence(
            setting=Setting(**setting) if setting else None,
            found=LifeEvidence(failures, np.frombuffer(values, "<f8")) if values else reason,
            running=running > 0,
            tested_on=tested_on,
            details=details,
        )
        for revision_id, running, tested_on, details, setting, failures, values, reason in rows
    }


def add_scores(connection: Connection, new: Sequence[NewScore]) -> None:
    if new:
        copy_new_rows(connection, scores, NewScore._fields, sorted(new, key=lambda row: row[:2]))


def scores_of_fits(
    connection: Connection, fit_ids: Iterable[int], model_ids: Iterable[int]
) -> list[tuple[Any, ...]]:
    """Rows of id, fit id, model id, prediction id, calculated L10, ECL and reason."""
    columns = ("id", "fit_id", "model_id", "prediction_id", "calculated_l10", "ecl", "reason")
    query = select(*scores.c[columns]).where(
        among(scores.c.fit_id, fit_ids), among(scores.c.model_id, model_ids)
    )
    return _fetch(connection, query)


def _fetch(connection: Connection, query: Select[*tuple[Any, ...]]) -> list[tuple[Any, ...]]:
    """Plain rows, sent in binary: with many numbers, that takes half the time of text."""
    compiled = query.compile(connection)
    with driver_cursor(connection) as cursor:
        return cursor.execute(str(compiled).encode(), compiled.params, binary=True).fetchall()


def select_scores() -> Select[*tuple[Any, ...]]:
    """Rows with the fields of `scores.schemas.Score`."""
    newer = predictions.alias("newer")
    replaced = exists().where(
        predictions.c.id == scores.c.prediction_id,
        newer.c.campaign_id == predictions.c.campaign_id,
        newer.c.model_id == predictions.c.model_id,
        newer.c.id > predictions.c.id,
    )
    return (
        select(
            campaigns.c.key.label("campaign"),
            models.c.key.label("model"),
            *scores.c["id", "calculated_l10", "ecl", "p1", "p2", "left_out"],
            *fits.c["ceiling", "expected_ecl", "best_l10"],
            fits.c.l10_50.label("tested_l10"),
            *revisions.c["life_unit", "bearing_type", "revision"],
            scores.c.fit_id.label("fit"),
            scores.c.prediction_id.label("prediction"),
            or_(IS_STALE, replaced).label("stale"),
        )
        .select_from(
            ALL_REVISIONS.join(fits, fits.c.revision_id == revisions.c.id)
            .join(scores, scores.c.fit_id == fits.c.id)
            .join(models, models.c.id == scores.c.model_id)
        )
        .where(scores.c.reason.is_(None))
    )


def is_newest(campaign_ids: Iterable[int]) -> ColumnElement[bool]:
    """True for each model's latest score on each of these campaigns."""
    newest = (
        select(scores.c.id)
        .select_from(revisions.join(fits, fits.c.revision_id == revisions.c.id).join(scores))
        .where(among(revisions.c.campaign_id, campaign_ids))
        .ext(distinct_on(revisions.c.campaign_id, scores.c.model_id))
        .order_by(
            revisions.c.campaign_id,
            scores.c.model_id,
            revisions.c.revision.desc(),
            fits.c.id.desc(),
            scores.c.prediction_id.desc(),
        )
        .correlate(None)
    )
    return scores.c.id.in_(newest)

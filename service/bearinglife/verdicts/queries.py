"""Stored verdicts and boundaries, and the life that a requirement asks for."""

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

from sqlalchemy import Connection, bindparam, select
from sqlalchemy.dialects.postgresql import insert

from bearinglife import ENGINE_VERSION
from bearinglife.campaigns.queries import as_campaign
from bearinglife.campaigns.schemas.requirement import Requirement
from bearinglife.db.database import Record, digest
from bearinglife.errors import InputError, MissingInputError, Phrase
from bearinglife.models import queries as models
from bearinglife.models.compute.predictions import predict_l10
from bearinglife.models.selection import attach_predictions
from bearinglife.stats import StoppingBoundary, StoppingPlan
from bearinglife.verdicts.schemas.verdict import StoredVerdict
from bearinglife.verdicts.tables import boundaries, verdicts

_VERDICT = select(verdicts.c.result, verdicts.c.created_at).where(
    verdicts.c.revision_id == bindparam("revision_id"),
    verdicts.c.required_l10 == bindparam("required_l10"),
    verdicts.c.engine_version == ENGINE_VERSION,
)
_BOUNDARY = select(*boundaries.c["met", "not_met", "exact"]).where(
    boundaries.c.plan_digest == bindparam("digest"), boundaries.c.engine_version == ENGINE_VERSION
)


def requirement_of(revision: Record) -> Requirement | None:
    given = revision.details.get("requirement")
    return Requirement.model_validate(given) if given else None


def required_life(connection: Connection, revision: Record, requirement: Requirement) -> float:
    """In the campaign's unit; a MissingInputError if the requirement's model gives no life."""
    if requirement.model is None:
        assert requirement.l10 is not None
        return requirement.l10
    campaign = as_campaign(revision)
    supplied = models.newest_predictions(connection, [revision.campaign_id])
    attach_predictions([revision], [campaign], supplied)
    definitions = models.load_catalogue(connection).definitions
    try:
        return (requirement.factor or 1) * predict_l10(requirement.model, campaign, definitions)
    except InputError as error:
        message = Phrase(
            "There is no verdict, since the requirement's model {} gives no life. {}",
            requirement.model,
            error.message,
        )
        raise MissingInputError(message, code="no_required_life") from None


def find_verdict(connection: Connection, revision: Record, l10: float) -> StoredVerdict | None:
    row = connection.execute(_VERDICT, {"revision_id": revision.id, "required_l10": l10}).first()
    if row is None:
        return None
    record = {"campaign": revision.key, "revision": revision.revision, "created_at": row.created_at}
    return StoredVerdict.model_validate(row.result | record | {"engine_version": ENGINE_VERSION})


def add_verdicts(connection: Connection, results: Iterable[tuple[int, dict[str, Any]]]) -> None:
    """Each is a revision's id with its result. One that is stored already stays."""
    rows = [
        {"revision_id": revision_id, "required_l10": result["required_l10"], "result": result}
        for revision_id, result in results
    ]
    if rows:
        statement = insert(verdicts).values(engine_version=ENGINE_VERSION)
        connection.execute(statement.on_conflict_do_nothing(), rows)


def find_boundary(connection: Connection, plan: StoppingPlan) -> StoppingBoundary | None:
    row = connection.execute(_BOUNDARY, {"digest": digest(asdict(plan))}).first()
    return StoppingBoundary(*row) if row else None


def add_boundary(connection: Connection, plan: StoppingPlan, boundary: StoppingBoundary) -> None:
    statement = insert(boundaries).values(
        plan_digest=digest(asdict(plan)),
        engine_version=ENGINE_VERSION,
        plan=asdict(plan),
        **asdict(boundary),
    )
    connection.execute(statement.on_conflict_do_nothing())

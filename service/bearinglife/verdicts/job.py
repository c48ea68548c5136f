"""Judging revisions. A boundary is simulated once for a plan, and then kept."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from pydantic import BaseModel
from sqlalchemy import Engine

from bearinglife.campaigns import queries as campaigns
from bearinglife.errors import BearinglifeError, MissingInputError
from bearinglife.jobs.lease import Step
from bearinglife.jobs.runner import Save, Split
from bearinglife.jobs.work import UnitOfWork
from bearinglife.schemas.common import ResultWarning
from bearinglife.stats import StoppingBoundary, StoppingPlan, stopping_boundary
from bearinglife.verdicts import queries
from bearinglife.verdicts.compute.judging import judge, without_verdict
from bearinglife.verdicts.history import History, history_of
from bearinglife.verdicts.schemas.verdict import VerdictResult

_REVISIONS_IN_PART = 10


class Judged(BaseModel):
    campaigns: int


class VerdictJob:
    def start(self, step: Step) -> Save | Split:
        ids = step.job_inputs()["revision_ids"]
        if len(ids) > _REVISIONS_IN_PART:
            starts = range(0, len(ids), _REVISIONS_IN_PART)
            return Split([ids[start : start + _REVISIONS_IN_PART] for start in starts])
        results = list(_judged(step, ids))

        def save(work: UnitOfWork) -> Judged:
            queries.add_verdicts(work.connection, results)
            return Judged(campaigns=len(ids))

        return save

    def run_part(self, step: Step) -> bytes:
        results = list(_judged(step, step.input))
        with step.service.engine.begin() as connection:
            queries.add_verdicts(connection, results)
        return b""

    def finish(self, step: Step, outputs: list[bytes]) -> Save:
        result = Judged(campaigns=len(step.job_inputs()["revision_ids"]))
        return lambda _: result


def _judged(step: Step, revision_ids: list[int]) -> Iterator[tuple[int, dict[str, Any]]]:
    engine, wanted = step.service.engine, []
    with engine.connect() as connection:
        for row in campaigns.revisions_by_id(connection, revision_ids):
            if (requirement := queries.requirement_of(row)) is None:
                continue
            try:
                l10 = queries.required_life(connection, row, requirement)
            except MissingInputError:
                # Whoever asks for this verdict gets the same error.
                continue
            [campaign] = campaigns.load_campaigns(connection, [row])
            wanted.append((row.id, campaign, requirement, l10, history_of(connection, row, l10)))
    for revision_id, campaign, requirement, l10, history in wanted:
        step.poll()
        try:
            result = judge(
                campaign,
                requirement,
                l10,
                was_watched=history.was_watched,
                boundary_of=partial(_kept_boundary, engine),
            )
        except BearinglifeError as error:
            result = without_verdict(campaign, requirement, l10, error)
        yield revision_id, _with_changes(result, history)


def _kept_boundary(engine: Engine, plan: StoppingPlan) -> StoppingBoundary:
    with engine.connect() as connection:
        boundary = queries.find_boundary(connection, plan)
    if boundary is None:
        boundary = stopping_boundary(plan)
        with engine.begin() as connection:
            queries.add_boundary(connection, plan, boundary)
    return boundary


def _with_changes(result: VerdictResult, history: History) -> dict[str, Any]:
    stored = result.model_dump(mode="json")
    stored["changed_after_start"] = [change.model_dump(mode="json") for change in history.changes]
    if history.changes:
        stored["conclusion"] += " The requirement or plan was changed after the test began."
        listing = " ".join(f"Revision {row.revision}: {row.change}." for row in history.changes)
        message = f"The confidence holds only for a plan that was fixed beforehand. {listing}"
        warning = ResultWarning(code="changed_after_start", message=message)
        stored["warnings"].append(warning.model_dump(mode="json"))
    return stored

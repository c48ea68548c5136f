"""A ranking: complete the fits and scores of its campaigns, then compare the models."""

import gc
import math
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial

from sqlalchemy import Connection

from bearinglife.db.database import Record
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.kinds import PinnedJob
from bearinglife.jobs.lease import Step
from bearinglife.jobs.runner import Save, Split
from bearinglife.jobs.staleness import StalenessMemory
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models.selection import pin_selection
from bearinglife.rankings import queries as results
from bearinglife.rankings.compute.ranking import rank
from bearinglife.rankings.record import read_record
from bearinglife.rankings.schemas import (
    Accuracy,
    Ranking,
    RankingEntry,
    RankingRequest,
    RankingResult,
)
from bearinglife.scores.job import complete, plan_parts, reproduces, same_number, store_lacking
from bearinglife.scores.sheet import ScoreSheet, load_sheet

_DIFFERS = b"differs"


@contextmanager
def _without_collection() -> Iterator[None]:
    """A ranking holds many small objects and no cycles, so collecting only takes time."""
    gc.disable()
    try:
        yield
    finally:
        gc.enable()


class RankingJob(PinnedJob[RankingRequest]):
    request_type = RankingRequest
    _staleness = StalenessMemory()

    def pin(self, connection: Connection, request: RankingRequest) -> Inputs:
        return pin_selection(connection, request.filter, request.models)

    @_without_collection()
    def start(self, step: Step) -> Save | Split:
        inputs, sheet = _load(step, step.job_inputs())
        parts = plan_parts(sheet, everything=inputs.rerun_of is not None)
        if len(parts) > 1 or inputs.rerun_of:
            return Split([part.model_dump() | {"rerun_of": inputs.rerun_of} for part in parts])
        return self._rank(step, inputs, complete(step, sheet), [])

    @_without_collection()
    def run_part(self, step: Step) -> bytes:
        inputs, sheet = _load(step, step.input)
        if inputs.rerun_of:
            return b"" if reproduces(step, complete(step, sheet)) else _DIFFERS
        store_lacking(step, sheet)
        return b""

    @_without_collection()
    def finish(self, step: Step, outputs: list[bytes]) -> Save:
        inputs, sheet = _load(step, step.job_inputs())
        # Parts that the first release planned left out the evidence.
        return self._rank(step, inputs, complete(step, sheet), outputs)

    def view(self, connection: Connection, row: Record) -> Ranking:
        record = dict(RankingEntry.model_validate(row), request=row.request)
        stale = self._staleness.is_stale(connection, row.id, lambda: self.is_stale(connection, row))
        return Ranking.model_validate(row.result | record | {"stale": stale})

    def _rank(self, step: Step, inputs: Inputs, sheet: ScoreSheet, outputs: list[bytes]) -> Save:
        request = self.request_of(step)
        with step.service.engine.connect() as connection:
            campaigns, candidates = read_record(connection, sheet)
            original = inputs.rerun_of and results.find_ranking(connection, inputs.rerun_of).result
        result, compared = rank(campaigns, candidates, request, step.poll)
        if original:
            same = _same_numbers(result, RankingResult.model_validate(original))
            result.rerun_of, result.reproduced = inputs.rerun_of, same and _DIFFERS not in outputs
        cells = {line.fit.key: line.cells for line in sheet.lines}
        ranked = [standing.model for standing in result.models]
        score_ids = [(key, [cells[key][model].id for model in ranked]) for key in compared]

        def save(work: UnitOfWork) -> Ranking:
            ranking_id = results.add_ranking(
                work.connection, step.job_id, request.label, result, sheet.catalogue.ids, score_ids
            )
            return self.view(work.connection, results.find_ranking(work.connection, ranking_id))

        return save


def _load(step: Step, values: object) -> tuple[Inputs, ScoreSheet]:
    inputs = Inputs.model_validate(values)
    with step.service.engine.connect() as connection:
        return inputs, load_sheet(connection, inputs)


def _same_numbers(result: RankingResult, original: RankingResult) -> bool:
    def numbers(ranking: RankingResult) -> list[float]:
        groups = [ranking, *ranking.by_bearing_type.values()]
        return [
            number
            for group in groups
            for line in sorted(group.models, key=lambda line: line.model)
            for number in (group.campaigns, line.rank, line.mean_ecl, *line.mean_ecl_interval)
        ]

    now, then = numbers(result), numbers(original)
    same = len(now) == len(then) and all(map(same_number, now, then))
    return same and _same_accuracy(result.accuracy, original.accuracy)


def _same_accuracy(now: Accuracy | None, then: Accuracy | None) -> bool:
    if now is None or then is None:
        return True
    first, second = (
        [
            number
            for line in sorted(accuracy.models, key=lambda line: line.model)
            for number in (line.behind_best, *line.factor.values(), *line.scatter.values())
        ]
        for accuracy in (now, then)
    )
    # Accuracy works in single precision, which another processor may round differently.
    alike = partial(math.isclose, rel_tol=1e-3, abs_tol=1e-3)
    return len(first) == len(second) and all(map(alike, first, second))


RANKING = RankingJob()

"""A ranking: complete the fits and scores of its campaigns, then compare the models."""

from sqlalchemy import Connection

from bearinglife.db.database import Record
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.kinds import PinnedJob
from bearinglife.jobs.lease import Step
from bearinglife.jobs.runner import Save, Split
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models import queries as models
from bearinglife.models.selection import pin_selection
from bearinglife.rankings import queries as results
from bearinglife.rankings.compute.ranking import Calibration, ScoredCampaign, rank
from bearinglife.rankings.schemas import Ranking, RankingEntry, RankingRequest, RankingResult
from bearinglife.schemas.common import Exclusion
from bearinglife.scores.job import complete, plan_parts, reproduces, same_number
from bearinglife.scores.sheet import Line, ScoreSheet, load_sheet

_DIFFERS = b"differs"
_FIT_FAILED = "Its fit failed with an internal error, which is in the workers' log."


class RankingJob(PinnedJob[RankingRequest]):
    request_type = RankingRequest

    def pin(self, connection: Connection, request: RankingRequest) -> Inputs:
        return pin_selection(connection, request.filter, request.models)

    def start(self, step: Step) -> Save | Split:
        inputs, sheet = _load(step, step.job_inputs())
        parts = plan_parts(sheet, everything=inputs.rerun_of is not None)
        if len(parts) > 1 or inputs.rerun_of:
            return Split([part.model_dump() | {"rerun_of": inputs.rerun_of} for part in parts])
        return self._rank(step, inputs, complete(step, sheet), [])

    def run_part(self, step: Step) -> bytes:
        inputs, sheet = _load(step, step.input)
        sheet = complete(step, sheet)
        return _DIFFERS if inputs.rerun_of and not reproduces(step, sheet) else b""

    def finish(self, step: Step, outputs: list[bytes]) -> Save:
        return self._rank(step, *_load(step, step.job_inputs()), outputs)

    def view(self, connection: Connection, row: Record) -> Ranking:
        record = dict(RankingEntry.model_validate(row), request=row.request)
        return Ranking.model_validate(
            row.result | record | {"stale": self.is_stale(connection, row)}
        )

    def _rank(self, step: Step, inputs: Inputs, sheet: ScoreSheet, outputs: list[bytes]) -> Save:
        request = self.request_of(step)
        unpredicted = {
            key: f"No prediction of {sheet.catalogue.supplier(key)} is stored for this campaign."
            for key in sheet.models
        }
        scored = [_scored(line, unpredicted) for line in sheet.lines if line.has_bounds]
        unfitted = [
            Exclusion(campaign=line.fit.key, reason=line.fit.error or _FIT_FAILED)
            for line in sheet.lines
            if not line.has_bounds
        ]
        with step.service.engine.connect() as connection:
            result, compared = rank(scored, unfitted, _calibrations(connection, sheet), request)
            if inputs.rerun_of:
                original = results.find_ranking(connection, inputs.rerun_of).result
                same = _same_numbers(result, RankingResult.model_validate(original))
                result.rerun_of, result.reproduced = (
                    inputs.rerun_of,
                    same and _DIFFERS not in outputs,
                )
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


def _scored(line: Line, unpredicted: dict[str, str]) -> ScoredCampaign:
    fit = line.fit
    scores = {key: cell[1:3] for key, cell in line.cells.items() if cell.reason is None}
    gaps = {key: cell.reason for key, cell in line.cells.items() if cell.reason is not None}
    return ScoredCampaign(
        key=fit.key,
        bearing_type=fit.bearing_type,
        material=fit.material,
        tags=fit.tags,
        l10_50=fit.l10_50,
        l10_90=fit.l10_90,
        ceiling=fit.ceiling,
        expected_ecl=fit.expected_ecl,
        exact=fit.exact,
        scores=scores,
        gaps=unpredicted | gaps,
    )


def _calibrations(connection: Connection, sheet: ScoreSheet) -> dict[str, Calibration]:
    catalogue = sheet.catalogue
    fitted_on = models.fitted_on(connection, catalogue.ids.values())
    left_out = models.fitted_on(connection, catalogue.ids.values(), only_left_out=True)
    return {
        key: Calibration(
            # A variant of a fitted model has seen the same campaigns.
            frozenset().union(*(fitted_on[catalogue.ids[base]] for base in catalogue.lineage(key))),
            frozenset(left_out[catalogue.ids[key]]),
        )
        for key in sheet.models
    }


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
    return len(now) == len(then) and all(map(same_number, now, then))


RANKING = RankingJob()

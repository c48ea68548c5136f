"""One fit of one revision."""

from collections.abc import Mapping

from pydantic import BaseModel

from bearinglife.analyses.base import SimulatedAnalysis
from bearinglife.analyses.inputs import Inputs, load_campaigns
from bearinglife.calculations.fit import prepare_fit
from bearinglife.errors import BearinglifeError
from bearinglife.jobs.lease import Step
from bearinglife.jobs.runner import Save, Split
from bearinglife.jobs.work import Work
from bearinglife.schemas.fit import FitRequest, FitResult
from bearinglife.stats import Simulation
from bearinglife.store import fits


class FitAnalysis(SimulatedAnalysis[FitRequest, FitResult]):
    request_type = FitRequest

    def prepare(self, step: Step, request: FitRequest, inputs: Inputs) -> Simulation[FitResult]:
        with step.service.engine.connect() as connection:
            [campaign] = load_campaigns(connection, inputs)
        return prepare_fit(campaign, request)

    def start(self, step: Step) -> Save | Split:
        with step.service.engine.connect() as connection:
            stored = fits.find_fits(connection, [self._revision_id(step)], self.request_of(step))
        if stored:
            return lambda work: self._store(work, step, {})
        try:
            return super().start(step)
        except BearinglifeError as error:
            return self._refusal(step, error)

    def finish(self, step: Step, outputs: list[bytes]) -> Save:
        try:
            return super().finish(step, outputs)
        except BearinglifeError as error:
            return self._refusal(step, error)

    def save(self, work: Work, step: Step, result: FitResult) -> BaseModel | BearinglifeError:
        return self._store(work, step, {self._revision_id(step): result})

    def _refusal(self, step: Step, error: BearinglifeError) -> Save:
        return lambda work: self._store(work, step, {self._revision_id(step): error})

    def _store(
        self, work: Work, step: Step, new: Mapping[int, FitResult | BearinglifeError]
    ) -> BaseModel | BearinglifeError:
        request = self.request_of(step)
        fits.add_fits(work.connection, new, request)
        [row] = fits.find_fits(work.connection, [self._revision_id(step)], request)
        return BearinglifeError(row.error, code=row.error_code) if row.error else fits.fit_view(row)

    @staticmethod
    def _revision_id(step: Step) -> int:
        return Inputs.model_validate(step.job_inputs()).revision_ids[0]

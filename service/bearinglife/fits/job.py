"""One fit of one revision."""

from collections.abc import Mapping

from pydantic import BaseModel

from bearinglife.errors import BearinglifeError
from bearinglife.fits import queries as fits
from bearinglife.fits.compute import prepare_fit
from bearinglife.fits.schemas import FitRequest, FitResult, RefusedFit
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.kinds import SimulatedJob
from bearinglife.jobs.lease import Step
from bearinglife.jobs.queue import enqueue
from bearinglife.jobs.runner import Save, Split
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models.selection import load_campaigns
from bearinglife.stats import Simulation


class FitJob(SimulatedJob[FitRequest, FitResult]):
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

    def save(self, work: UnitOfWork, step: Step, result: FitResult) -> BaseModel | BearinglifeError:
        return self._store(work, step, {self._revision_id(step): result})

    def _refusal(self, step: Step, error: BearinglifeError) -> Save:
        return lambda work: self._store(work, step, {self._revision_id(step): error})

    def _store(
        self, work: UnitOfWork, step: Step, new: Mapping[int, FitResult | BearinglifeError]
    ) -> BaseModel | BearinglifeError:
        request = self.request_of(step)
        fits.add_fits(work.connection, new, request)
        [row] = fits.find_fits(work.connection, [self._revision_id(step)], request)
        if new and request == fits.DEFAULT_FIT:
            # Pages show a default fit with its scores, and this one has none yet.
            enqueue(work, "scoring", {}, {"revision_ids": list(new)}, row.key)
        fit = fits.fit_view(row)
        if isinstance(fit, RefusedFit):
            return BearinglifeError(fit.phrase, code=fit.error_code)
        return fit

    @staticmethod
    def _revision_id(step: Step) -> int:
        return Inputs.model_validate(step.job_inputs()).revision_ids[0]

"""What kinds of job share: pinned inputs, and a simulation spread over workers."""

import io
import math
from abc import ABC, abstractmethod
from itertools import pairwise
from typing import Generic, TypeVar

import numpy as np
from pydantic import BaseModel
from sqlalchemy import Connection

from bearinglife import ENGINE_VERSION
from bearinglife.db.database import Record
from bearinglife.errors import BearinglifeError, InputError
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.jobs.runner import Save, Split
from bearinglife.jobs.work import UnitOfWork
from bearinglife.stats import Floats, Simulation

RequestType = TypeVar("RequestType", bound=BaseModel)
ResultType = TypeVar("ResultType", bound=BaseModel)

# Parts are short, so that a quick job never waits long for a worker.
_PART_SECONDS = 1.0
_MAX_PARTS = 2000
# Another engine may cut a simulation into other blocks, so each part's output names its engine.
_OUTPUT_MARK = f"engine {ENGINE_VERSION}\n".encode()


class PinnedJob(Generic[RequestType]):
    request_type: type[RequestType]

    def check(self, connection: Connection, request: RequestType, inputs: Inputs) -> None:
        """Refuse a new request for a reason that leaves a stored result as good as it was."""

    def pin(self, connection: Connection, request: RequestType) -> Inputs:
        """Check the request against what is stored, with no statistics, and fix its inputs."""
        return Inputs()

    def is_stale(self, connection: Connection, row: Record) -> bool:
        """Whether a stored result's request would now read other rows, or run on a new engine."""
        try:
            now = self.pin(connection, self.request_type.model_validate(row.request))
        except InputError:
            return True
        then = Inputs.model_validate(row.inputs | {"rerun_of": None})
        return now != then or row.engine_version != ENGINE_VERSION

    def request_of(self, step: Step) -> RequestType:
        return self.request_type.model_validate(step.request)


class SimulatedJob(PinnedJob[RequestType], ABC, Generic[RequestType, ResultType]):
    """A job whose blocks of simulation are spread over workers when there are many."""

    _prepared: tuple[int, Simulation[ResultType]] | None = None

    @abstractmethod
    def prepare(self, step: Step, request: RequestType, inputs: Inputs) -> Simulation[ResultType]:
        """Load the inputs and set up the simulation, alike on every worker."""

    @abstractmethod
    def save(
        self, work: UnitOfWork, step: Step, result: ResultType
    ) -> BaseModel | BearinglifeError: ...

    def start(self, step: Step) -> Save | Split:
        simulation = self._simulation(step)
        parts = min(
            math.ceil(simulation.blocks * simulation.block_seconds / _PART_SECONDS), _MAX_PARTS
        )
        if min(parts, simulation.blocks) < 2:
            return self._summarise(step, simulation.rows(0, simulation.blocks))
        # The last part is cut into a half and two quarters, so that the workers end together.
        places = np.append(np.arange(parts), parts - np.array([0.5, 0.25, 0])) / parts
        edges = np.unique((simulation.blocks * places).astype(int)).tolist()
        return Split([[start, stop, ENGINE_VERSION] for start, stop in pairwise(edges)])

    def run_part(self, step: Step) -> bytes:
        start, stop, *engine = step.input
        if engine != [ENGINE_VERSION]:
            return b""
        buffer = io.BytesIO()
        buffer.write(_OUTPUT_MARK)
        np.save(buffer, self._rows(step, start, stop), allow_pickle=False)
        return buffer.getvalue()

    def finish(self, step: Step, outputs: list[bytes]) -> Save:
        if not all(output.startswith(_OUTPUT_MARK) for output in outputs):
            # The job was split before an upgrade, so it is simulated anew.
            return self._summarise(step, self._rows(step, 0, self._simulation(step).blocks))
        rows = [
            np.load(io.BytesIO(output[len(_OUTPUT_MARK) :]), allow_pickle=False)
            for output in outputs
        ]
        return self._summarise(step, np.concatenate(rows))

    def _rows(self, step: Step, start: int, stop: int) -> Floats:
        simulation, blocks = self._simulation(step), []
        for block in range(start, stop):
            step.poll()
            blocks.append(simulation.simulate(block))
        return np.concatenate(blocks) if blocks else np.empty((0, 0))

    def _summarise(self, step: Step, rows: Floats) -> Save:
        result = self._simulation(step).summarise(rows)
        self._prepared = None
        return lambda work: self.save(work, step, result)

    def _simulation(self, step: Step) -> Simulation[ResultType]:
        # A worker usually takes several parts of one job in a row.
        if self._prepared is None or self._prepared[0] != step.job_id:
            inputs = Inputs.model_validate(step.job_inputs())
            self._prepared = (step.job_id, self.prepare(step, self.request_of(step), inputs))
        return self._prepared[1]

"""Running one step of a job, and saving its outcome exactly once."""

import logging
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, Protocol, TypeAlias

from pydantic import BaseModel
from sqlalchemy import select, update

from bearinglife.db.database import UNAVAILABLE
from bearinglife.errors import BearinglifeError
from bearinglife.jobs.lease import LeaseLostError, Step, claim
from bearinglife.jobs.queue import JobLockedError, add_steps, end_job
from bearinglife.jobs.tables import job_steps, jobs
from bearinglife.jobs.work import Service, UnitOfWork
from bearinglife.runtime.logs import log_context

log = logging.getLogger(__name__)

# Stores the job's result inside the transaction that ends it. It returns, not raises, a
# refusal that should be stored too.
Save: TypeAlias = Callable[[UnitOfWork], BaseModel | BearinglifeError]


@dataclass(frozen=True)
class Split:
    """The input of each part, as JSON. A part should take a second or two."""

    parts: list[Any]


class JobKind(Protocol):
    """Each method may run more than once, so only the `Save` may write what is not repeatable."""

    def start(self, step: Step) -> Save | Split: ...

    def run_part(self, step: Step) -> bytes: ...

    def finish(self, step: Step, outputs: list[bytes]) -> Save: ...


def run_step(service: Service, kinds: Mapping[str, JobKind], job_id: int) -> None:
    with log_context(job_id=job_id):
        try:
            if step := claim(service, job_id):
                with log_context(request_id=step.request_id), step.renewing():
                    _run_or_fail(step, kinds)
        except LeaseLostError:
            log.info("The step was dropped: the job has ended, or another worker has it.")
        except JobLockedError:
            log.warning("The job is locked, so the sweep will send this step again.")
        except UNAVAILABLE as error:
            log.warning("The database is away, so the sweep will send this step again: %s", error)


def _run_or_fail(step: Step, kinds: Mapping[str, JobKind]) -> None:
    started = time.monotonic()
    try:
        _run(step, kinds[step.kind])
    except (LeaseLostError, JobLockedError, *UNAVAILABLE):
        raise
    except BearinglifeError as error:
        _fail(step, error)
    except Exception as error:
        log.exception("The job failed.")
        sentence = f"An internal error ({type(error).__name__}) is in the log of job {step.job_id}."
        _fail(step, BearinglifeError(sentence, code="internal_error"))
    seconds = round(time.monotonic() - started, 3)
    fields = {"kind": step.kind, "step": step.number, "seconds": seconds}
    log.info("step", extra={"fields": fields})


def _run(step: Step, kind: JobKind) -> None:
    if 0 < step.number <= step.parts:
        _save_part(step, kind.run_part(step))
        return
    outcome = kind.start(step) if step.number == 0 else kind.finish(step, _outputs(step))
    with step.saving() as work:
        connection = work.connection
        if isinstance(outcome, Split):
            _mark_done(work, step)
            splitting = update(jobs).where(jobs.c.id == step.job_id)
            connection.execute(splitting.values(parts=len(outcome.parts)))
            add_steps(work, step.job_id, 1, outcome.parts, "long")
        elif isinstance(result := outcome(work), BearinglifeError):
            end_job(connection, step.job_id, "failed", error=result)
        else:
            end_job(connection, step.job_id, "succeeded", result=result.model_dump(mode="json"))


def _save_part(step: Step, output: bytes) -> None:
    with step.saving() as work:
        _mark_done(work, step, output)
        counting = (
            update(jobs)
            .where(jobs.c.id == step.job_id)
            .values(parts_done=jobs.c.parts_done + 1)
            .returning(jobs.c.parts_done)
        )
        if work.connection.scalar(counting) == step.parts:
            add_steps(work, step.job_id, step.parts + 1, [None], "quick")


def _mark_done(work: UnitOfWork, step: Step, output: bytes | None = None) -> None:
    done = update(job_steps).where(step.is_mine).values(state="done", output=output, lease=None)
    work.connection.execute(done)


def _outputs(step: Step) -> list[bytes]:
    query = (
        select(job_steps.c.output)
        .where(job_steps.c.job_id == step.job_id, job_steps.c.number.between(1, step.parts))
        .order_by(job_steps.c.number)
    )
    with step.service.engine.connect() as connection:
        outputs = list(connection.scalars(query))
    if len(outputs) != step.parts:
        raise LeaseLostError
    return outputs


def _fail(step: Step, error: BearinglifeError) -> None:
    with step.saving() as work:
        end_job(work.connection, step.job_id, "failed", error=error)

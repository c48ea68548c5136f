"""The rows that a job reads, fixed by id when it is accepted, so that it can be repeated."""

from pydantic import BaseModel


class Inputs(BaseModel):
    revision_ids: list[int] = []
    model_ids: list[int] = []
    prediction_ids: list[int] = []
    rerun_of: int | None = None

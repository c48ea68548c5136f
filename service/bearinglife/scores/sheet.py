"""What is stored, and what is still lacking, of some campaigns' fits, evidence and scores."""

from dataclasses import dataclass, field
from typing import NamedTuple

from sqlalchemy import Connection

from bearinglife.db.database import Record
from bearinglife.fits import queries as fits
from bearinglife.jobs.inputs import Inputs
from bearinglife.models import queries as models
from bearinglife.scores import queries as scores


class Cell(NamedTuple):
    """A stored score, or with `reason`, why the model gives no life."""

    id: int
    calculated_l10: float
    ecl: float
    reason: str | None


@dataclass(slots=True)
class Line:
    """One campaign. A model that lacks its supplied prediction is in neither dictionary."""

    fit: Record
    has_evidence: bool
    cells: dict[str, Cell] = field(default_factory=dict)
    # By model: the prediction that its score must rest on, or None for a formula.
    wanted: dict[str, Record | None] = field(default_factory=dict)

    @property
    def has_bounds(self) -> bool:
        return self.fit.l10_50 is not None

    @property
    def is_complete(self) -> bool:
        return self.has_evidence and self.is_scored

    @property
    def is_scored(self) -> bool:
        return self.fit.error is not None or (
            self.has_bounds and len(self.cells) == len(self.wanted)
        )


@dataclass(frozen=True)
class ScoreSheet:
    catalogue: models.Catalogue
    models: list[str]
    lines: list[Line]

    def inputs_of(self, lines: list[Line]) -> Inputs:
        predictions = {row.id for line in lines for row in line.wanted.values() if row}
        return Inputs(
            revision_ids=[line.fit.revision_id for line in lines],
            model_ids=[self.catalogue.ids[key] for key in self.models],
            prediction_ids=sorted(predictions),
        )


def load_sheet(connection: Connection, inputs: Inputs) -> ScoreSheet:
    """In a fixed number of queries, however many campaigns there are."""
    catalogue = models.load_catalogue(connection)
    model_ids = set(inputs.model_ids)
    keys = {model_id: key for key, model_id in catalogue.ids.items() if model_id in model_ids}
    suppliers = {key: catalogue.supplier(key) for key in keys.values()}
    formulas = dict.fromkeys(key for key, supplier in suppliers.items() if supplier is None)
    resting_on: dict[str | None, list[str]] = {}
    for key, supplier in suppliers.items():
        resting_on.setdefault(supplier, []).append(key)

    rows = fits.default_bounds(connection, inputs.revision_ids)
    known = scores.with_evidence(connection, inputs.revision_ids)
    lines = {
        row.campaign_id: Line(row, row.revision_id in known, wanted=dict(formulas)) for row in rows
    }
    for prediction in models.predictions_by_id(connection, inputs.prediction_ids):
        _, campaign_id, model, _, _ = prediction
        for key in resting_on[model]:
            lines[campaign_id].wanted[key] = prediction

    by_fit = {line.fit.fit_id: line for line in lines.values() if line.has_bounds}
    stored = scores.scores_of_fits(connection, by_fit, model_ids)
    for score_id, fit_id, model_id, prediction_id, life, ecl, reason in stored:
        line, key = by_fit[fit_id], keys[model_id]
        wanted = line.wanted.get(key)
        if prediction_id == (None if wanted is None else wanted[0]):
            line.cells[key] = Cell(score_id, life, ecl, reason)
    return ScoreSheet(catalogue, list(keys.values()), list(lines.values()))

"""Reading the models' record on some campaigns, for rankings and forecasts."""

from collections.abc import Mapping

from sqlalchemy import Connection

from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import Step
from bearinglife.models import queries as models
from bearinglife.models.compute.predictions import resolve_model
from bearinglife.rankings.compute.ranking import Candidate
from bearinglife.rankings.compute.record import FitBounds, RankedCampaign
from bearinglife.scores.evidence import Setting
from bearinglife.scores.job import complete, lives_without_fit
from bearinglife.scores.queries import NewScore, StoredEvidence, load_evidence
from bearinglife.scores.sheet import Cell, Line, ScoreSheet, load_sheet

_FAILED = "Its fit failed with an internal error, which is in the workers' log."


def complete_record(
    step: Step, inputs: Inputs
) -> tuple[list[RankedCampaign], dict[str, Candidate]]:
    """As `read_record`, after computing whatever is not stored yet."""
    with step.service.engine.connect() as connection:
        sheet = load_sheet(connection, inputs)
    sheet = complete(step, sheet)
    with step.service.engine.connect() as connection:
        return read_record(connection, sheet)


def read_record(
    connection: Connection, sheet: ScoreSheet
) -> tuple[list[RankedCampaign], dict[str, Candidate]]:
    """The campaigns and the models of a complete sheet."""
    evidence = load_evidence(connection, [line.fit.revision_id for line in sheet.lines])
    unfitted = lives_without_fit(connection, sheet)
    unpredicted = {
        key: f"No prediction of {sheet.catalogue.supplier(key)} is stored for this campaign."
        for key in sheet.models
    }
    campaigns = [
        _campaign(
            line,
            evidence[line.fit.revision_id],
            line.cells or unfitted.get(line.fit.key, {}),
            unpredicted,
        )
        for line in sheet.lines
    ]
    return campaigns, _candidates(connection, sheet)


def _campaign(
    line: Line,
    stored: StoredEvidence,
    scores: Mapping[str, Cell | NewScore],
    unpredicted: dict[str, str],
) -> RankedCampaign:
    fit = line.fit
    lives = {key: score.calculated_l10 for key, score in scores.items() if score.calculated_l10}
    gaps = unpredicted
    if len(lives) < len(scores):
        gaps = gaps | {key: score.reason for key, score in scores.items() if score.reason}
    return RankedCampaign(
        key=fit.key,
        material=fit.material,
        tags=fit.tags,
        details=stored.details,
        tested_on=stored.tested_on,
        running=stored.running,
        setting=stored.setting or Setting(fit.bearing_type),
        fit=FitBounds(fit.l10_50, fit.l10_90, fit.ceiling, fit.expected_ecl, fit.exact)
        if line.has_bounds
        else fit.error or _FAILED,
        evidence=stored.found or _FAILED,
        lives=lives,
        ecl={key: cell.ecl for key, cell in line.cells.items()},
        gaps=gaps,
    )


def _candidates(connection: Connection, sheet: ScoreSheet) -> dict[str, Candidate]:
    catalogue = sheet.catalogue
    fitted_on = models.fitted_on(connection, catalogue.ids.values())
    left_out = models.fitted_on(connection, catalogue.ids.values(), only_left_out=True)
    found = {}
    for key in sheet.models:
        lineage = catalogue.lineage(key)
        formula = resolve_model(key, catalogue.definitions, None).formula
        found[key] = Candidate(
            # A variant of a fitted model has seen the same campaigns.
            fitted_on=frozenset().union(*(fitted_on[catalogue.ids[base]] for base in lineage)),
            left_out=frozenset(left_out[catalogue.ids[key]]),
            optional=len(lineage) == 1 and formula is not None and not formula.narrows_rankings,
        )
    return found

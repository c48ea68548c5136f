"""Default fits, evidence and scores, in batches. They are stored as they come, and never twice."""

import logging
import math
from collections.abc import Iterable, Iterator, Mapping, Sequence

import numpy as np
from pydantic import BaseModel
from sqlalchemy import Connection

from bearinglife.campaigns import queries as campaigns
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import BearinglifeError, MissingInputError
from bearinglife.fits import queries as fits
from bearinglife.fits.compute import prepare_fit_in
from bearinglife.fits.compute.context import FitContext, build_context
from bearinglife.fits.schemas import FitResult
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.lease import LeaseLostError, Step
from bearinglife.jobs.runner import Save, Split
from bearinglife.models import queries as models
from bearinglife.models.compute.predictions import predict_l10
from bearinglife.models.selection import in_unit_of, pin_models
from bearinglife.scores import queries as scores
from bearinglife.scores.evidence import evidence_of, needs_fit, setting_of
from bearinglife.scores.queries import NewEvidence, NewScore
from bearinglife.scores.sheet import Line, ScoreSheet, load_sheet
from bearinglife.stats import LifeEvidence, ecl_scores

log = logging.getLogger(__name__)

# Rough seconds, to cut work into parts of about two seconds.
_PART_SECONDS = 2.0
_SECONDS_PER_DESIGN = 0.05
_SECONDS_PER_FIT = 0.005
_SECONDS_PER_EVIDENCE = 5e-4
_SECONDS_PER_ROW = 1e-5
_SECONDS_PER_SCORE = 1e-4
# Another processor may round the last digits differently.
_SAME_NUMBER = {"rel_tol": 1e-6, "abs_tol": 1e-9}


class ScoringResult(BaseModel):
    campaigns: int


class Scoring:
    """The job that follows every change to campaigns, models or predictions."""

    def start(self, step: Step) -> Save | Split:
        revision_ids = step.job_inputs()["revision_ids"]
        with step.service.engine.connect() as connection:
            # Pinned only now, so that a model stored at the same moment is not missed.
            rows = campaigns.revisions_by_id(connection, revision_ids)
            sheet = load_sheet(connection, pin_models(connection, rows, None))
        parts = plan_parts(sheet)
        if len(parts) > 1:
            return Split([part.model_dump() for part in parts])
        store_lacking(step, sheet)
        return self.finish(step, [])

    def run_part(self, step: Step) -> bytes:
        with step.service.engine.connect() as connection:
            sheet = load_sheet(connection, Inputs.model_validate(step.input))
        store_lacking(step, sheet)
        return b""

    def finish(self, step: Step, outputs: list[bytes]) -> Save:
        result = ScoringResult(campaigns=len(step.job_inputs()["revision_ids"]))
        return lambda _: result


def plan_parts(sheet: ScoreSheet, *, everything: bool = False) -> list[Inputs]:
    """Cut what is lacking into parts. Like designs stay together, as they share their draws."""
    lines = [line for line in sheet.lines if everything or not line.is_complete]
    lines.sort(key=lambda line: (line.fit.failures, line.fit.tested))
    parts: list[list[Line]] = []
    seconds, design = math.inf, None
    for line in lines:
        if seconds > _PART_SECONDS:
            parts.append([])
            seconds, design = 0.0, None
        parts[-1].append(line)
        seconds += _SECONDS_PER_SCORE * len(line.wanted)
        seconds += _SECONDS_PER_EVIDENCE * (everything or not line.has_evidence)
        if everything or line.fit.fit_id is None:
            seconds += _SECONDS_PER_FIT + _SECONDS_PER_ROW * line.fit.observation_rows
            seconds += _SECONDS_PER_DESIGN * (design != (line.fit.failures, line.fit.tested))
            design = (line.fit.failures, line.fit.tested)
    return [sheet.inputs_of(part) for part in parts]


def complete(step: Step, sheet: ScoreSheet) -> ScoreSheet:
    """As `store_lacking`, and return the sheet whole."""
    lacking = [line for line in sheet.lines if not line.is_complete]
    if not lacking:
        return sheet
    store_lacking(step, sheet)
    with step.service.engine.connect() as connection:
        stored = load_sheet(connection, sheet.inputs_of(lacking))
    filled = {line.fit.revision_id: line for line in stored.lines}
    lines = [filled.get(line.fit.revision_id, line) for line in sheet.lines]
    return ScoreSheet(sheet.catalogue, sheet.models, lines)


def store_lacking(step: Step, sheet: ScoreSheet) -> None:
    """Compute and store the fits, evidence and scores that the sheet lacks."""
    lacking = [line for line in sheet.lines if not line.is_complete]
    if not lacking:
        return
    engine = step.service.engine
    unfitted = [line.fit.revision_id for line in lacking if line.fit.fit_id is None]
    unread = [line.fit.revision_id for line in lacking if not line.has_evidence]
    loaded = _Loaded(step, {*unfitted, *unread})
    outcomes = _fit_each(step, loaded, unfitted)
    with engine.begin() as connection:
        fits.add_fits(connection, outcomes)
    evidence = _new_evidence(step, loaded, unread)
    with engine.begin() as connection:
        scores.add_evidence(connection, evidence)
    with engine.begin() as connection:
        fitted = load_sheet(connection, sheet.inputs_of(lacking))
        new = _new_scores(connection, fitted, loaded.campaigns, everything=False)
        scores.add_scores(connection, new)


class _Loaded:
    """Campaigns by revision id. Each one's rows are read once, for its fit and its evidence."""

    def __init__(self, step: Step, revision_ids: Iterable[int]) -> None:
        with step.service.engine.connect() as connection:
            rows = campaigns.revisions_by_id(connection, revision_ids)
            loaded = campaigns.load_campaigns(connection, rows)
        self.campaigns = {row.id: campaign for row, campaign in zip(rows, loaded, strict=True)}
        self._contexts: dict[int, FitContext] = {}

    def context(self, revision_id: int) -> FitContext:
        if revision_id not in self._contexts:
            self._contexts[revision_id] = build_context(
                self.campaigns[revision_id], fits.DEFAULT_FIT
            )
        return self._contexts[revision_id]


def reproduces(step: Step, sheet: ScoreSheet) -> bool:
    """Whether computing every fit, evidence and score afresh gives the stored numbers."""
    loaded = _Loaded(step, [line.fit.revision_id for line in sheet.lines])
    with step.service.engine.connect() as connection:
        stored = scores.load_evidence(connection, loaded.campaigns)
    for fresh_evidence in _new_evidence(step, loaded, list(loaded.campaigns)):
        if not _same_evidence(fresh_evidence.found, stored[fresh_evidence.revision_id].found):
            return False
    lines = {line.fit.fit_id: line for line in sheet.lines if line.has_bounds}
    fitted = [line.fit.revision_id for line in lines.values()]
    outcomes = _fit_each(step, loaded, fitted)
    keys = {model_id: key for key, model_id in sheet.catalogue.ids.items()}
    pairs = []
    for line in lines.values():
        if not isinstance(fit := outcomes.get(line.fit.revision_id), FitResult):
            return False
        [fresh] = fits.scoring_values([fit])
        pairs += [(fresh[name], getattr(line.fit, name)) for name in fits.ECL_BOUNDS]
    with step.service.engine.connect() as connection:
        for score in _new_scores(connection, sheet, loaded.campaigns, everything=True):
            cell = lines[score.fit_id].cells[keys[score.model_id]]
            pairs += [(score.calculated_l10, cell.calculated_l10), (score.ecl, cell.ecl)]
    return all(same_number(fresh, stored) for fresh, stored in pairs)


def same_number(first: float | None, second: float | None) -> bool:
    if first is None or second is None:
        return first is second
    return math.isclose(first, second, **_SAME_NUMBER)


def _same_evidence(first: LifeEvidence | str, second: LifeEvidence | str | None) -> bool:
    if isinstance(first, LifeEvidence) and isinstance(second, LifeEvidence):
        alike = first.values.shape == second.values.shape
        return alike and np.allclose(first.values, second.values, rtol=1e-6, atol=1e-4)
    return isinstance(first, str) and isinstance(second, str)


def default_fits(step: Step, revision_ids: list[int]) -> dict[int, FitResult | BearinglifeError]:
    return _fit_each(step, _Loaded(step, revision_ids), revision_ids)


def _new_evidence(step: Step, loaded: _Loaded, revision_ids: list[int]) -> list[NewEvidence]:
    """The default fits must have been stored."""
    summaries = [each for each in revision_ids if needs_fit(loaded.campaigns[each])]
    with step.service.engine.connect() as connection:
        rows = fits.find_fits(connection, summaries) if summaries else []
    results = {row.revision_id: row.result and FitResult.model_validate(row.result) for row in rows}
    new = []
    for revision_id in revision_ids:
        campaign = loaded.campaigns[revision_id]
        if needs_fit(campaign) and revision_id not in results:
            # Its fit failed with an internal error, so both are tried again later.
            continue
        step.poll()
        try:
            found = evidence_of(loaded.context(revision_id), results.get(revision_id))
            new.append(NewEvidence(revision_id, setting_of(campaign), found))
        except BearinglifeError as error:
            new.append(NewEvidence(revision_id, setting_of(campaign), str(error.message)))
        except Exception:
            log.exception("The evidence of %s failed.", campaign.key)
    return new


def _fit_each(
    step: Step, loaded: _Loaded, revision_ids: Iterable[int]
) -> dict[int, FitResult | BearinglifeError]:
    outcomes: dict[int, FitResult | BearinglifeError] = {}
    for revision_id in revision_ids:
        try:
            step.poll()
            outcomes[revision_id] = prepare_fit_in(loaded.context(revision_id)).run()
        except BearinglifeError as error:
            outcomes[revision_id] = error
        except LeaseLostError:
            raise
        except Exception:
            # One campaign must not fail the others. Nothing is stored, so it is tried again.
            log.exception("The default fit of %s failed.", loaded.campaigns[revision_id].key)
    return outcomes


def lives_without_fit(connection: Connection, sheet: ScoreSheet) -> dict[str, dict[str, NewScore]]:
    """By campaign and model. A campaign without a fit has no scores to read its lives from."""
    lines = [line for line in sheet.lines if not line.has_bounds]
    keys = {model_id: key for key, model_id in sheet.catalogue.ids.items()}
    found: dict[str, dict[str, NewScore]] = {}
    for line, score in _predict_all(connection, sheet, lines, {}, everything=True):
        found.setdefault(line.fit.key, {})[keys[score.model_id]] = score
    return found


def _new_scores(
    connection: Connection, sheet: ScoreSheet, loaded: Mapping[int, Campaign], *, everything: bool
) -> list[NewScore]:
    lines = [line for line in sheet.lines if line.has_bounds and (everything or not line.is_scored)]
    predicted = _predict_all(connection, sheet, lines, loaded, everything=everything)
    with_life = [(line, score) for line, score in predicted if score.reason is None]
    return [score for _, score in predicted if score.reason] + _with_ecl(with_life)


def _predict_all(
    connection: Connection,
    sheet: ScoreSheet,
    lines: Sequence[Line],
    loaded: Mapping[int, Campaign],
    *,
    everything: bool,
) -> list[tuple[Line, NewScore]]:
    """`loaded` holds, by revision id, any campaigns that need not be read again."""
    if not lines:
        return []
    known = dict(loaded)
    if unknown := {line.fit.revision_id for line in lines} - set(known):
        rows = campaigns.revisions_by_id(connection, unknown)
        known |= {row.id: campaigns.as_campaign(row) for row in rows}
    exponents = models.left_out_exponents(connection, [line.fit.campaign_id for line in lines])
    return [
        (line, score)
        for line in lines
        for score in _predict(sheet, line, known[line.fit.revision_id], exponents, everything)
    ]


def _predict(
    sheet: ScoreSheet,
    line: Line,
    campaign: Campaign,
    left_out_exponents: dict[tuple[int, int], float | None],
    everything: bool,
) -> Iterator[NewScore]:
    fit_id, campaign_id = line.fit.fit_id, line.fit.campaign_id
    for key, prediction in line.wanted.items():
        if key in line.cells and not everything:
            continue
        model_id = sheet.catalogue.ids[key]
        left_out = (campaign_id, model_id) in left_out_exponents
        exponent = left_out_exponents.get((campaign_id, model_id))
        identity = (fit_id, model_id, prediction.id if prediction else None, left_out)
        try:
            if left_out and exponent is None:
                raise MissingInputError("Without this campaign, none is left to calibrate on.")
            if prediction:
                campaign.predicted_l10[prediction.model] = in_unit_of(campaign, prediction)
            life = predict_l10(key, campaign, sheet.catalogue.definitions, exponent=exponent)
        except BearinglifeError as error:
            yield NewScore(*identity, reason=str(error.message))
        else:
            yield NewScore(*identity, calculated_l10=life)


def _with_ecl(predicted: Sequence[tuple[Line, NewScore]]) -> list[NewScore]:
    bounds = {name: [getattr(line.fit, name) for line, _ in predicted] for name in fits.ECL_BOUNDS}
    lives = np.array([score.calculated_l10 for _, score in predicted], dtype=float)
    numbers = np.column_stack(ecl_scores(lives, **bounds)).tolist()
    return [
        score._replace(ecl=ecl, p1=p1, p2=p2)
        for (_, score), (ecl, p1, p2) in zip(predicted, numbers, strict=True)
    ]

"""The rows that a job reads, fixed by id when it is accepted, so that it can be repeated."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress

from sqlalchemy import Connection

from bearinglife.campaigns import queries as campaigns
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.campaigns.schemas.filters import CampaignFilter
from bearinglife.db.database import Record
from bearinglife.errors import InputError, MissingInputError, Option, Phrase
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lifemodels import convert_life
from bearinglife.models import queries as models
from bearinglife.schemas.common import excess_of_runs, refusal
from bearinglife.wording import listed


def pin_selection(
    connection: Connection,
    selection: CampaignFilter,
    model_keys: Sequence[str] | None,
    models_field: str = "models",
) -> Inputs:
    """The selected campaigns as they are now, with these models; None stands for all models."""
    if selection.campaigns:
        named = campaigns.current_revisions(connection, selection.campaigns)
        campaigns.require_known("filter.campaigns", selection.campaigns, named)
        if archived := sorted(key for key, row in named.items() if row.archived):
            raise InputError(
                Phrase("{}: {} is archived.", Option("filter.campaigns"), listed(archived))
            )
    rows = campaigns.select_current(connection, selection)
    if not rows:
        raise InputError(Phrase("{filter}: no stored campaign matches it."), code="no_campaigns")
    return pin_models(connection, rows, model_keys, models_field)


def require_affordable(connection: Connection, inputs: Inputs, runs: int | None) -> None:
    """For analyses that simulate every failure of their campaigns in each run."""
    rows = campaigns.revisions_by_id(connection, inputs.revision_ids) if runs else []
    if problem := excess_of_runs(runs or 0, sum(row.failures for row in rows if not row.summary)):
        raise refusal([problem])


def pin_models(
    connection: Connection,
    revisions: Sequence[Record],
    model_keys: Sequence[str] | None,
    models_field: str = "models",
) -> Inputs:
    catalogue = models.load_catalogue(connection)
    keys = list(catalogue.ids) if model_keys is None else model_keys
    catalogue.require(models_field, keys)
    suppliers = {catalogue.ids[root] for key in keys if (root := catalogue.supplier(key))}
    campaign_ids = [row.campaign_id for row in revisions]
    return Inputs(
        revision_ids=[row.id for row in revisions],
        model_ids=sorted({catalogue.ids[key] for key in keys}),
        prediction_ids=models.newest_prediction_ids(connection, campaign_ids, suppliers),
    )


def load_campaigns(connection: Connection, inputs: Inputs) -> list[Campaign]:
    """With observations and the pinned predictions, in key order."""
    rows = campaigns.revisions_by_id(connection, inputs.revision_ids)
    loaded = campaigns.load_campaigns(connection, rows)
    attach_predictions(rows, loaded, models.predictions_by_id(connection, inputs.prediction_ids))
    return loaded


def attach_predictions(
    rows: Sequence[Record], loaded: Sequence[Campaign], predictions: Iterable[Record]
) -> None:
    """Fill `predicted_l10` with those predictions that convert to each campaign's unit."""
    by_campaign = defaultdict(list)
    for prediction in predictions:
        by_campaign[prediction.campaign_id].append(prediction)
    for row, campaign in zip(rows, loaded, strict=True):
        campaign.predicted_l10 = {}
        for prediction in sorted(by_campaign[row.campaign_id], key=lambda found: found.model):
            with suppress(MissingInputError):
                campaign.predicted_l10[prediction.model] = in_unit_of(campaign, prediction)


def in_unit_of(campaign: Campaign, prediction: Record) -> float:
    speed = campaign.conditions.speed_rpm
    return convert_life(prediction.l10, prediction.life_unit, campaign.life_unit, speed)


def with_predictions(
    work: UnitOfWork, rows: Sequence[Record], *, observations: bool = True
) -> list[Campaign]:
    loaded = (
        campaigns.load_campaigns(work.connection, rows)
        if observations
        else [campaigns.as_campaign(row) for row in rows]
    )
    newest = models.newest_predictions(work.connection, [row.campaign_id for row in rows])
    attach_predictions(rows, loaded, newest)
    return loaded

"""Supplied predictions: append-only, and the newest counts."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.db.database import Record
from bearinglife.errors import InputError, Phrase
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lifemodels import LifeUnit
from bearinglife.models import queries as models
from bearinglife.models.built_in import make_room, require_room, steps_aside
from bearinglife.wording import counted, listed


class Prediction(NamedTuple):
    campaign: str
    model: str
    l10: float
    life_unit: LifeUnit
    replaces: bool = False


def own_predictions(campaign: Campaign) -> list[Prediction]:
    lives = campaign.predicted_l10.items()
    return [Prediction(campaign.key, model, l10, campaign.life_unit) for model, l10 in lives]


def changed_predictions(
    work: UnitOfWork, given: Iterable[Prediction], stored: Mapping[str, Record]
) -> list[Prediction]:
    """Those that differ from the newest stored, after checking that they can be stored."""
    unique: dict[tuple[str, str], Prediction] = {}
    for prediction in given:
        if unique.setdefault((prediction.campaign, prediction.model), prediction) != prediction:
            message = "{predictions}: {} has two lives for {}."
            raise InputError(Phrase(message, prediction.model, prediction.campaign))
    if not unique:
        return []
    catalogue = models.load_catalogue(work.connection)
    definitions = catalogue.definitions
    named = sorted({model for _, model in unique} & set(definitions))
    taken = [key for key in named if definitions[key].kind != "supplied"]
    if calculated := [key for key in taken if not steps_aside(definitions[key])]:
        message = (
            "{predicted_l10}: {} is calculated here, so it takes no supplied predictions. "
            "Use another model key."
        )
        raise InputError(Phrase(message, listed(calculated)))
    require_room(work.connection, catalogue, taken)
    keys = {row.campaign_id: key for key, row in stored.items()}
    newest = {
        (keys[row.campaign_id], row.model): (row.l10, row.life_unit)
        for row in models.newest_predictions(work.connection, keys)
    }
    return [
        prediction._replace(replaces=pair in newest)
        for pair, prediction in unique.items()
        if newest.get(pair) != (prediction.l10, prediction.life_unit)
    ]


def store_predictions(
    work: UnitOfWork, new: Sequence[Prediction], stored: Mapping[str, Record]
) -> None:
    """Models that do not exist yet are created. `stored` holds the campaigns, locked."""
    if not new:
        return
    counts = Counter(prediction.model for prediction in new)
    make_room(work, counts)
    created = models.add_supplied_models(work.connection, counts, work.author)
    ids = models.load_catalogue(work.connection).ids
    rows = [
        (stored[row.campaign].campaign_id, ids[row.model], row.l10, row.life_unit) for row in new
    ]
    models.add_predictions(work.connection, rows, work.author)
    work.record_each(
        [("model.create", key, "supplied") for key in created]
        + [("model.predict", key, counted(count, "prediction")) for key, count in counts.items()]
    )

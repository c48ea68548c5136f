"""Life models, the campaigns they were fitted on, and supplied predictions."""

from collections import defaultdict
from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import chain, count
from typing import Any

from sqlalchemy import BigInteger, Connection, Select, any_, bindparam, func, select
from sqlalchemy.dialects.postgresql import ARRAY, distinct_on, insert

from bearinglife.campaigns.tables import campaigns
from bearinglife.db.database import Record, among, copy_rows, lock
from bearinglife.errors import ConflictError, InputError, Option, Phrase
from bearinglife.models.compute.formula import Formula
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.models.schemas.model import ModelDefinition
from bearinglife.models.tables import calibrations, models, predictions
from bearinglife.wording import listed

MAX_BASES = 20

_PREDICTIONS = select(
    *predictions.c["id", "campaign_id"],
    models.c.key.label("model"),
    *predictions.c["l10", "life_unit"],
).join(models)
# Built once, since every reading of a campaign needs it.
_NEWEST_PREDICTIONS = (
    _PREDICTIONS.where(
        predictions.c.campaign_id == any_(bindparam("campaign_ids", type_=ARRAY(BigInteger)))
    )
    .ext(distinct_on(predictions.c.campaign_id, predictions.c.model_id))
    .order_by(predictions.c.campaign_id, predictions.c.model_id, predictions.c.id.desc())
)


@dataclass(frozen=True)
class Catalogue:
    """All stored models by key. The definitions leave out `fitted_on`, which can be long."""

    ids: dict[str, int]
    definitions: dict[str, ModelDefinition]

    def lineage(self, key: str) -> list[str]:
        """The model, its base, the base of that, and so on."""
        base = self.definitions[key].base
        return [key] if base is None else [key, *self.lineage(base)]

    def supplier(self, key: str) -> str | None:
        """The supplied model whose predictions this model rests on, if any."""
        root = self.lineage(key)[-1]
        return root if self.definitions[root].kind == "supplied" else None

    def require(self, field: str, keys: Iterable[str]) -> None:
        if unknown := sorted(set(keys) - set(self.ids)):
            known = listed(list(self.ids), most=20)
            raise InputError(
                Phrase(
                    "{}: there is no model {}. Known: {}.",
                    Option(field),
                    listed(unknown, "or"),
                    known,
                )
            )

    def require_base(self, field: str, key: str) -> None:
        self.require(field, [key])
        if len(self.lineage(key)) > MAX_BASES:
            raise InputError(
                Phrase("{}: a model can rest on at most {} others.", Option(field), MAX_BASES)
            )


def load_catalogue(connection: Connection) -> Catalogue:
    query = select(models.c.id, models.c.key, models.c.definition).order_by(models.c.key)
    rows = connection.execute(query).all()
    return Catalogue(
        ids={row.key: row.id for row in rows},
        definitions={row.key: ModelDefinition.model_validate(row.definition) for row in rows},
    )


def add_model(
    connection: Connection, definition: ModelDefinition, author: str, analysis_id: int | None = None
) -> int:
    model_id = _add_if_new(connection, definition, author, analysis_id)
    if model_id is None:
        message = (
            "{key}: the model {} exists. A definition never changes, so a changed model needs a "
            "new key."
        )
        raise ConflictError(Phrase(message, definition.key), code="key_in_use")
    return model_id


def add_built_in_models(connection: Connection) -> None:
    """Those that are not stored yet, each under its usual key unless the lab has used that."""
    stored = load_catalogue(connection).definitions
    present = {model.formula or key for key, model in stored.items() if model.kind == "formula"}
    for formula in FORMULAS.values():
        if formula.key not in present:
            _add_if_new(connection, formula.definition(free_key(formula, stored)), "bearinglife")


def free_key(formula: Formula, taken: Container[str]) -> str:
    other = f"{formula.key}-built-in"
    keys = chain([formula.key, other], (f"{other}-{number}" for number in count(2)))
    return next(key for key in keys if key not in taken)


def add_supplied_models(connection: Connection, keys: Iterable[str], author: str) -> list[str]:
    """Create those that are new, and return their keys."""
    new = sorted(set(keys) - set(connection.scalars(select(models.c.key))))
    if new:
        # Two imports that bring the same new models must not each wait for the other's.
        lock(connection, "new_models")
    return [key for key in new if _add_if_new(connection, ModelDefinition(key=key), author)]


def _add_if_new(
    connection: Connection, definition: ModelDefinition, author: str, analysis_id: int | None = None
) -> int | None:
    statement = insert(models).values(
        key=definition.key,
        kind=definition.kind,
        definition=stored_form(definition),
        analysis_id=analysis_id,
        author=author,
    )
    added: int | None = connection.scalar(statement.on_conflict_do_nothing().returning(models.c.id))
    return added


def stored_form(definition: ModelDefinition) -> dict[str, Any]:
    return definition.model_dump(exclude={"fitted_on"}, exclude_none=True)


def add_calibrations(
    connection: Connection,
    model_id: int,
    campaign_ids: Iterable[int],
    left_out_exponents: Mapping[int, float | None] | None = None,
) -> None:
    rows = [
        {
            "model_id": model_id,
            "campaign_id": campaign_id,
            "left_out": left_out_exponents is not None,
            "left_out_exponent": left_out_exponents[campaign_id] if left_out_exponents else None,
        }
        for campaign_id in sorted(campaign_ids)
    ]
    if rows:
        connection.execute(insert(calibrations).on_conflict_do_nothing(), rows)


def fitted_on(
    connection: Connection, model_ids: Iterable[int], *, only_left_out: bool = False
) -> dict[int, list[str]]:
    """The campaigns' keys, by model id."""
    query = (
        select(calibrations.c.model_id, func.array_agg(campaigns.c.key))
        .join(campaigns)
        .where(among(calibrations.c.model_id, model_ids))
        .group_by(calibrations.c.model_id)
    )
    if only_left_out:
        query = query.where(calibrations.c.left_out)
    return defaultdict(list, {model: sorted(keys) for model, keys in connection.execute(query)})


def left_out_exponents(
    connection: Connection, campaign_ids: Iterable[int]
) -> dict[tuple[int, int], float | None]:
    """By campaign id and model id; None where no other campaign was left to calibrate on."""
    query = select(calibrations).where(
        calibrations.c.left_out, among(calibrations.c.campaign_id, campaign_ids)
    )
    rows = connection.execute(query)
    return {(row.campaign_id, row.model_id): row.left_out_exponent for row in rows}


def _newest(campaign_ids: Iterable[int]) -> Select[int]:
    return (
        select(func.max(predictions.c.id))
        .where(among(predictions.c.campaign_id, campaign_ids))
        .group_by(predictions.c.campaign_id, predictions.c.model_id)
    )


def newest_prediction_ids(
    connection: Connection, campaign_ids: Iterable[int], model_ids: Iterable[int]
) -> list[int]:
    query = _newest(campaign_ids).where(among(predictions.c.model_id, model_ids))
    return sorted(connection.scalars(query).all())


def newest_predictions(connection: Connection, campaign_ids: Iterable[int]) -> list[Record]:
    return list(connection.execute(_NEWEST_PREDICTIONS, {"campaign_ids": list(campaign_ids)}))


def predictions_by_id(connection: Connection, prediction_ids: Iterable[int]) -> list[Record]:
    query = _PREDICTIONS.where(among(predictions.c.id, prediction_ids))
    return list(connection.execute(query).all())


def add_predictions(
    connection: Connection, rows: Sequence[tuple[int, int, float, str]], author: str
) -> None:
    """Each row holds a campaign id, a model id, an L10 and its unit."""
    columns = ["campaign_id", "model_id", "l10", "life_unit", "author"]
    if rows:
        copy_rows(connection, predictions, columns, ((*row, author) for row in rows))

"""A key that a lab wants for a model of its own is the lab's: a new built-in one steps aside."""

from collections.abc import Iterable

from sqlalchemy import Connection, Text, cast, func, or_, select, update
from sqlalchemy.dialects.postgresql import JSONB

from bearinglife.campaigns.tables import campaigns, revisions
from bearinglife.db.database import lock
from bearinglife.errors import ConflictError
from bearinglife.jobs.tables import jobs
from bearinglife.jobs.work import UnitOfWork
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.models.queries import Catalogue, free_key, load_catalogue, stored_form
from bearinglife.models.schemas.model import ModelDefinition
from bearinglife.models.tables import models

# Nobody keeps or cites the results of these kinds of job.
_PASSING_JOBS = ("scoring", "calculator")


def steps_aside(model: ModelDefinition) -> bool:
    return model.kind == "formula" and not FORMULAS[model.formula or model.key].keeps_key


def require_room(connection: Connection, catalogue: Catalogue, keys: Iterable[str]) -> None:
    """Refuse a built-in model's key if something stored would then name another model."""
    for key in _held_by_built_ins(catalogue, keys):
        if user := _named_by(connection, catalogue, key):
            raise ConflictError(
                f"{key} is the key of a built-in model, which {user} already names. "
                "Give your own model another key.",
                code="key_in_use",
            )


def make_room(work: UnitOfWork, keys: Iterable[str]) -> None:
    """Move to other keys the built-in models that hold any of these."""
    connection = work.connection
    if not (wanted := _held_by_built_ins(load_catalogue(connection), keys)):
        return
    lock(connection, "new_models")
    catalogue = load_catalogue(connection)
    require_room(connection, catalogue, wanted)
    for key in _held_by_built_ins(catalogue, wanted):
        formula = FORMULAS[catalogue.definitions[key].formula or key]
        moved = formula.definition(free_key(formula, {*catalogue.ids, *wanted}))
        changes = {"key": moved.key, "definition": stored_form(moved)}
        connection.execute(update(models).where(models.c.key == key).values(changes))
        work.record("model.rename", key, f"the built-in model is now {moved.key}")


def _held_by_built_ins(catalogue: Catalogue, keys: Iterable[str]) -> list[str]:
    stored = catalogue.definitions
    return sorted(key for key in set(keys) if key in stored and steps_aside(stored[key]))


def _named_by(connection: Connection, catalogue: Catalogue, key: str) -> str | None:
    for model in catalogue.definitions.values():
        if model.base == key:
            return f"the variant {model.key}"
    requiring = revisions.c.details.contains({"requirement": {"model": key}})
    if campaign := connection.scalar(
        select(campaigns.c.key).join(revisions).where(requiring).limit(1)
    ):
        return f"the requirement of campaign {campaign}"
    # A default ranking reads every model, but only those under `models` took part in it.
    shown = func.coalesce(jobs.c.result["models"], jobs.c.result)
    quoted = f'"{key}"'
    naming = select(jobs.c.id, jobs.c.kind).where(
        jobs.c.kind.not_in(_PASSING_JOBS),
        jobs.c.state.not_in(("failed", "cancelled")),
        cast(jobs.c.inputs, JSONB).contains({"model_ids": [catalogue.ids[key]]}),
        or_(
            jobs.c.state != "succeeded",
            cast(jobs.c.request, Text).contains(quoted, autoescape=True),
            cast(shown, Text).contains(quoted, autoescape=True),
        ),
    )
    job = connection.execute(naming.limit(1)).first()
    return job and f"a {job.kind.replace('_', ' ')} (job {job.id})"

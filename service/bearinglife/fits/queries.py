"""Stored fits: one for each revision, set of options and engine version."""

from collections.abc import Iterable, Mapping
from typing import Any

from sqlalchemy import Connection, Integer, Select, and_, bindparam, func, or_, select
from sqlalchemy.dialects.postgresql import distinct_on

from bearinglife import ENGINE_VERSION
from bearinglife.campaigns.queries import ALL_REVISIONS, IS_CURRENT
from bearinglife.campaigns.tables import campaigns, revisions
from bearinglife.db.database import Record, among, copy_new_rows, digest, to_json
from bearinglife.errors import BearinglifeError
from bearinglife.fits.schemas import FitRequest, FitResult, RefusedFit, StoredFit
from bearinglife.fits.tables import fits
from bearinglife.schemas.common import stored_parts
from bearinglife.stats import ecl_ceiling

DEFAULT_FIT = FitRequest()
ECL_BOUNDS = ("l10_10", "l10_50", "shape_50", "shape_90")
SCORING_COLUMNS = (*ECL_BOUNDS, "l10_90", "exact", "expected_ecl", "ceiling", "best_l10")
IS_STALE = or_(~IS_CURRENT, fits.c.engine_version != ENGINE_VERSION)
_COLUMNS = [column.name for column in fits.c if column.name not in ("id", "created_at")]


def _options(request: FitRequest) -> dict[str, Any]:
    # Without the defaults, so that a new option leaves the identity of stored fits alone.
    return dict(sorted(request.model_dump(exclude_defaults=True).items()))


def _made_with(request: FitRequest) -> Any:
    return and_(
        fits.c.options_digest == digest(_options(request)), fits.c.engine_version == ENGINE_VERSION
    )


# After an upgrade, pages show the default fit of the earlier engine until there is a new one.
_IS_DEFAULT = fits.c.options_digest == digest(_options(DEFAULT_FIT))
_IS_OF_OTHER_ENGINE = fits.c.engine_version != ENGINE_VERSION
_BEST_FIRST = (_IS_OF_OTHER_ENGINE, fits.c.id.desc())


def select_fits() -> Select[*tuple[Any, ...]]:
    return select(fits, campaigns.c.key, revisions.c.revision, IS_STALE.label("stale")).select_from(
        ALL_REVISIONS.join(fits, fits.c.revision_id == revisions.c.id)
    )


def find_fits(
    connection: Connection, revision_ids: Iterable[int], request: FitRequest = DEFAULT_FIT
) -> list[Record]:
    query = select_fits().where(among(fits.c.revision_id, revision_ids), _made_with(request))
    return list(connection.execute(query.order_by(campaigns.c.key)))


# Built once, since every campaign's page needs it.
_DEFAULT_FIT_OF = (
    select_fits()
    .where(
        campaigns.c.key == bindparam("key"),
        revisions.c.revision
        == func.coalesce(bindparam("number", type_=Integer), campaigns.c.revision),
        _IS_DEFAULT,
    )
    .order_by(*_BEST_FIRST)
    .limit(1)
)


def find_default_fit(connection: Connection, key: str, revision: int | None) -> Record | None:
    return connection.execute(_DEFAULT_FIT_OF, {"key": key, "number": revision}).first()


def fit_view(row: Record) -> StoredFit | RefusedFit:
    record = {name: getattr(row, name) for name in ("id", "revision", "stale", "options")}
    record["created_at"] = row.created_at
    if row.result is not None:
        return StoredFit.model_validate(row.result | record)
    return RefusedFit(
        campaign=row.key,
        method=row.options.get("method", DEFAULT_FIT.method),
        error=row.error,
        error_code=row.error_code,
        message_parts=row.message_parts,
        engine_version=row.engine_version,
        **record,
    )


def default_bounds(connection: Connection, revision_ids: Iterable[int]) -> list[Record]:
    """What scoring needs of each revision and its default fit; `fit_id` is null without one."""
    query = (
        select(
            campaigns.c.key,
            revisions.c.id.label("revision_id"),
            *revisions.c["campaign_id", "bearing_type", "material", "tags"],
            *revisions.c["tested", "failures", "observation_rows"],
            fits.c.id.label("fit_id"),
            *fits.c["error", *SCORING_COLUMNS],
        )
        .select_from(ALL_REVISIONS)
        .outerjoin(fits, and_(fits.c.revision_id == revisions.c.id, _made_with(DEFAULT_FIT)))
        .where(among(revisions.c.id, revision_ids))
        .order_by(campaigns.c.key)
    )
    return list(connection.execute(query).all())


def shown_bounds(connection: Connection, revision_ids: Iterable[int]) -> list[Record]:
    """What lists show of each revision's default fit, which is `stale` if its engine is old."""
    query = (
        select(
            campaigns.c.key, *fits.c["error", *SCORING_COLUMNS], _IS_OF_OTHER_ENGINE.label("stale")
        )
        .select_from(ALL_REVISIONS)
        .outerjoin(fits, and_(fits.c.revision_id == revisions.c.id, _IS_DEFAULT))
        .where(among(revisions.c.id, revision_ids))
        .ext(distinct_on(revisions.c.id))
        .order_by(revisions.c.id, *_BEST_FIRST)
    )
    return list(connection.execute(query).all())


def add_fits(
    connection: Connection,
    outcomes: Mapping[int, FitResult | BearinglifeError],
    request: FitRequest = DEFAULT_FIT,
) -> None:
    """Store results and refusals by revision id, but for those that are stored already."""
    if not outcomes:
        return
    options = _options(request)
    shared = {
        "options": to_json(options),
        "options_digest": digest(options),
        "engine_version": ENGINE_VERSION,
    }
    rows: dict[int, dict[str, Any]] = {}
    for revision_id, outcome in sorted(outcomes.items()):
        rows[revision_id] = shared | (
            {"result": outcome.model_dump_json()}
            if isinstance(outcome, FitResult)
            else _refusal_values(outcome)
        )
        rows[revision_id]["revision_id"] = revision_id
    if not options:
        results = {key: fit for key, fit in outcomes.items() if isinstance(fit, FitResult)}
        for revision_id, values in zip(results, scoring_values(results.values()), strict=True):
            rows[revision_id] |= values
    listed = ([row.get(name) for name in _COLUMNS] for row in rows.values())
    copy_new_rows(connection, fits, _COLUMNS, listed)


def _refusal_values(error: BearinglifeError) -> dict[str, Any]:
    parts = stored_parts(error.message)
    return {
        "error": str(error.message),
        "error_code": error.code,
        "message_parts": to_json(parts) if parts else None,
    }


def scoring_values(results: Iterable[FitResult]) -> list[dict[str, Any]]:
    rows: list[dict[str, Any]] = [
        {f"l10_{level}": fit.l10[level] for level in ("10", "50", "90")}
        | {f"shape_{level}": fit.shape[level] for level in ("50", "90")}
        | {"exact": fit.exact, "expected_ecl": fit.expected_ecl}
        for fit in results
    ]
    tops, best_lives = ecl_ceiling(**{name: [row[name] for row in rows] for name in ECL_BOUNDS})
    return [
        row | {"ceiling": top, "best_l10": best if top else None}
        for row, top, best in zip(rows, tops.tolist(), best_lives.tolist(), strict=True)
    ]

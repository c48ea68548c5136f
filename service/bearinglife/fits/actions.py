"""A campaign's fits and scores."""

from bearinglife.analyses.inputs import Inputs
from bearinglife.calculations.fit import check_fit_request
from bearinglife.errors import NotFoundError
from bearinglife.jobs.work import Work
from bearinglife.operations.jobs import submit
from bearinglife.schemas.common import Page, PageQuery
from bearinglife.schemas.fit import FitRequest
from bearinglife.schemas.job import Job, RefusedFit, StoredFit
from bearinglife.schemas.ranking import CampaignScoreQuery, Score
from bearinglife.store import fits, scores, tables
from bearinglife.store.campaigns import find_revision
from bearinglife.store.paging import page


def submit_fit(work: Work, key: str, request: FitRequest) -> Job:
    revision = find_revision(work.connection, key)
    check_fit_request(request, revision.failures)
    inputs = Inputs(revision_ids=[revision.id])
    return submit(work, "fit", request.model_dump(mode="json"), inputs, key)


def list_fits(work: Work, key: str, query: PageQuery) -> Page[StoredFit | RefusedFit]:
    """Newest first."""
    campaign_id = find_revision(work.connection, key).campaign_id
    selection = fits.select_fits().where(tables.campaigns.c.id == campaign_id)
    return page(work.connection, selection, tables.fits.c.id, query, fits.fit_view, descending=True)


def get_fit(work: Work, key: str, fit_id: int) -> StoredFit | RefusedFit:
    query = fits.select_fits().where(tables.campaigns.c.key == key, tables.fits.c.id == fit_id)
    row = work.connection.execute(query).first()
    if row is None:
        raise NotFoundError(f"The campaign {key} has no fit {fit_id}.")
    return fits.fit_view(row)


def default_fit(work: Work, key: str, revision: int | None = None) -> StoredFit | RefusedFit | None:
    """None until a worker has made it."""
    rows = fits.find_fits(work.connection, [find_revision(work.connection, key, revision).id])
    return fits.fit_view(rows[0]) if rows else None


def list_scores(work: Work, key: str, query: CampaignScoreQuery) -> Page[Score]:
    campaign_id = find_revision(work.connection, key).campaign_id
    selection = scores.select_scores().where(tables.campaigns.c.id == campaign_id)
    if not query.history:
        selection = selection.where(scores.is_newest([campaign_id]))
    if query.model:
        selection = selection.where(tables.models.c.key == query.model)
    return page(work.connection, selection, tables.scores.c.id, query, Score.model_validate)

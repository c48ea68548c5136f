"""A campaign's fits and scores."""

from bearinglife.campaigns import tables as campaign_tables
from bearinglife.campaigns.queries import find_revision
from bearinglife.db.paging import page
from bearinglife.errors import NotFoundError
from bearinglife.fits import queries as fits
from bearinglife.fits import tables
from bearinglife.fits.compute import check_fit_request
from bearinglife.fits.schemas import FitRequest, RefusedFit, StoredFit
from bearinglife.jobs.actions import submit
from bearinglife.jobs.inputs import Inputs
from bearinglife.jobs.schemas import Job
from bearinglife.jobs.work import UnitOfWork
from bearinglife.schemas.common import Page, PageQuery


def submit_fit(work: UnitOfWork, key: str, request: FitRequest) -> Job:
    revision = find_revision(work.connection, key)
    check_fit_request(request, revision.failures)
    inputs = Inputs(revision_ids=[revision.id])
    return submit(work, "fit", request.model_dump(mode="json"), inputs, key)


def list_fits(work: UnitOfWork, key: str, query: PageQuery) -> Page[StoredFit | RefusedFit]:
    """Newest first."""
    campaign_id = find_revision(work.connection, key).campaign_id
    selection = fits.select_fits().where(campaign_tables.campaigns.c.id == campaign_id)
    return page(work.connection, selection, tables.fits.c.id, query, fits.fit_view, descending=True)


def get_fit(work: UnitOfWork, key: str, fit_id: int) -> StoredFit | RefusedFit:
    query = fits.select_fits().where(
        campaign_tables.campaigns.c.key == key, tables.fits.c.id == fit_id
    )
    row = work.connection.execute(query).first()
    if row is None:
        raise NotFoundError(f"The campaign {key} has no fit {fit_id}.")
    return fits.fit_view(row)


def default_fit(
    work: UnitOfWork, key: str, revision: int | None = None
) -> StoredFit | RefusedFit | None:
    """None until a worker has made it. Until then, an earlier engine's serves, marked stale."""
    if row := fits.find_default_fit(work.connection, key, revision):
        return fits.fit_view(row)
    # An unknown campaign or revision is an error.
    find_revision(work.connection, key, revision)
    return None

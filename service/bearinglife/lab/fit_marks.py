"""The marks of a stored fit's plot, found without reading a large campaign."""

from bearinglife.campaigns.queries import find_revision
from bearinglife.fits.compute.marks import MOST_ROWS_READ, marks_of
from bearinglife.fits.schemas import FitRequest, PlotMarks, StoredFit
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lab.campaigns import load_campaign


def stored_marks(work: UnitOfWork, fit: StoredFit) -> PlotMarks | None:
    """None for a summary."""
    if fit.marks is not None:
        return fit.marks
    if find_revision(work.connection, fit.campaign, fit.revision).observation_rows > MOST_ROWS_READ:
        # Engine 1 kept no marks, so its plot shows only the line and the band.
        return PlotMarks(shortest=0, longest=0, failures=[], suspensions=[])
    campaign = load_campaign(work, fit.campaign, fit.revision)
    return marks_of(campaign, FitRequest.model_validate(fit.options), fit)

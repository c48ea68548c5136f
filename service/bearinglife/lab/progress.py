"""Recording a running test's progress, as a new revision."""

from typing import Any

from bearinglife.campaigns.failure_modes import listed_spelling, mode_names
from bearinglife.campaigns.queries import find_revision
from bearinglife.campaigns.schemas.revision import StoredCampaign
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lab.campaigns import Expected, revise_campaign
from bearinglife.verdicts.compute.progress import after_progress, in_words
from bearinglife.verdicts.schemas.progress import Progress
from bearinglife.wording import UNIT_SYMBOLS


def record_progress(
    work: UnitOfWork, key: str, progress: Progress, expected: Expected = None
) -> StoredCampaign:
    """It applies to whichever revision is the newest, so two people's updates both count."""
    unit = UNIT_SYMBOLS[find_revision(work.connection, key).life_unit]
    if any(failure.failure_mode for failure in progress.failures):
        names, progress = mode_names(work.connection), progress.model_copy(deep=True)
        for failure in progress.failures:
            if failure.failure_mode:
                failure.failure_mode = listed_spelling(failure.failure_mode, names)

    def apply(values: dict[str, Any]) -> dict[str, Any]:
        heads = values["requirement"] and values["requirement"].heads
        sudden_death = values["design"] == "sudden_death"
        rows = after_progress(values["observations"], progress, unit, heads, sudden_death)
        return values | {"observations": rows}

    return revise_campaign(work, key, apply, progress.reason or in_words(progress, unit), expected)

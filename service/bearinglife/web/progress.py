"""The daily update of a running test, and the verdict that a campaign's pages show."""

from flask import Blueprint, Response, request

from bearinglife.campaigns.failure_modes import mode_names
from bearinglife.campaigns.queries import find_revision
from bearinglife.campaigns.schemas.revision import RevisionQuery, StoredCampaign
from bearinglife.errors import InputError, OutdatedError
from bearinglife.http.context import current_work
from bearinglife.lab import campaigns
from bearinglife.lab.progress import record_progress
from bearinglife.schemas.common import parse
from bearinglife.verdicts.actions import Standing, standing_of
from bearinglife.web.forms import Form
from bearinglife.web.progress_form import ProgressForm
from bearinglife.web.rendering import see_other

routes = Blueprint("progress", __name__)


@routes.app_template_global()
def verdict_standing(campaign: StoredCampaign) -> Standing:
    if campaign.requirement is None:
        return Standing()
    return standing_of(current_work(), campaign.key, campaign.revision)


@routes.route("/campaigns/<key:key>/progress", methods=["GET", "POST"])
def update_test(key: str) -> Response:
    work = current_work()
    campaign = campaigns.get_campaign(work, key)
    rows = campaign.observations or campaigns.load_campaign(work, key).observations
    form = ProgressForm(campaign, rows)

    def save(_: Form) -> Response:
        seen = parse(RevisionQuery, {"revision": request.form.get("revision", "")}).revision
        # Before any other fault, since the form comes back with the newest revision in it.
        if seen != campaign.revision:
            raise _overtaken(key)
        try:
            record_progress(work, key, form.progress(), {campaign.revision})
        except OutdatedError:
            raise _overtaken(key) from None
        except InputError as error:
            raise form.placed(error) from None
        return see_other(f"/campaigns/{key}")

    return form.respond(save, "progress.html", campaign=campaign, modes=mode_names(work.connection))


def _overtaken(key: str) -> OutdatedError:
    """The same hours or failure, entered by two people, must not count twice."""
    newest = find_revision(current_work().connection, key)
    return OutdatedError(
        f"{newest.author} updated this test after you opened the form: “{newest.reason}”. "
        "Your entries are not stored yet. Remove what is already recorded, and save again."
    )

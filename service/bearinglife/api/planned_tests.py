"""From a test plan to its campaign."""

from apiflask import APIBlueprint
from flask import url_for

from bearinglife.analyses.plan.schemas import PlannedCampaign
from bearinglife.api.answers import Headers
from bearinglife.api.versions import tagged
from bearinglife.campaigns.schemas.revision import StoredCampaign
from bearinglife.http.context import current_work
from bearinglife.lab.planned_tests import start_planned_test

routes = APIBlueprint("planned_tests", __name__, tag="Analyses")


@routes.post("/analyses/<int:analysis_id>/campaign")
@routes.input(PlannedCampaign, arg_name="wanted")
@routes.output(StoredCampaign, status_code=201)
def start_test(analysis_id: int, wanted: PlannedCampaign) -> tuple[StoredCampaign, Headers]:
    """Turn a test plan into a running campaign, with its requirement"""
    stored = start_planned_test(current_work(), analysis_id, wanted)
    return tagged(stored, Location=url_for("campaigns.get_campaign", key=stored.key))

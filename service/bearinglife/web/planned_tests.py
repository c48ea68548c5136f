"""From a test plan to its campaign."""

from flask import Blueprint, Response

from bearinglife.analyses.actions import get_analysis
from bearinglife.analyses.plan.schemas import PlannedCampaign, PlanResult
from bearinglife.http.context import current_work
from bearinglife.lab.planned_tests import get_plan, start_planned_test
from bearinglife.schemas.common import parse
from bearinglife.web.fields import Field, fields_of
from bearinglife.web.forms import Form, Section
from bearinglife.web.rendering import see_other

routes = Blueprint("planned_tests", __name__)


@routes.app_template_global()
def planned_campaign_form(plan: PlanResult) -> Form:
    unit = "Of the required life and the test time." if plan.demonstration else ""
    fields = fields_of(
        PlannedCampaign,
        f"key name bearing_type bearing life_unit {'' if plan.demonstration else 'required_l10'}",
        key={"help": "Letters, digits, dots and hyphens."},
        life_unit={"help": unit},
    )
    if len(plan.designs) > 1:
        choices = {
            str(number): f"{design.tested:,} bearings, {design.failures:,} failures"
            + (", sudden death" if design.group_size else "")
            for number, design in enumerate(plan.designs, start=1)
        }
        fields.insert(0, Field("choice", "Design", "select", choices=choices, required=True))
    return Form(Section("", fields))


@routes.route("/analyses/<int:analysis_id>/campaign", methods=["GET", "POST"])
def start_test(analysis_id: int) -> Response:
    work = current_work()

    def start(form: Form) -> Response:
        stored = start_planned_test(work, analysis_id, parse(PlannedCampaign, form.read()))
        return see_other(f"/campaigns/{stored.key}")

    return planned_campaign_form(get_plan(work, analysis_id)).respond(
        start, "analyses/plan_start.html", analysis=get_analysis(work, analysis_id)
    )

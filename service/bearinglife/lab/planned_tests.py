"""Turning a stored test plan into a campaign, with its bearings on the rig at life 0."""

from decimal import ROUND_FLOOR, Context
from typing import Any

from bearinglife.analyses.actions import get_analysis
from bearinglife.analyses.plan.schemas import (
    DemonstrationPlan,
    PlannedCampaign,
    PlannedDesign,
    PlanResult,
)
from bearinglife.campaigns.schemas.revision import NewCampaign, StoredCampaign
from bearinglife.errors import NotFoundError, Problem
from bearinglife.jobs.work import UnitOfWork
from bearinglife.lab.campaigns import create_campaign
from bearinglife.schemas.common import parse, refusal
from bearinglife.wording import counted

_NEW_UNIT = {"life": 0, "status": "suspension", "running": True}


def get_plan(work: UnitOfWork, analysis_id: int) -> PlanResult:
    stored = get_analysis(work, analysis_id)
    if stored.kind != "plan":
        raise NotFoundError(f"Analysis {analysis_id} is not a test plan.")
    return PlanResult.model_validate(stored.model_dump())


def start_planned_test(
    work: UnitOfWork, analysis_id: int, wanted: PlannedCampaign
) -> StoredCampaign:
    plan = get_plan(work, analysis_id)
    if plan.demonstration and wanted.required_l10:
        raise refusal([Problem("a demonstration has its own required life", "required_l10")])
    if plan.demonstration:
        planned = _demonstrating(plan.demonstration, plan.shape)
    elif wanted.choice <= len(plan.designs):
        planned = _of_design(plan.designs[wanted.choice - 1], wanted.required_l10)
    else:
        raise refusal([Problem(f"the plan has {counted(len(plan.designs), 'design')}", "choice")])
    given = wanted.model_dump(exclude={"required_l10", "choice"}, exclude_none=True)
    campaign = parse(NewCampaign, {"name": plan.label} | given | planned)
    return create_campaign(work, campaign, f"Created from test plan {analysis_id}")


def _demonstrating(plan: DemonstrationPlan, shape: float) -> dict[str, Any]:
    # Shown in every verdict, so cut to 6 digits; downwards, or the plan would fall short of it.
    l10 = float(Context(6, ROUND_FLOOR).create_decimal(repr(plan.required_l10)))
    return {
        "observations": [_NEW_UNIT | {"count": plan.tested}],
        "requirement": {
            "l10": plan.required_life if plan.percentile == 10 else l10,
            "confidence": plan.confidence,
            "shape": shape,
            "stop_at_failures": plan.failures + 1,
            "test_time": plan.test_time,
        },
        "notes": f"Planned as a demonstration. {plan.conclusion}",
    }


def _of_design(design: PlannedDesign, required_l10: float | None) -> dict[str, Any]:
    rows = [_NEW_UNIT | {"count": design.tested}]
    if design.group_size:
        groups = range(1, design.failures + 1)
        rows = [_NEW_UNIT | {"count": design.group_size, "group": group} for group in groups]
    requirement = required_l10 and {"l10": required_l10, "stop_at_failures": design.failures}
    declared = "sudden_death" if design.group_size else None
    return {"observations": rows, "requirement": requirement, "design": declared}

"""The reference rating life of ISO/TS 16281, from the load on each ball."""

import math

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import MissingInputError
from bearinglife.lifemodels import BallLoads, Geometry, ReferenceLife, Ring, reference_life
from bearinglife.models.compute.contacts import RADIAL_BALL_TYPES, shared_load, stress_of_balls
from bearinglife.models.compute.formula import Formula
from bearinglife.models.compute.loads import Load, checked_load, components
from bearinglife.models.compute.ratings import dynamic_rating, geometry_of
from bearinglife.models.compute.worksheet import StepLabel, Worksheet


def _reference_load(campaign: Campaign, sheet: Worksheet) -> Load:
    """The P that gives the reference life as (C/P)³, so that a variant's exponent applies to it."""
    if campaign.bearing_type not in RADIAL_BALL_TYPES:
        raise MissingInputError(
            "The reference life covers deep groove and angular contact ball bearings only.",
            code="not_covered",
        )
    loads, geometry = components(campaign, sheet), geometry_of(campaign, sheet)
    if loads is None or geometry is None:
        return Load(None, None)
    shared = shared_load(geometry, loads, campaign, sheet)
    if (rating := dynamic_rating(campaign, sheet)) is None:
        return Load(None, None)
    ring = campaign.conditions.rotating_ring
    life = reference_life(geometry, rating, shared, ring or "inner")
    if sheet.is_shown:
        _record_working(geometry, shared, life, ring, sheet)
    ratio = 1 / math.cbrt(life.l10)
    load = sheet.record_step(
        "equivalent_load", ratio * rating, "the P for which (C/P)³ is this life"
    )
    return checked_load(ratio, load, campaign, sheet)


def _record_working(
    geometry: Geometry, shared: BallLoads, life: ReferenceLife, ring: Ring | None, sheet: Worksheet
) -> None:
    sheet.record_step("ball_stiffness", shared.stiffness)
    sheet.record_step("radial_shift", round(1000 * shared.radial_shift_mm, 9) + 0.0)
    sheet.record_step("axial_shift", round(1000 * shared.axial_shift_mm, 9) + 0.0)
    stress_of_balls(geometry, shared, sheet)
    turns = "turns against the load" if ring else "taken to turn against the load"
    for side, found in (("inner", life.inner), ("outer", life.outer)):
        note = turns if side == (ring or "inner") else None
        sheet.record_step(f"{side}_ring_rating", found.rating_n)
        sheet.record_step(f"{side}_ring_load", found.equivalent_load_n, note)
        sheet.record_step(f"{side}_ring_life", found.l10)


def _life(campaign: Campaign, load: Load, sheet: Worksheet) -> float | None:
    return load.ratio and sheet.record_step("reference_life", load.ratio**-3)


FORMULA = Formula(
    key="iso16281-reference",
    name="ISO/TS 16281 reference life",
    description="From the load on each ball, with clearance and tilt; without aISO.",
    life=_life,
    load=_reference_load,
    own_inputs=("radial_clearance_mm", "tilt_deg", "rotating_ring"),
    steps={
        "ball_stiffness": StepLabel("Stiffness cP of a ball", "N/mm^1.5"),
        "radial_shift": StepLabel("Radial shift of the inner ring", "µm"),
        "axial_shift": StepLabel("Axial shift of the inner ring", "µm"),
        "inner_ring_rating": StepLabel("Ball load rating Qci, inner ring", "N"),
        "inner_ring_load": StepLabel("Equivalent ball load Qei, inner ring", "N"),
        "inner_ring_life": StepLabel("Life of the inner ring", "Mrev"),
        "outer_ring_rating": StepLabel("Ball load rating Qce, outer ring", "N"),
        "outer_ring_load": StepLabel("Equivalent ball load Qee, outer ring", "N"),
        "outer_ring_life": StepLabel("Life of the outer ring", "Mrev"),
        "equivalent_load": StepLabel("Reference load P", "N"),
        "reference_life": StepLabel("Reference life L10r", "Mrev"),
    },
)

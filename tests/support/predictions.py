"""A bearing, and what a life model makes of it."""

import pytest

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import MissingInputError
from bearinglife.models.compute.predictions import predict, predict_l10
from bearinglife.models.schemas.model import ModelDefinition

BASIC, MODIFIED, STLE = "iso281-basic", "iso281-modified", "lundberg-palmgren"
GEOMETRIC, REFERENCE = "iso281-geometry", "iso16281-reference"
# The 6308 of JTEKT's catalogue example.
RADIAL = {"dynamic_load_rating_n": 50_900, "radial_load_n": 3500, "speed_rpm": 800}
COMBINED = RADIAL | {"axial_load_n": 1000, "static_load_rating_n": 24_000, "f0": 13.2}
LUBRICATED = COMBINED | {
    "pitch_diameter_mm": 65,
    "viscosity_mm2_s": 20,
    "contamination_factor": 0.5,
    "fatigue_load_limit_n": 1850,
}
# ISO 281 rates it at 4,018 N.
PRONOSTIA = {"rolling_elements": 13, "element_diameter_mm": 3.5, "pitch_diameter_mm": 25.6}
BALLS_6305 = {
    "rolling_elements": 7,
    "element_diameter_mm": 11.5,
    "pitch_diameter_mm": 43.5,
    "dynamic_load_rating_n": 23_400,
}


def bearing(conditions, bearing_type="deep_groove_ball", life_unit="mrev", **fields):
    return Campaign(
        key="test", bearing_type=bearing_type, life_unit=life_unit, conditions=conditions, **fields
    )


def steps(model, campaign):
    return {step.name: step.value for step in predict(model, campaign, {}).steps}


def warnings(model, campaign):
    return [warning.code for warning in predict(model, campaign, {}).warnings]


def missing(model, campaign, models=None):
    with pytest.raises(MissingInputError) as refusal:
        predict_l10(model, campaign, models or {})
    fields = {problem.field for problem in refusal.value.problems}
    assert all(field in refusal.value.message for field in fields)
    return fields


def definitions(*models):
    return {model["key"]: ModelDefinition(**model) for model in models}


def notes(model, campaign):
    return {step.name: step.note for step in predict(model, campaign, {}).steps}

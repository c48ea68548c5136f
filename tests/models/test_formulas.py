"""The models zaretsky, iso281-geometry and iso16281-reference."""

import pytest

from bearinglife.errors import MissingInputError
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.models.compute.predictions import model_load_ratio, predict, predict_l10
from tests.support.predictions import (
    BALLS_6305,
    GEOMETRIC,
    LUBRICATED,
    PRONOSTIA,
    REFERENCE,
    bearing,
    definitions,
    missing,
    notes,
    steps,
    warnings,
)

OVERRATED = PRONOSTIA | {"dynamic_load_rating_n": 5000}
LOADED = BALLS_6305 | {"radial_load_n": 1000, "axial_load_n": 1000, "radial_clearance_mm": 0.01}


@pytest.mark.parametrize(("bearing_type", "life"), [("thrust_ball", 1e4), ("needle_roller", 1e5)])
def test_zaretskys_life(bearing_type, life):
    assert predict_l10("zaretsky", bearing({"load_ratio": 0.1}, bearing_type), {}) == pytest.approx(
        life
    )


@pytest.mark.parametrize("load", [{"radial_load_n": 1000}, {"load_ratio": 0.2}])
def test_the_geometry_model_ignores_the_catalogues_rating(load):
    assert predict_l10(GEOMETRIC, bearing(OVERRATED | load), {}) == pytest.approx(
        4.018**3, rel=4e-4
    )


def test_the_models_name_the_geometry_that_they_lack():
    campaign = bearing({"radial_load_n": 1, "dynamic_load_rating_n": 9}, "angular_contact_ball")
    lacking = {"rolling_elements", "element_diameter_mm", "pitch_diameter_mm", "contact_angle_deg"}
    assert missing(GEOMETRIC, campaign) == missing(REFERENCE, campaign) == lacking


@pytest.mark.parametrize(("more", "life"), [({}, 1630.6), ({"tilt_deg": 0}, 2161.6)])
def test_the_reference_life_takes_clearance_and_tilt(more, life):
    campaign = bearing(LOADED | more)
    assert predict_l10(REFERENCE, campaign, {}) == pytest.approx(life, rel=2e-4)
    assert notes(REFERENCE, campaign)["tilt"] == (
        "held" if more else "not given; the rings tilt freely"
    )


def test_an_absent_clearance_is_stated_and_the_stresses_are_shown():
    campaign = bearing(BALLS_6305 | {"radial_load_n": 1000})
    values = steps(REFERENCE, campaign)
    shown = [values[name] for name in ("l10", "inner_contact_stress", "outer_contact_stress")]
    assert shown == pytest.approx([13_163, 1791, 1525], abs=0.5)
    assert warnings(REFERENCE, campaign) == ["clearance_assumed"]


@pytest.mark.parametrize(
    ("more", "code"),
    [
        ({"rolling_elements": 14}, "doubtful_geometry"),
        ({"radial_load_n": 16_000, "axial_load_n": 0}, "stress_above_static_limit"),
        ({"radial_clearance_mm": 0.22}, "steep_contact_angle"),
    ],
)
def test_the_reference_life_warns_outside_its_range(more, code):
    assert code in warnings(REFERENCE, bearing(LOADED | more))


@pytest.mark.parametrize(
    ("bearing_type", "more", "cause"),
    [
        ("cylindrical_roller", {}, "ball bearings only"),
        ("angular_contact_ball", {"contact_angle_deg": 40, "arrangement": "tandem"}, "one row"),
        ("angular_contact_ball", {"contact_angle_deg": 40, "axial_load_n": 100}, "axial load"),
    ],
)
def test_the_reference_life_refuses_what_it_does_not_cover(bearing_type, more, cause):
    with pytest.raises(MissingInputError, match=cause):
        predict(REFERENCE, bearing(LOADED | more, bearing_type), {})


@pytest.mark.parametrize(
    ("base", "bearing_type", "conditions", "ratio"),
    [
        ("zaretsky", "deep_groove_ball", {"load_ratio": 0.1}, 0.1),
        ("zaretsky", "needle_roller", {"load_ratio": 0.1}, 0.1),
        (GEOMETRIC, "deep_groove_ball", OVERRATED | {"radial_load_n": 1000}, 1 / 4.018),
        (REFERENCE, "deep_groove_ball", LOADED, 1630.6 ** (-1 / 3)),
    ],
)
def test_a_variants_exponent_replaces_that_of_its_base(base, bearing_type, conditions, ratio):
    models = definitions({"key": "v", "base": base, "ball_exponent": 4.6, "roller_exponent": 4.6})
    campaign = bearing(conditions, bearing_type)
    assert predict_l10("v", campaign, models) == pytest.approx(ratio**-4.6, rel=6e-4)
    assert model_load_ratio("v", campaign, models) == pytest.approx(ratio, rel=2e-4)


@pytest.mark.parametrize("model", FORMULAS)
def test_every_step_has_a_label_of_its_own(model):
    conditions = LUBRICATED | {"rolling_elements": 8, "element_diameter_mm": 15}
    found = predict(model, bearing(conditions, material="VAR M50"), {}).steps
    unlabelled = [
        step.name for step in found if step.label == step.name.replace("_", " ").capitalize()
    ]
    assert set(unlabelled) <= {"e", "f0", "l10", "radial_clearance", *FORMULAS[model].steps}

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.errors import InputError, MissingInputError
from bearinglife.lifemodels import ROLLING_ELEMENTS
from bearinglife.models.compute.formulas import FORMULAS
from bearinglife.models.compute.predictions import predict, predict_l10
from bearinglife.models.schemas.model import ModelDefinition
from bearinglife.schemas.common import parse
from tests.support.inputs import csv_rows, public_data
from tests.support.predictions import (
    BASIC,
    COMBINED,
    LUBRICATED,
    MODIFIED,
    RADIAL,
    STLE,
    bearing,
    definitions,
    missing,
    steps,
    warnings,
)


class TestBasicLife:
    def test_catalogue_example_under_radial_load(self):
        assert predict_l10(BASIC, bearing(RADIAL, life_unit="hours"), {}) == pytest.approx(
            64_078, abs=0.5
        )

    def test_catalogue_example_under_combined_load(self):
        values = steps(BASIC, bearing(COMBINED, life_unit="hours"))
        assert values["equivalent_load"] == pytest.approx(3783, abs=0.5)
        assert values["l10"] == pytest.approx(50_741, abs=0.5)

    def test_xjtu_sy_rating_lives_come_with_an_overload_warning(self):
        hours = {}
        for row in csv_rows(public_data("xjtu_sy")):
            conditions = {
                "radial_load_n": 1000 * float(row["load_kN"]),
                "dynamic_load_rating_n": 1000 * float(row["C_kN"]),
                "speed_rpm": float(row["speed_rpm"]),
            }
            campaign = bearing(conditions, life_unit="minutes")
            hours[row["load_kN"]] = predict_l10(BASIC, campaign, {}) / 60
            assert warnings(BASIC, campaign) == ["heavy_load"]
        assert hours == pytest.approx({"12": 9.677, "11": 11.726, "10": 14.632}, abs=5e-4)

    @pytest.mark.parametrize(
        ("conditions", "codes"),
        [
            ({"load_ratio": 0.5}, []),
            ({"load_ratio": 0.01}, []),
            (RADIAL | {"radial_load_n": 3.5}, ["light_load"]),
            ({"load_ratio": 1.2}, ["load_above_dynamic_rating"]),
            (RADIAL | {"static_load_rating_n": 3000}, ["load_above_static_rating"]),
            (COMBINED | {"axial_load_n": 14_000}, ["axial_load_outside_table"]),
        ],
    )
    def test_loads_beyond_the_equations_range_warn(self, conditions, codes):
        assert warnings(BASIC, bearing(conditions)) == codes

    def test_all_missing_inputs_are_named_at_once(self):
        assert missing(BASIC, bearing({}, life_unit="hours")) == {
            "radial_load_n",
            "dynamic_load_rating_n",
            "speed_rpm",
        }

    @pytest.mark.parametrize(
        "campaign",
        [
            bearing(RADIAL, life_unit="cycles"),
            bearing(RADIAL, "test_specimen"),
            bearing(RADIAL | {"radial_load_n": 0}),
        ],
    )
    def test_what_the_equation_does_not_cover_is_refused(self, campaign):
        with pytest.raises(MissingInputError) as refusal:
            predict_l10(BASIC, campaign, {})
        assert refusal.value.code == "not_covered"


class TestEquivalentLoad:
    @pytest.mark.parametrize(
        ("bearing_type", "radial", "axial", "more", "load"),
        [
            ("deep_groove_ball", 1000, 190, {}, 1000),
            ("deep_groove_ball", 1000, 1380, {"f0": 10, "static_load_rating_n": 1e4}, 2561),
            ("deep_groove_ball", 5000, 1380, {"f0": 10, "static_load_rating_n": 1e4}, 5000),
            ("deep_groove_ball", 0, 1380, {"f0": 10, "static_load_rating_n": 1e4}, 2001),
            ("tapered_roller", 1000, 500, {"x": 0.4, "y": 1.6, "e": 0.37}, 1200),
            ("tapered_roller", 1000, 370, {"x": 0.4, "y": 1.6, "e": 0.37}, 1000),
            ("spherical_roller", 1000, 100, {"e": 0.3, "y1": 2.2}, 1220),
            ("thrust_ball", None, 700, {}, 700),
            ("thrust_roller", 100, 1000, {"x": 1.2, "y": 1}, 1120),
            ("angular_contact_ball", 0, None, {"equivalent_load_n": 900}, 900),
        ],
    )
    def test_radial_and_axial_loads_combine(self, bearing_type, radial, axial, more, load):
        conditions = {"dynamic_load_rating_n": 1e5, "radial_load_n": radial, "axial_load_n": axial}
        for name, value in more.items():
            conditions[name if name in Conditions.model_fields else f"load_factor_{name}"] = value
        values = steps(BASIC, bearing(conditions, bearing_type))
        assert values["equivalent_load"] == pytest.approx(load)

    @pytest.mark.parametrize(
        ("bearing_type", "more", "fields"),
        [
            ("deep_groove_ball", {}, {"static_load_rating_n"}),
            ("tapered_roller", {}, {"load_factor_e"}),
            ("angular_contact_ball", {}, {"load_factor_x", "load_factor_y", "load_factor_e"}),
            ("self_aligning_ball", {"load_factor_e": 0.3}, {"load_factor_x", "load_factor_y"}),
            ("thrust_roller", {"load_factor_e": 1.5}, {"equivalent_load_n"}),
        ],
    )
    def test_an_axial_load_is_never_ignored(self, bearing_type, more, fields):
        campaign = bearing(RADIAL | {"axial_load_n": 1000} | more, bearing_type)
        assert missing(BASIC, campaign) == fields

    def test_an_absent_axial_load_is_shown_as_assumed(self):
        notes = {step.name: step.note for step in predict(BASIC, bearing(RADIAL), {}).steps}
        assert notes["axial_load"] == "not given; taken as 0"

    def test_an_absent_axial_load_warns_where_there_is_a_contact_angle(self):
        assert warnings(BASIC, bearing(RADIAL, "tapered_roller")) == ["axial_load_assumed"]
        assert warnings(BASIC, bearing(RADIAL | {"axial_load_n": 0}, "tapered_roller")) == []

    @pytest.mark.parametrize(
        ("more", "field"),
        [
            ({"load_ratio": 0.3}, "load_ratio"),
            ({"equivalent_load_n": 3.783}, "equivalent_load_n"),
            ({"equivalent_load_n": 5000}, "equivalent_load_n"),
            ({"viscosity_ratio": 2}, "viscosity_ratio"),
        ],
    )
    def test_inputs_that_contradict_each_other_are_refused(self, more, field):
        with pytest.raises(MissingInputError, match=f"contradict each other: {field} is"):
            predict_l10(MODIFIED, bearing(LUBRICATED | more), {})

    def test_a_rounded_load_ratio_yields_to_the_loads(self):
        values = steps(BASIC, bearing(RADIAL | {"load_ratio": 0.069}))
        assert values["load_ratio"] == 3500 / 50_900


class TestModifiedLife:
    def test_catalogue_example(self):
        values = steps(MODIFIED, bearing(LUBRICATED, life_unit="hours"))
        assert values["viscosity_ratio"] == pytest.approx(0.920, abs=5e-4)
        assert values["a_iso"] == pytest.approx(7.666, abs=5e-4)
        assert values["l10"] == pytest.approx(7.666 * 50_741, rel=1e-4)

    def test_lubrication_and_cleanliness_have_no_defaults(self):
        assert missing(MODIFIED, bearing(COMBINED)) == LUBRICATED.keys() - COMBINED.keys()

    def test_a_load_ratio_alone_does_not_give_the_fatigue_ratio(self):
        conditions = {"viscosity_ratio": 2, "contamination_factor": 1, "fatigue_load_limit_n": 900}
        assert missing(MODIFIED, bearing(conditions | {"load_ratio": 0.2})) == {"equivalent_load_n"}

    def test_a_very_light_load_warns(self):
        campaign = bearing(LUBRICATED | {"radial_load_n": 100, "axial_load_n": 0})
        assert warnings(MODIFIED, campaign) == ["light_load", "fatigue_ratio_above_5"]

    def test_the_thrust_rule_warns_of_its_single_source(self):
        campaign = bearing(LUBRICATED | {"radial_load_n": 0}, "thrust_ball")
        assert warnings(MODIFIED, campaign) == ["thrust_factor_unconfirmed"]


class TestStleFactors:
    # Products of the rows in Table 3 of Londhe, Arakere and Haftka (2015).
    @pytest.mark.parametrize(
        ("bearing_type", "material", "more", "a2"),
        [
            ("deep_groove_ball", "VIM-VAR M50", {}, 2 * 6 * 1.2),
            ("deep_groove_ball", "AISI 52100", {"melting_process": "CVD"}, 3 * 1.5 * 1.2),
            ("cylindrical_roller", "100Cr6, air melted", {}, 3),
            ("angular_contact_ball", None, {"steel": "m50 nil", "melting_process": "var"}, 4 * 3),
            ("angular_contact_ball", "CEVM M50", {"forged_raceways": True}, 2 * 3 * 1.2),
            ("tapered_roller", "9310", {"stle_a2": 1.7}, 1.7),
            ("cylindrical_roller", "CVD 8620", {}, 1.5 * 1.5),
        ],
    )
    def test_a2_follows_from_the_steel_and_its_processing(self, bearing_type, material, more, a2):
        conditions = {"load_ratio": 1, "stle_a3": 2, "stle_a4": 0.25} | more
        campaign = bearing(conditions, bearing_type, material=material)
        assert predict_l10(STLE, campaign, {}) == pytest.approx(a2 / 2)

    @pytest.mark.parametrize(
        ("material", "fields"),
        [("52100", {"melting_process"}), ("nitrided VAR M50", {"steel", "melting_process"})],
    )
    def test_an_unknown_steel_or_process_is_not_guessed(self, material, fields):
        assert missing(STLE, bearing(RADIAL, material=material)) == fields

    def test_absent_lubrication_and_contamination_factors_warn(self):
        assert warnings(STLE, bearing(RADIAL, material="VAR M50")) == ["stle_factor_assumed"]

    def test_a_bearing_type_that_the_table_lacks_warns(self):
        campaign = bearing(RADIAL, "needle_roller", material="VAR M50")
        assert "working_factor_assumed" in warnings(STLE, campaign)

    def test_a_steel_that_contradicts_the_material_is_refused(self):
        with pytest.raises(MissingInputError, match="steel is 52100, but the material is VAR M50"):
            predict_l10(STLE, bearing(RADIAL | {"steel": 52100}, material="VAR M50"), {})


class TestVariants:
    MODELS = definitions(
        {"key": "own"},
        {"key": "steep", "base": "own", "ball_exponent": 4, "roller_exponent": 5},
        {"key": "doubled", "base": "steep", "factor": 2},
        {"key": "steeper", "base": "doubled", "ball_exponent": 5, "factor": 3},
        {"key": "halved", "base": "own", "factor": 0.5},
        {"key": "iso-4", "base": BASIC, "ball_exponent": 4},
    )

    @pytest.mark.parametrize(
        ("model", "ball", "roller"),
        [
            ("own", 100, 100),
            ("steep", 100 * 8, 100 * 32),
            ("doubled", 200 * 8, 200 * 32),
            ("steeper", 600 * 64, 600 * 32),
            ("iso-4", 8**4, 1024),
        ],
    )
    def test_the_last_exponent_counts_and_factors_multiply(self, model, ball, roller):
        for bearing_type, life in [("deep_groove_ball", ball), ("needle_roller", roller)]:
            campaign = bearing({"load_ratio": 1 / 8}, bearing_type, predicted_l10={"own": 100})
            assert predict_l10(model, campaign, self.MODELS) == pytest.approx(life)

    def test_a_given_exponent_replaces_the_models_own(self):
        campaign = bearing({"load_ratio": 1 / 8}, predicted_l10={"own": 100})
        assert predict_l10("steeper", campaign, self.MODELS, exponent=3) == pytest.approx(600)

    def test_a_factor_needs_no_load_and_no_bearing(self):
        specimen = bearing({}, "test_specimen", "cycles", predicted_l10={"own": 100})
        assert predict_l10("halved", specimen, self.MODELS) == 50

    def test_a_new_exponent_needs_the_load_and_the_supplied_life(self):
        campaign = bearing({"equivalent_load_n": 100})
        fields = missing("steep", campaign, self.MODELS)
        assert fields == {"dynamic_load_rating_n", "predicted_l10[own]"}

    @pytest.mark.parametrize(("model", "cause"), [("a", "circle"), ("c", "no life model c")])
    def test_a_model_without_a_root_is_refused(self, model, cause):
        circle = definitions({"key": "a", "base": "b"}, {"key": "b", "base": "a"})
        with pytest.raises(InputError, match=cause):
            predict_l10(model, bearing(RADIAL), circle)

    @pytest.mark.parametrize(
        ("fields", "cause"),
        [
            ({"kind": "derived"}, "needs the key of its base"),
            ({"base": "mine"}, "from itself"),
            ({"factor": 2}, "belong to a derived model"),
            ({"base": BASIC, "ball_exponent": 0}, "ball_exponent"),
        ],
    )
    def test_a_definition_that_makes_no_sense_is_refused(self, fields, cause):
        with pytest.raises(InputError, match=cause):
            parse(ModelDefinition, {"key": "mine"} | fields)


COMPLETE = LUBRICATED | {
    "load_factor_x": 0.5,
    "load_factor_y": 1.5,
    "load_factor_e": 0.25,
    "steel": "M50",
    "melting_process": "var",
    "load_factor_y1": 0,
    "rolling_elements": 8,
    "element_diameter_mm": 15,
    "roller_length_mm": 15,
    "contact_angle_deg": 15,
}


@pytest.mark.parametrize("model", FORMULAS)
@given(st.sampled_from(list(ROLLING_ELEMENTS)), st.sets(st.sampled_from(list(COMPLETE))))
def test_a_refusal_names_only_inputs_that_are_really_absent(model, bearing_type, absent):
    conditions = {name: value for name, value in COMPLETE.items() if name not in absent}
    campaign = bearing(conditions, bearing_type, "hours")
    try:
        prediction = predict(model, campaign, {})
    except MissingInputError as error:
        code = error.code
        fields = missing(model, campaign)
        assert fields or code in ("not_covered", "impossible_geometry")
        assert fields <= absent
    else:
        assert prediction.steps[-1].value == prediction.l10 == predict_l10(model, campaign, {})

"""Lives from what a lab knows: geometry, oil and temperature."""

import pytest

from bearinglife.errors import MissingInputError
from bearinglife.models.compute.predictions import predict, predict_l10
from bearinglife.models.compute.quantities import quantity_of, quantity_or_none
from tests.support.predictions import (
    BALLS_6305,
    BASIC,
    COMBINED,
    LUBRICATED,
    MODIFIED,
    PRONOSTIA,
    RADIAL,
    bearing,
    missing,
    notes,
    steps,
    warnings,
)

ANGULAR, TAPERED = "angular_contact_ball", "tapered_roller"
PAIR = {
    "dynamic_load_rating_n": 168_500,
    "radial_load_n": 1e4,
    "axial_load_n": 1e4,
    "speed_rpm": 3000,
}
PAIR_FACTORS = {"load_factor_x": 0.57, "load_factor_y": 0.93, "load_factor_e": 1.14}
SWING = {"load_ratio": 0.1, "oscillation_angle_deg": 90, "oscillations_per_minute": 100}
OIL = {"viscosity_40c_mm2_s": 200, "viscosity_100c_mm2_s": 16, "temperature_c": 60}


def without(conditions, *names):
    return {name: value for name, value in conditions.items() if name not in names}


class TestRatings:
    def test_without_a_catalogue_the_rating_comes_from_the_geometry_and_says_so(self):
        campaign = bearing(PRONOSTIA | {"radial_load_n": 1000})
        assert predict_l10(BASIC, campaign, {}) == pytest.approx(4.018**3, rel=4e-4)
        assert "from the geometry" in notes(BASIC, campaign)["dynamic_load_rating"]

    def test_every_rating_can_come_from_the_geometry(self):
        loads = {"radial_load_n": 500, "axial_load_n": 300, "viscosity_ratio": 1}
        campaign = bearing(PRONOSTIA | loads | {"contamination_factor": 1})
        values, sources = steps(MODIFIED, campaign), notes(MODIFIED, campaign)
        assert values["static_load_rating"] == pytest.approx(2470, abs=5)
        assert values["relative_axial_load"] == pytest.approx(300 / (13 * 3.5**2))
        assert values["fatigue_load_limit"] == pytest.approx(values["static_load_rating"] / 22)
        assert all(sources[name] for name in ("static_load_rating", "f0", "fatigue_load_limit"))

    @pytest.mark.parametrize(
        ("rating", "codes"),
        [(4000, []), (1.11 * 4018, ["rating_above_iso"]), (4.0, ["rating_below_iso"])],
    )
    def test_a_catalogues_rating_wins_but_is_compared_with_isos(self, rating, codes):
        campaign = bearing(
            PRONOSTIA | {"radial_load_n": rating / 4, "dynamic_load_rating_n": rating}
        )
        assert predict_l10(BASIC, campaign, {}) == pytest.approx(64)
        assert warnings(BASIC, campaign) == codes

    def test_an_estimated_fatigue_limit_warns(self):
        campaign = bearing(without(LUBRICATED, "fatigue_load_limit_n"))
        assert steps(MODIFIED, campaign)["a_iso"] == pytest.approx(3.27, abs=0.005)
        assert warnings(MODIFIED, campaign) == ["fatigue_limit_estimated"]

    def test_the_pitch_diameter_is_the_mean_of_bore_and_outside_diameter(self):
        sizes = {"bore_mm": 40, "outside_diameter_mm": 90}
        campaign = bearing(without(LUBRICATED, "pitch_diameter_mm") | sizes)
        assert steps(MODIFIED, campaign)["a_iso"] == pytest.approx(7.666, abs=5e-4)

    def test_a_wrong_geometry_spoils_no_life_that_does_without_it(self):
        wrong = PRONOSTIA | {"rolling_elements": 130}
        assert warnings(BASIC, bearing(RADIAL | wrong)) == ["doubtful_geometry"]
        with pytest.raises(MissingInputError, match="do not fit"):
            predict(BASIC, bearing(wrong | {"radial_load_n": 1000}), {})


class TestLoadFactors:
    def test_a_pairs_axial_load_counts_below_e(self):
        life = predict_l10(BASIC, bearing(PAIR | PAIR_FACTORS, ANGULAR, "hours"), {})
        assert life == pytest.approx(7100, abs=5)

    def test_a_given_y1_wins(self):
        campaign = bearing(PAIR | PAIR_FACTORS | {"load_factor_y1": 0}, ANGULAR, "hours")
        assert predict_l10(BASIC, campaign, {}) == pytest.approx(26_578, abs=0.5)

    @pytest.mark.parametrize(
        ("bearing_type", "more", "load"),
        [
            (ANGULAR, {"contact_angle_deg": 40}, 10_000),
            (ANGULAR, {"contact_angle_deg": 40, "arrangement": "DB"}, 15_500),
            (ANGULAR, {"contact_angle_deg": 40, "rows": 2}, 15_500),
            (ANGULAR, {"contact_angle_deg": 40, "rows": 2, "load_factor_e": 1.14}, 15_500),
            (ANGULAR, {"contact_angle_deg": 25, "rows": 2, "arrangement": "tandem"}, 12_800),
            (
                ANGULAR,
                {"contact_angle_deg": 15, "rows": 2, "f0": 10.7, "static_load_rating_n": 1e5},
                25_400,
            ),
            (TAPERED, {"load_factor_e": 0.4}, 19_000),
            (TAPERED, {"load_factor_e": 0.37, "load_factor_y": 1.6}, 20_000),
            (TAPERED, {"load_factor_y": 1.6}, 20_000),
            (TAPERED, {"contact_angle_deg": 30}, 4000 + 4000 * 3**0.5),
            ("spherical_roller", {"load_factor_e": 0.25}, 46_700),
            ("spherical_roller", {"load_factor_e": 0.25, "axial_load_n": 1000}, 12_680),
        ],
    )
    def test_factors_follow_from_the_type(self, bearing_type, more, load):
        values = steps(BASIC, bearing(PAIR | more, bearing_type))
        assert values["equivalent_load"] == pytest.approx(load)

    @pytest.mark.parametrize(
        ("more", "field"),
        [
            ({"load_factor_e": 1.14}, "load_factor_y"),
            (PAIR_FACTORS | {"load_factor_x": 0.35, "load_factor_y": 0.57}, "load_factor_y1"),
        ],
    )
    def test_a_pair_never_loses_its_axial_load(self, more, field):
        assert field in missing(
            BASIC, bearing(PAIR | more | {"arrangement": "face_to_face"}, ANGULAR)
        )

    def test_a_deep_groove_bearing_without_f0_gets_a_stated_typical_one(self):
        campaign = bearing(without(COMBINED, "f0"))
        assert steps(BASIC, campaign)["relative_axial_load"] == pytest.approx(14 / 24)
        assert warnings(BASIC, campaign) == ["f0_assumed"]

    @pytest.mark.parametrize("given", [{"equivalent_load_n": 5090}, {"load_ratio": 0.1}])
    def test_an_estimate_neither_overrules_nor_contradicts_a_given_load(self, given):
        campaign = bearing(without(COMBINED, "f0") | given)
        assert predict_l10(BASIC, campaign, {}) == pytest.approx(1000)
        assert warnings(BASIC, campaign) == []

    @pytest.mark.parametrize("designation", ["30206", "SKF 30206 J2/Q", "HR30206J"])
    def test_a_tapered_bearing_without_factors_gets_those_of_its_series(self, designation):
        campaign = bearing(PAIR, TAPERED, designation=designation)
        assert steps(BASIC, campaign)["e"] == 0.37
        assert warnings(BASIC, campaign) == ["load_factors_assumed"]

    @pytest.mark.parametrize("designation", ["32206 B", "30306DJ", "LM11949", "330206"])
    def test_other_designations_give_no_factors(self, designation):
        assert missing(BASIC, bearing(PAIR, TAPERED, designation=designation)) == {"load_factor_e"}


class TestLubrication:
    OILED = without(LUBRICATED, "viscosity_mm2_s", "contamination_factor") | OIL

    def test_viscosity_and_cleanliness_come_from_the_oils_data(self):
        campaign = bearing(self.OILED | {"cleanliness": "-/15/12"})
        values = steps(MODIFIED, campaign)
        assert values["viscosity_ratio"] == pytest.approx(68.7 / 21.737, rel=1e-3)
        of_film = 0.0288 * (68.7 / 21.737) ** 0.68 * 65**0.55
        assert values["contamination_factor"] == pytest.approx(
            of_film * (1 - 1.141 / 65 ** (1 / 3)), rel=1e-3
        )
        assert warnings(MODIFIED, campaign) == ["oil_filter_assumed"]

    def test_a_known_filter_raises_the_life_and_needs_no_warning(self):
        unknown = self.OILED | {"cleanliness": "-/17/14"}
        filtered = bearing(unknown | {"oil_filter": "In-line"})
        assert predict_l10(MODIFIED, filtered, {}) > predict_l10(MODIFIED, bearing(unknown), {})
        assert warnings(MODIFIED, filtered) == []

    def test_what_the_oils_data_lack_is_named(self):
        campaign = bearing(without(self.OILED, "temperature_c") | {"cleanliness": "normal"})
        assert missing(MODIFIED, campaign) == {"temperature_c"}

    def test_given_values_win_over_the_oils_data(self):
        campaign = bearing(LUBRICATED | OIL | {"cleanliness": "NAS 7"})
        assert steps(MODIFIED, campaign)["a_iso"] == pytest.approx(7.666, abs=5e-4)
        assert warnings(MODIFIED, campaign) == ["viscosity_differs"]

    def test_a_temperature_far_from_the_data_warns(self):
        campaign = bearing(self.OILED | {"temperature_c": 170, "contamination_factor": 1})
        assert warnings(MODIFIED, campaign) == ["viscosity_extrapolated"]

    def test_additives_help_a_thin_oil(self):
        thin = LUBRICATED | {"viscosity_mm2_s": 6}
        assert steps(MODIFIED, bearing(thin))["a_iso"] < 1
        assert steps(MODIFIED, bearing(thin | {"ep_additives": True}))["a_iso"] == 3


class TestOscillation:
    def test_it_counts_as_a_speed(self):
        campaign = bearing(SWING | {"rolling_elements": 9}, life_unit="minutes")
        assert predict_l10(BASIC, campaign, {}) == pytest.approx(1e9 / 50)

    @pytest.mark.parametrize(
        ("more", "cause"),
        [
            ({"rolling_elements": 8}, "more than 90°"),
            ({}, "rolling_elements"),
            ({"rolling_elements": 9, "speed_rpm": 100}, "contradict"),
        ],
    )
    def test_it_is_refused_outside_its_range(self, more, cause):
        with pytest.raises(MissingInputError, match=cause):
            predict(BASIC, bearing(SWING | more), {})


class TestQuantities:
    @pytest.mark.parametrize(
        ("name", "value"),
        [
            ("equivalent_load_n", 1000),
            ("load_ratio", 1 / 23.4),
            ("contact_stress_mpa", 1791),
            ("viscosity_ratio", 68.7 / (4500 / (4000 * 43.5) ** 0.5)),
        ],
    )
    def test_each_follows_from_the_conditions(self, name, value):
        campaign = bearing(BALLS_6305 | OIL | {"radial_load_n": 1000, "speed_rpm": 4000})
        assert quantity_of(campaign, name) == pytest.approx(value, rel=5e-4)
        assert quantity_or_none(bearing({}), name) is None

    @pytest.mark.parametrize("name", ["equivalent_load_n", "load_ratio", "contact_stress_mpa"])
    def test_a_specimens_given_value_stands(self, name):
        assert quantity_of(bearing({name: 7}, "test_specimen"), name) == 7

    def test_many_rollers_share_the_load_as_stribeck_found(self):
        sizes = {"rolling_elements": 40, "element_diameter_mm": 10, "pitch_diameter_mm": 200}
        campaign = bearing(sizes | {"roller_length_mm": 10, "radial_load_n": 4e4}, "needle_roller")
        stress = (4080 * 210_000 / 1.82 / (3.14159 * 10 * 4.75)) ** 0.5
        assert quantity_of(campaign, "contact_stress_mpa") == pytest.approx(stress, rel=1e-3)

import numpy as np
import pytest

from bearinglife.analyses.recalibration.compute import (
    leave_one_out_exponents,
    prepare_recalibration,
    recalibrated_model,
)
from bearinglife.analyses.recalibration.schemas import RecalibrationRequest
from bearinglife.campaigns.schemas.campaign import Campaign, Summary
from bearinglife.errors import NoFitError
from bearinglife.fits.compute import fit
from bearinglife.fits.schemas import FitRequest
from bearinglife.models.compute.predictions import predict_l10
from bearinglife.models.schemas.model import ModelDefinition
from tests.support.inputs import EXAMPLES, csv_rows

MODELS = {"lp-stle": ModelDefinition(key="lp-stle")}
CAMPAIGNS = [
    Campaign(
        key=row["campaign"],
        **{name: row[name] for name in ("bearing_type", "material", "life_unit")},
        conditions={name: row[name] for name in ("load_ratio", "speed_rpm")},
        summary={name: row[name] for name in Summary.model_fields},
        predicted_l10={"lp-stle": row["predicted_l10[lp-stle]"]},
    )
    for row in csv_rows(EXAMPLES / "harris_mccool_1996.csv")
]


def fits_of(campaigns):
    """Few runs will do, since a median-unbiased summary gives its own L10,50 and shape back."""
    return {campaign.key: fit(campaign, FitRequest(runs=200)) for campaign in campaigns}


@pytest.fixture(scope="module")
def recalibrate():
    fits = fits_of(CAMPAIGNS)

    def run(campaigns=CAMPAIGNS, models=MODELS, **options):
        request = RecalibrationRequest(**{"model": "lp-stle"} | options)
        return prepare_recalibration(campaigns, fits, models, request).run()

    return run


def assert_exponent(summary, exponent, sd):
    assert summary.exponent == pytest.approx(exponent, abs=0.015)
    assert summary.sd == pytest.approx(sd, abs=0.01)


def codes(result):
    return {warning.code for warning in result.warnings}


def test_harris_mccool_gives_londhes_exponents(recalibrate):
    result = recalibrate()
    ball, roller = result.groups["ball"], result.groups["roller"]
    assert_exponent(ball, 4.05, 0.11)
    assert_exponent(roller, 5.45, 0.26)
    assert (ball.campaigns, roller.campaigns) == (37, 11)
    assert [item.campaign[-2:] for item in result.excluded] == ["30", "36", "38"]
    assert all("outside the prior" in item.reason for item in result.excluded)


def test_each_campaigns_own_exponent_is_that_of_londhes_table_4(recalibrate):
    published = {"01": (4.06, 0.05), "03": (5.27, 0.29), "25": (2.37, 0.02), "50": (5.99, 0.12)}
    groups = recalibrate().groups.values()
    own = {item.campaign[-2:]: (item.mean, item.sd) for one in groups for item in one.estimates}
    for line, values in published.items():
        assert own[line] == pytest.approx(values, abs=0.015)


@pytest.mark.parametrize(
    ("element", "steels", "exponent", "sd"),
    [
        ("ball", ("52100", "VAR M50"), 3.97, 0.13),
        ("ball", ("8620 carburized", "M50NiL"), 4.54, 0.17),
        ("ball", ("52100",), 3.89, 0.19),
        ("ball", ("VAR M50",), 4.08, 0.18),
        ("roller", ("52100",), 5.35, 0.26),
        ("roller", ("VAR M50",), 5.68, 0.47),
    ],
)
def test_exponents_by_steel(recalibrate, element, steels, exponent, sd):
    selected = [campaign for campaign in CAMPAIGNS if campaign.material.endswith(steels)]
    assert_exponent(recalibrate(selected).groups[element], exponent, sd)


def test_the_split_by_material_calibrates_each_material_alone(recalibrate):
    unnamed = CAMPAIGNS[-1].model_copy(update={"material": None})
    result = recalibrate([*CAMPAIGNS[:-1], unnamed], by_material=True)
    assert_exponent(result.by_material["52100"]["ball"], 3.89, 0.19)
    assert_exponent(result.by_material["52100"]["roller"], 5.35, 0.26)
    assert list(result.by_material["M50NiL"]) == ["ball"]
    assert codes(result) >= {"material_missing", "few_campaigns", "single_campaign"}


def test_alpha_weighs_the_scatter_between_campaigns(recalibrate):
    assert recalibrate(alpha=0.1).groups["ball"].exponent == pytest.approx(3.94, abs=0.015)
    assert_exponent(recalibrate(alpha=1).groups["ball"], 4.09, 0.21)


def test_an_interval_that_the_scatter_belies_is_flagged(recalibrate):
    assert "interval_too_narrow" in codes(recalibrate(alpha=0.1))
    assert "interval_too_narrow" not in codes(recalibrate(alpha=1))


def test_the_posterior_curve_is_a_density_around_the_exponent(recalibrate):
    ball = recalibrate().groups["ball"]
    exponents, densities = np.array([(at.exponent, at.density) for at in ball.posterior]).T
    assert np.trapezoid(densities, exponents) == pytest.approx(1, abs=1e-3)
    assert exponents[densities.argmax()] == pytest.approx(ball.exponent)


def test_the_order_of_campaigns_does_not_matter(recalibrate):
    assert recalibrate(CAMPAIGNS[::-1]) == recalibrate()


def test_a_campaign_is_left_out_of_its_own_calibration(recalibrate):
    exponents = leave_one_out_exponents(recalibrate())
    assert len(exponents) == 48
    for campaign, element in [(CAMPAIGNS[0], "ball"), (CAMPAIGNS[-1], "roller")]:
        others = recalibrate([other for other in CAMPAIGNS if other is not campaign])
        assert exponents[campaign.key] == pytest.approx(others.groups[element].exponent)


def test_a_lone_campaign_has_no_exponent_without_it(recalibrate):
    result = recalibrate(CAMPAIGNS[:1])
    assert leave_one_out_exponents(result) == {CAMPAIGNS[0].key: None}
    assert codes(result) == {"single_campaign"}


def test_the_saved_model_has_the_exponents_and_remembers_its_campaigns(recalibrate):
    result = recalibrate()
    model = recalibrated_model("refit", result)
    assert len(model.fitted_on) == 48
    assert "(roller, P/C 0.073 to 0.51)" in model.description
    assert "harris-mccool-30" not in model.fitted_on
    life = predict_l10("refit", CAMPAIGNS[0], MODELS | {"refit": model})
    assert life == pytest.approx(176.545 * 0.357 ** (3 - result.groups["ball"].exponent))


def test_recalibrating_a_recalibrated_model_changes_nothing(recalibrate):
    first = recalibrate()
    models = MODELS | {"refit": recalibrated_model("refit", first)}
    for element, group in recalibrate(models=models, model="refit").groups.items():
        assert group.base_exponent == first.groups[element].exponent
        assert group.exponent == pytest.approx(group.base_exponent)


def recalibrate_simulated(ratios, exponent, factor):
    generator = np.random.default_rng(0)
    campaigns = []
    for number, ratio in enumerate(ratios):
        l10 = factor * ratio**-exponent
        lives = l10 * (generator.exponential(size=30) / -np.log(0.9)) ** (1 / 1.5)
        campaigns.append(
            Campaign(
                key=str(number),
                bearing_type="deep_groove_ball",
                life_unit="mrev",
                conditions={"load_ratio": ratio},
                observations=[{"life": life, "status": "failure"} for life in lives],
            )
        )
    request = RecalibrationRequest(model="iso281-basic", alpha=1)
    return prepare_recalibration(campaigns, fits_of(campaigns), {}, request).run()


def test_simulated_tests_give_their_true_exponent_back():
    result = recalibrate_simulated(np.linspace(0.1, 0.4, 20), exponent=4.5, factor=1)
    low, high = result.groups["ball"].interval
    assert low < 4.5 < high < low + 0.3
    assert "exponent_or_factor" not in codes(result)
    joint = result.with_factor["ball"]
    assert joint.exponent["2.5"] < 4.5 < joint.exponent["97.5"] < joint.exponent["2.5"] + 1
    assert "exponent of iso281-basic is wrong for ball bearings" in result.conclusion


@pytest.mark.parametrize("ratios", [np.linspace(0.1, 0.4, 20), [0.3] * 6])
def test_a_constant_error_that_passes_for_a_new_exponent_is_flagged(ratios):
    result = recalibrate_simulated(ratios, exponent=3, factor=5)
    assert result.groups["ball"].exponent > 3.8
    assert "exponent_or_factor" in codes(result)
    assert result.factor["50"] == pytest.approx(5, rel=0.25)
    assert "too short by a factor" in result.conclusion


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"key": "never-fitted"}, "no fit"),
        ({"predicted_l10": {}}, "predicted_l10[lp-stle]"),
        ({"conditions": {}}, "load_ratio"),
        ({"conditions": {"load_ratio": 1}}, "P/C = 1"),
        ({"bearing_type": "test_specimen"}, "test_specimen"),
    ],
)
def test_an_unusable_campaign_is_listed_with_its_reason(recalibrate, change, reason):
    unusable = Campaign(**CAMPAIGNS[0].model_dump() | change)
    (excluded,) = recalibrate([unusable, CAMPAIGNS[1]]).excluded
    assert excluded.campaign == unusable.key
    assert reason in excluded.reason
    with pytest.raises(NoFitError, match=unusable.key):
        recalibrate([unusable])


def test_an_empty_selection_is_refused(recalibrate):
    with pytest.raises(NoFitError, match="selects no campaign"):
        recalibrate([])

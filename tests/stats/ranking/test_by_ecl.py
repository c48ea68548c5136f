import numpy as np
import pytest

from bearinglife.errors import InputError
from bearinglife.stats import rank_by_ecl


def test_order_is_by_mean_ecl_and_then_by_closeness():
    ecl = [[0, 0, 30], [0, 0, 10]]
    ratios = [[np.e**2, 1 / np.e, 0.5], [1, 1 / np.e, 2.5]]
    lines = rank_by_ecl(["far", "near", "best"], ecl, ratios)
    assert [(line.model, line.mean_ecl) for line in lines] == [
        ("best", 20),
        ("near", 0),
        ("far", 0),
    ]
    assert [line.rms_log_ratio for line in lines[1:]] == pytest.approx([1, 2**0.5])
    assert lines[0].median_ratio == 1.5


def test_probability_of_being_best_is_the_share_of_resamples():
    # Of three draws, the first model wins if two or three are the first campaign: 7 in 27.
    lines = rank_by_ecl(["a", "b"], [[50, 0], [0, 50], [0, 50]], np.ones((3, 2)))
    assert [line.probability_best for line in lines] == pytest.approx([20 / 27, 7 / 27], abs=0.015)


def test_interval_of_many_campaigns_is_the_normal_one():
    scores = np.random.default_rng(0).uniform(0, 100, (150, 1))
    [line] = rank_by_ecl(["a"], scores, np.ones_like(scores))
    reach = 1.655 * scores.std(ddof=1) / 150**0.5
    assert line.mean_ecl_interval == pytest.approx(
        scores.mean() + np.array([-reach, reach]), abs=0.2
    )


def test_interval_of_few_campaigns_is_widened_to_students():
    scores = np.array([[31.0], [39], [44], [48], [52], [56], [61], [69]])
    [line] = rank_by_ecl(["a"], scores, np.ones_like(scores))
    # t(0.95; 7) = 1.895. Plain percentiles would reach only 0.81 times as far.
    reach = 1.895 * scores.std(ddof=1) / 8**0.5
    assert np.ptp(line.mean_ecl_interval) / 2 == pytest.approx(reach, rel=0.04)


def test_small_steady_lead_separates_since_resamples_are_paired():
    scores = np.linspace(0, 90, 10)[:, None] + [1, 0]
    assert rank_by_ecl(["a", "b"], scores, np.ones((10, 2)))[0].separated_from_next


def test_four_campaigns_never_separate():
    assert not rank_by_ecl(["a", "b"], [[100, 0]] * 4, np.ones((4, 2)))[0].separated_from_next


@pytest.mark.parametrize("campaigns", [8, 40])
def test_equally_good_models_are_separated_about_one_time_in_ten(campaigns):
    """Each model misses the true L10 by its own random factor, from one distribution."""
    generator, trials, separated = np.random.default_rng(campaigns), 400, 0
    for _ in range(trials):
        tested = generator.lognormal(0, 0.15, (campaigns, 1))
        ratios = generator.lognormal(0, 0.3, (campaigns, 2)) / tested
        p1, p2 = 100 * (1 - 0.9 ** ((ratios / 0.8) ** 1.8)), 100 * (1 - 0.9 ** (ratios**1.5))
        ecl = np.clip(10 * (25 - p1), 0, 100) + np.clip(20 * (p2 - 3), 0, 100) - 100
        separated += rank_by_ecl(["a", "b"], ecl.clip(0), ratios)[0].separated_from_next
    # Three binomial standard errors.
    assert separated / trials == pytest.approx(0.10, abs=0.045)


@pytest.mark.parametrize(("ecl", "ratio"), [([[101]], [[1]]), ([[np.nan]], [[1]]), ([[5]], [[0]])])
def test_impossible_scores_are_refused(ecl, ratio):
    with pytest.raises(InputError):
        rank_by_ecl(["a"], ecl, ratio)

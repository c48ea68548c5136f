import numpy as np
import pytest

from bearinglife.errors import InputError, NoFitError
from bearinglife.stats._pooling.relative_lives import PoolDesign, line_ratio, pool_relative_lives
from bearinglife.stats._samples.sample import Sample
from tests.support.advanced import houpert_life


def campaigns(generator, count, life=houpert_life):
    """Six groups of four, each campaign on a scale of its own."""
    firsts = life(generator.standard_exponential((count, 6, 4))).min(axis=2)
    scales = np.exp(generator.normal(0, 2, (count, 1)))
    return [Sample.of_first_failures(lives, 4) for lives in firsts * scales]


def test_a_pool_of_100_campaigns_has_the_recomputed_bias():
    design = PoolDesign([6] * 100, 4)
    log_hazards = design.draw(np.random.default_rng(0), 8000)
    lines = design.lines([np.log(houpert_life(np.exp(part))) for part in log_hazards])
    points = [5, 50, 95]
    assert np.percentile(0.5306 / lines[2], points) == pytest.approx([0.75, 1.16, 1.85], rel=0.03)
    fitted = np.exp(np.percentile(line_ratio(*lines), points))
    assert fitted == pytest.approx([0.043, 0.070, 0.103], abs=0.0015)


def test_the_group_life_of_groups_of_four_is_l15_91_by_method_1():
    samples = campaigns(np.random.default_rng(1), 20)
    found = pool_relative_lives(samples, runs=100).run()
    ranks = np.array([0.028468, 0.073910, 0.127846, 0.194296, 0.282890, 0.425278])
    line = np.polyfit(np.log(-np.log1p(-ranks)), np.log(np.unique(samples[0].lives)), 1)
    assert found.group_percent == pytest.approx(15.91, abs=0.005)
    expected = np.exp(np.polyval(line, np.log(np.log(2) / 4)))
    assert found.group_lives[0] == pytest.approx(expected, rel=1e-4)


@pytest.mark.parametrize(
    ("life", "truth"), [(houpert_life, 0.056), (np.sqrt, (np.log(0.999) / np.log(0.9)) ** 0.5)]
)
def test_the_correction_removes_the_bias_and_its_bounds_hold(life, truth):
    generator = np.random.default_rng(2)
    pools = [
        pool_relative_lives(campaigns(generator, 40, life), runs=100, seed=seed).run()
        for seed in range(50)
    ]
    for level, allowed in ((5, 0.09), (50, 0.21), (95, 0.09)):
        below = np.mean([truth < pool.l01_over_l10_bounds[level] for pool in pools])
        assert below == pytest.approx(level / 100, abs=allowed)
    # Bounds that are too wide would pass the above, but never miss.
    inside = [pool.l01_over_l10_bounds[10] < truth < pool.l01_over_l10_bounds[90] for pool in pools]
    assert np.mean(inside) == pytest.approx(0.8, abs=0.15)
    raw = np.median([pool.l01_over_l10 for pool in pools])
    corrected = np.median([pool.l01_over_l10_bounds[50] for pool in pools])
    assert abs(np.log(corrected / truth)) < abs(np.log(raw / truth))


def test_what_cannot_be_pooled_is_refused():
    few = campaigns(np.random.default_rng(3), 5)
    with pytest.raises(NoFitError, match="about 270 units"):
        pool_relative_lives(few)
    with pytest.raises(InputError, match="same group size"):
        pool_relative_lives([*few, Sample.of_first_failures([1, 2, 3], 5)])
    with pytest.raises(NoFitError, match="sudden-death"):
        pool_relative_lives([*few, Sample.of([1, 2, 3, 4], [1, 1, 1, 0])])

import numpy as np
import pytest
from scipy.stats import beta, binom

from bearinglife.errors import NoFitError
from bearinglife.stats._samples.ranks import plotting_positions
from bearinglife.stats._samples.sample import Sample


def first_in(size, lives):
    count = len(lives)
    return Sample.of([*lives, *lives], [1] * count + [0] * count, [1] * count + [size - 1] * count)


def test_rank_is_where_at_least_that_many_fail_with_the_stated_probability():
    positions = plotting_positions(Sample.of(np.arange(1, 13)))
    for ranks, level in [(positions.lower, 0.05), (positions.median, 0.5), (positions.upper, 0.95)]:
        assert binom.sf(np.arange(12), 12, ranks) == pytest.approx(level)


def test_six_groups_of_four_have_houperts_median_ranks():
    positions = plotting_positions(first_in(4, [1, 2, 3, 4, 5, 6]))
    published = [0.028468, 0.073910, 0.127846, 0.194296, 0.282890, 0.425278]
    assert positions.median == pytest.approx(published, abs=1e-6)


def test_six_hundred_groups_of_four_have_23_ranks_below_one_percent():
    median = plotting_positions(first_in(4, list(range(1, 601)))).median
    assert median[0] == pytest.approx(2.888e-4, abs=5e-8)
    assert (median < 0.01).sum() == 23


def test_suspensions_between_failures_give_johnsons_adjusted_order():
    # F S F S F among five: orders 1, 1 + 5/4 = 2.25 and 2.25 + 3.75/2 = 4.125.
    positions = plotting_positions(Sample.of([1, 2, 3, 4, 5], [1, 0, 1, 0, 1]))
    orders = np.array([1, 2.25, 4.125])
    assert positions.median == pytest.approx(beta.median(orders, 6 - orders))


def test_tied_failures_rank_like_failures_a_moment_apart():
    tied = Sample.of([1, 2, 3, 4], [1, 0, 1, 0], [2, 3, 3, 4])
    apart = Sample.of([1, 1.01, 2, 3, 3.01, 3.02, 4], [1, 1, 0, 1, 1, 1, 0], [1, 1, 3, 1, 1, 1, 4])
    assert plotting_positions(tied).median == pytest.approx(plotting_positions(apart).median)


def test_huge_counts_are_thinned_and_keep_the_first_and_last_failure():
    positions = plotting_positions(Sample.of([1, 2], counts=[4e8, 6e8]), at_most=200)
    assert 150 < positions.lives.size <= 200
    assert positions.numbers[[0, 1, -1]].tolist() == [1, 2, 10**9]
    assert positions.median[0] == pytest.approx(np.log(2) / 1e9)
    assert 1 - positions.median[-1] == pytest.approx(np.log(2) / 1e9, rel=1e-5)
    assert (np.diff(positions.median) > 0).all()
    assert (positions.lower < positions.median).all()
    assert (positions.median < positions.upper).all()


@pytest.mark.parametrize("life", [0, 5])
def test_a_test_without_failures_has_no_points(life):
    assert plotting_positions(Sample.of([life], [0], [3])).lives.size == 0


def test_inspection_data_have_no_ranks():
    with pytest.raises(NoFitError, match="Inspection data"):
        plotting_positions(Sample.of([2, 4], last_good=[1, 3]))

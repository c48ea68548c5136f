import json
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.errors import BearinglifeError
from tests.support.lives import failed, fit_rows, suspended

LIVES = st.integers(1, 10_000).map(lambda tenths: tenths / 10)


@st.composite
def endurance_tests(draw):
    """Rows of any design that have a finite fit, with options that suit them."""
    lives = draw(st.lists(LIVES, min_size=3, max_size=8, unique=True))
    rows, count = failed(*lives), draw(st.integers(2, 5))
    rest = {
        "complete": failed(lives[0], count=count),
        "failure_truncated": suspended(max(lives), count=count),
        "sudden_death": suspended(*lives, count=count),
        "time_truncated": suspended(2 * max(lives), count=count),
        "general": suspended(*draw(st.lists(LIVES, min_size=1, max_size=4)), count=count),
        "interval": failed(lives[0], last_good=lives[0] / 2, count=count),
    }
    options = [{"runs": 500}, {"bounds": "likelihood_ratio"}, {"shape": 1.5}]
    return rows + rest[draw(st.sampled_from(list(rest)))], draw(st.sampled_from(options))


@given(endurance_tests(), st.sampled_from([1e-9, 1e-3, 60, 1e12]))
def test_lives_scale_with_the_unit_and_all_else_stays(test, factor):
    rows, options = test
    scaled_rows = [
        replace(row, life=row.life * factor, last_good=row.last_good and row.last_good * factor)
        for row in rows
    ]
    plain = fit_rows(rows, calculated_l10=50, **options)
    scaled = fit_rows(scaled_rows, calculated_l10=50 * factor, **options)
    assert (scaled.design, scaled.exact) == (plain.design, plain.exact)
    assert scaled.shape == pytest.approx(plain.shape)
    assert scaled.estimate.scale / factor == pytest.approx(plain.estimate.scale)
    for name in ("l10", "scale"):
        lives = {level: life / factor for level, life in getattr(scaled, name).items()}
        assert lives == pytest.approx(getattr(plain, name), rel=1e-6, abs=0)
    for name in ("ecl", "p1", "p2", "ceiling"):
        expected = getattr(plain.conformity, name)
        assert getattr(scaled.conformity, name) == pytest.approx(expected, abs=1e-4)


@given(endurance_tests(), st.randoms())
def test_the_order_of_rows_does_not_matter(test, random):
    rows, options = test
    assert fit_rows(random.sample(rows, len(rows)), **options) == fit_rows(rows, **options)


@given(endurance_tests())
def test_a_count_equals_repeated_rows(test):
    rows, options = test
    repeated = [replace(row, count=1) for row in rows for _ in range(row.count)]
    assert fit_rows(repeated, **options) == fit_rows(rows, **options)


@st.composite
def awkward_rows(draw):
    life = draw(st.sampled_from([1e-25, 1, 1 + 1e-9, 1.1, 2, 7, 1e9, 1e30]))
    count = draw(st.sampled_from([1, 1, 2, 1000, 10**8]))
    if draw(st.booleans()):
        return Observation(life, "suspension", count)
    last_good = draw(st.sampled_from([None, None, None, 0, life / 2]))
    return Observation(life, "failure", count, last_good=last_good)


@given(
    st.lists(awkward_rows(), min_size=2, max_size=6),
    st.sampled_from([None, None, 0.01, 1000]),
    st.sampled_from([1e-6, 1, 99.9999]),
)
def test_awkward_data_give_finite_rising_bounds_or_a_sentence(rows, shape, extreme):
    options = {"shape": shape, "percentiles": [extreme], "levels": [extreme], "calculated_l10": 1}
    try:
        result = fit_rows(rows, **options)
    except BearinglifeError as refusal:
        result, sentence = None, refusal.message
    if result is None:
        assert sentence.endswith(".")
        return
    json.dumps(result.model_dump(), allow_nan=False)
    for bounds in (result.shape, result.l10, result.scale):
        assert list(bounds.values()) == sorted(bounds.values())

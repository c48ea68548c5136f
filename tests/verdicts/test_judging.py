from hypothesis import given, reject, settings
from hypothesis import strategies as st

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.campaigns.schemas.requirement import Requirement
from bearinglife.errors import NoFitError
from bearinglife.stats import StoppingBoundary
from bearinglife.verdicts.compute.judging import judge
from tests.support.campaigns import failures
from tests.support.running import on_rig

LIVES = st.sampled_from([1e-30, 0.5, 1, 1 + 1e-9, 2, 7, 300, 1e30])


@st.composite
def rows(draw):
    life, kind = draw(LIVES), draw(st.sampled_from(["failure", "failure", "suspension", "running"]))
    row = {"life": life, "status": kind, "count": draw(st.sampled_from([1, 1, 3, 40, 10**7]))}
    if kind == "running":
        return on_rig(draw(st.sampled_from([0, life, life])), row["count"])
    extras = [{}] * 4 + [{"failure_mode": "cage"}, {"entry_life": life * (life > 1e-9) / 2}]
    return row | draw(st.sampled_from([*extras, {"last_good": 0} if kind == "failure" else {}]))


@st.composite
def requirements(draw):
    plan = {
        "stop_at_failures": draw(st.sampled_from([None, 1, 2, 6])),
        "heads": draw(st.sampled_from([None, None, 1, 8])),
        "shape": draw(st.sampled_from([None, None, 0.1, 1.5, 100])),
    }
    time = draw(st.none() | LIVES) if plan["shape"] and plan["stop_at_failures"] else None
    return Requirement(l10=draw(LIVES), test_time=time, **plan)


def judged(observations, requirement, **fields):
    return judge(
        LifeData(key="test", observations=observations, **fields),
        requirement,
        requirement.l10,
        boundary_of=lambda plan: StoppingBoundary(96, 3, exact=True),
    )


@settings(max_examples=150)
@given(st.lists(rows(), min_size=1, max_size=5), requirements())
def test_any_test_gets_a_verdict_that_agrees_with_its_own_numbers(observations, requirement):
    try:
        verdict = judged(observations, requirement, censored_modes=["cage"])
    except NoFitError:
        reject()
    assert verdict.conclusion.startswith(verdict.outcome_words)
    if verdict.rule != "bounds" and verdict.outcome == "met":
        assert verdict.evidence >= verdict.boundary.met - 1e-6
    if verdict.life_needed:
        assert (verdict.outcome, verdict.running > 0) == ("undecided", True)


def test_a_shape_that_the_data_contradict_is_pointed_out():
    observations = [*failures([690, 692, 695, 697]), on_rig(700, 26)]
    verdict = judged(observations, Requirement(l10=300, shape=1, stop_at_failures=6))
    assert [warning.code for warning in verdict.warnings] == ["shape_contradicted"]


def test_a_unit_that_was_taken_off_makes_the_boundary_approximate():
    observations = [*failures([410, 520]), on_rig(700, 27)]
    requirement = Requirement(l10=300, stop_at_failures=6)
    assert judged(observations, requirement).exact
    assert not judged([*observations, {"life": 90, "status": "suspension"}], requirement).exact

"""Which rule judges a test, so that all looks at it together keep the stated confidence."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from bearinglife.errors import InputError, Notice, Phrase, require_positive
from bearinglife.stats._bounds.weibull import fixed_shape_bounds, weibull_bounds
from bearinglife.stats._samples.sample import Sample
from bearinglife.stats._verdicts.boundary import (
    StoppingBoundary,
    StoppingPlan,
    require_confidence,
    stopping_boundary,
)
from bearinglife.stats._verdicts.evidence import readings, shows_scatter
from bearinglife.stats._verdicts.rules import (
    AnyShape,
    Binomial,
    Demonstration,
    KnownShape,
    Rule,
    failed_and_survived,
    life_needed,
)
from bearinglife.stats._verdicts.schedule import RigSchedule, schedule_by_ages
from bearinglife.stats._verdicts.verdict import Verdict, verdict_from_bounds
from bearinglife.wording import counted

# A plan spends all of its risk. Looks beyond it may add this share, and the verdict says so.
_RISK_BEYOND_PLAN = 0.1
# A rig that is refilled never runs out, so without a planned stop this many failures are allowed.
_FAILURES_OF_ENDLESS_TEST = 100


def judge_requirement(
    sample: Sample,
    l10: float,
    *,
    confidence: float = 90.0,
    running: Sample | None = None,
    stop_at_failures: int | None = None,
    heads: int | None = None,
    shape: float | None = None,
    test_time: float | None = None,
    group_size: int = 1,
    look_ahead: bool = True,
    boundary_of: Callable[[StoppingPlan], StoppingBoundary] = stopping_boundary,
) -> Verdict:
    """Does a test show that L10 is at least `l10`? A running test may be judged at any time.

    A finished test without a planned stop is judged by its one-sided bounds. Any other is judged
    by the boundary for repeated looks, so it may be stopped as soon as it is decided.

    Parameters
    ----------
    sample : Sample
        Every unit, the running ones as suspensions.
    l10 : float
        The required life, in the unit of the sample.
    confidence : float
        In percent.
    running : Sample, optional
        Those suspensions of `sample` that are still on the rig.
    stop_at_failures : int, optional
        The test was planned to stop at this failure. By default it may run until all units have
        failed; with `shape`, it is by default a demonstration that allows no failure.
    heads : int, optional
        The rig runs this many units at once, and a new one replaces each that fails.
    shape : float, optional
        An assumed Weibull shape. Without it, a verdict before the second failure takes a
        binomial bound, once every running unit has outlived `l10`.
    test_time : float, optional
        With `shape` and `stop_at_failures`: a demonstration in which each unit runs this long.
    group_size : int
        Sudden death: the units form groups of this many, and a failure stops its group.
    look_ahead : bool
        Whether to work out `life_needed`, which takes ten times as long as the rest.
    boundary_of : callable, optional
        Takes the place of `stopping_boundary`, for a caller that stores boundaries.

    Returns
    -------
    Verdict

    Examples
    --------
    Thirty bearings have run for 700 h, and two have failed:

    >>> sample = Sample.of([410, 520, 700], failed=[1, 1, 0], counts=[1, 1, 28])
    >>> running = Sample.of([700], failed=[0], counts=[28])
    >>> judge_requirement(sample, 300, running=running, stop_at_failures=6).outcome
    'met'
    >>> judge_requirement(sample, 700, running=running, stop_at_failures=6).outcome
    'undecided'
    """
    require_confidence(confidence)
    given = {
        "stop_at_failures": stop_at_failures,
        "heads": heads,
        "shape": shape,
        "test_time": test_time,
    }
    require_positive(l10=l10, **{name: value for name, value in given.items() if value is not None})
    if test_time is not None and (shape is None or stop_at_failures is None):
        raise InputError(Phrase("{test_time} needs {shape} and {stop_at_failures}."))
    if group_size < 1 or sample.tested % group_size:
        raise InputError(f"The {sample.tested} units do not form groups of {group_size}.")
    if running is not None and (running.failures or not np.isin(running.lives, sample.lives).all()):
        raise InputError("running must hold only suspensions of the sample.")
    on_rig = running and _on_rig(running, heads)
    test = _Test(
        sample,
        on_rig,
        l10,
        confidence,
        stop_at_failures,
        heads,
        shape,
        group_size,
        look_ahead,
        boundary_of,
    )
    if running is None and stop_at_failures is None:
        return test.when_finished()
    # With no failure allowed, the boundary is the demonstration's own, and copes with any ages.
    if test_time and shape and stop_at_failures and stop_at_failures > 1:
        return test.as_demonstration(shape, test_time, stop_at_failures - 1)
    return test.by_repeated_looks()


def _on_rig(running: Sample, heads: int | None) -> Sample:
    """Without the new bearings that still wait for a head."""
    waiting = running.tested - heads if heads and running.lives[0] == 0 else 0
    if waiting <= 0:
        return running
    if waiting >= running.counts[0]:
        return running.started
    counts = np.concatenate(([running.counts[0] - waiting], running.counts[1:]))
    return Sample(running.lives, running.failed, counts)


@dataclass(frozen=True)
class _Test:
    sample: Sample
    running: Sample | None
    l10: float
    confidence: float
    stop: int | None
    heads: int | None
    shape: float | None
    group_size: int
    look_ahead: bool
    boundary_of: Callable[[StoppingPlan], StoppingBoundary]

    @cached_property
    def schedule(self) -> RigSchedule:
        size = self.group_size
        if self.heads is not None and self.heads < max(self.sample.tested, size * (self.stop or 0)):
            return RigSchedule(max(self.heads // size, 1), refilled=True, group_size=size)
        return schedule_by_ages(self.sample, self.running, self.l10, size)

    @property
    def most_failures(self) -> int:
        if self.schedule.refilled:
            return max(_FAILURES_OF_ENDLESS_TEST, self.sample.tested, self.stop or 0)
        return self.schedule.units

    @property
    def one_look(self) -> StoppingBoundary:
        return StoppingBoundary(self.confidence, 100 - self.confidence, exact=False)

    def when_finished(self) -> Verdict:
        sample, levels = self.sample, (100 - self.confidence, self.confidence)
        if self.shape is not None and sample.started.tested:
            at_shape = fixed_shape_bounds(sample, self.shape, levels=levels)
            lives, exact = at_shape.life[10], at_shape.exact
        elif all(map(shows_scatter, readings(sample))):
            bounds = weibull_bounds(sample, levels=levels)
            lives, exact = bounds.life[10], bounds.exact
        else:
            return self._verdict(Binomial(self.l10, self.one_look))
        lower, upper = map(lives.get, levels)
        return verdict_from_bounds(
            self.l10, lower or 0.0, upper, confidence=self.confidence, exact=exact
        )

    def as_demonstration(self, shape: float, test_time: float, allowed: int) -> Verdict:
        planned = self._verdict(Demonstration(self.l10, shape, test_time, allowed, self.one_look))
        if planned.outcome == "met":
            return planned
        if failed_and_survived(self.sample, test_time)[0] > allowed:
            return self._beyond_plan(f"The plan allowed only {counted(allowed, 'failure')}.")
        other = self.by_repeated_looks()
        return other if other.outcome == "not_met" else planned

    def by_repeated_looks(self) -> Verdict:
        failures = self.sample.failures
        if self.shape is None and failures < 2:
            return self._verdict(Binomial(self.l10, self.one_look))
        if self.shape is not None and self.stop is None:
            return self._without_failures_allowed(self.shape)
        stop = min(self.stop or self.most_failures, self.most_failures)
        if failures < stop:
            return self._within(self._plan(stop))
        at_stop = self._as_it_stood_at(stop)
        if at_stop is None:
            return self._beyond_plan()
        verdict = replace(self, sample=at_stop, running=None)._within(self._plan(stop))
        if at_stop is self.sample:
            return self._with_stop_reached(verdict)
        # What came after the stop cannot decide the plan's verdict, but it can overturn it.
        since = self._rule(self.one_look).look(self.sample, self.running).outcome
        if since == verdict.outcome and (since != "undecided" or failures == stop):
            return self._with_stop_reached(verdict)
        beyond = self._beyond_plan()
        if failures == stop and verdict.outcome == beyond.outcome == "undecided":
            return self._with_stop_reached(verdict)
        return beyond

    def _plan(self, failures: int, confidence: float | None = None) -> StoppingPlan:
        schedule = self.schedule if self.shape is None else None
        return StoppingPlan(failures, schedule, confidence or self.confidence)

    def _rule(self, boundary: StoppingBoundary) -> Rule:
        if self.shape is not None:
            return KnownShape(self.l10, self.shape, boundary)
        if all(map(shows_scatter, readings(self.sample))):
            return AnyShape(self.l10, boundary)
        return Binomial(self.l10, replace(self.one_look, not_met=boundary.not_met))

    def _within(self, plan: StoppingPlan) -> Verdict:
        boundary = self.boundary_of(plan)
        verdict = self._verdict(self._rule(boundary), plan)
        if verdict.rule == "binomial" and verdict.outcome == "undecided":
            # Tied failures show their scatter as soon as the other units run on.
            return replace(verdict, life_needed=self._life_needed(AnyShape(self.l10, boundary)))
        return verdict

    def _without_failures_allowed(self, shape: float) -> Verdict:
        if self.sample.failures == 0:
            return self._within(self._plan(1))
        rejecting = self._plan(self.most_failures)
        rule = KnownShape(self.l10, shape, replace(self.boundary_of(rejecting), met=np.inf))
        if rule.look(self.sample, self.running).outcome == "not_met":
            return self._within(rejecting)
        as_planned = replace(self, stop=1)
        verdict = as_planned.by_repeated_looks()
        # Only a pass is taken from the plan, since rejections have the boundary above.
        if verdict.outcome == "met" and verdict.confidence == self.confidence:
            return replace(verdict, notices=())
        return as_planned._beyond_plan(
            "With an assumed shape and no planned stop, the test was to pass without a failure."
        )

    def _as_it_stood_at(self, stop: int) -> Sample | None:
        """The sample at the planned last failure; None if that cannot be told."""
        sample = self.sample
        if not self.schedule.starts_together or sample.last_good is not None:
            # Running on would add to a known shape's evidence at once, and only slowly otherwise.
            usable = self.shape is None or (self.running is None and sample.stops_at_failures)
            return sample if sample.failures == stop and usable else None
        end = sample.lives[np.searchsorted(np.cumsum(sample.counts * sample.failed), stop)]
        if end == sample.lives[-1]:
            return sample
        entries = None if sample.entry_life is None else np.minimum(sample.entry_life, end)
        failed = sample.failed & (sample.lives <= end)
        return Sample.of(np.minimum(sample.lives, end), failed, sample.counts, entry_life=entries)

    def _with_stop_reached(self, verdict: Verdict) -> Verdict:
        if self.running is None:
            return verdict
        message = f"The test has reached its planned stop at {counted(self.stop or 0, 'failure')}."
        return replace(verdict, notices=(Notice("planned_stop_reached", message),))

    def _beyond_plan(self, cause: str = "") -> Verdict:
        risk = 100 - self.confidence
        added = _RISK_BEYOND_PLAN * risk
        verdict = self._within(self._plan(self.most_failures, 100 - added))
        cause = cause or f"The test has gone beyond its planned stop at failure {self.stop}."
        message = (
            f"{cause} A stricter boundary now applies, and the risk of a wrong verdict is up to "
            f"{risk + added:.4g} %, not {risk:.4g} %."
        )
        notices = (Notice("past_planned_stop", message),)
        return replace(verdict, confidence=self.confidence - added, exact=False, notices=notices)

    def _verdict(self, rule: Rule, plan: StoppingPlan | None = None) -> Verdict:
        sample = self.sample
        outcome, evidence = rule.look(sample, self.running)
        timed = sample.last_good is None and sample.entry_life is None and not sample.heavily_tied
        # Units that were taken off, or differ a little in age, are not in the simulation.
        as_simulated = self.shape is not None or np.unique(sample.lives[~sample.failed]).size <= 1
        return Verdict(
            outcome,
            rule.name,
            self.confidence,
            exact=rule.boundary.exact and timed and as_simulated,
            evidence=evidence,
            boundary=rule.boundary,
            plan=plan,
            life_needed=self._life_needed(rule) if outcome == "undecided" else None,
        )

    def _life_needed(self, rule: Rule) -> float | None:
        if self.running is None or not self.look_ahead:
            return None
        return life_needed(rule, self.sample, self.running, self.l10)

"""A verdict in words, alike for pages, reports and commands."""

import math
from dataclasses import dataclass

from bearinglife.campaigns.schemas.requirement import Requirement
from bearinglife.fits.compute.layout import Layout
from bearinglife.stats import RigSchedule, Verdict
from bearinglife.wording import UNIT_SYMBOLS, counted, listed, significant


@dataclass(frozen=True)
class Wording:
    verdict: Verdict
    requirement: Requirement
    required_l10: float
    life_unit: str | None
    layout: Layout

    def conclusion(self) -> str:
        """With all that a reader must know who reads nothing else."""
        sentences = [self._outcome(), self._next_step()]
        if self._has_notice("ended_without_plan"):
            sentences.append("This holds only if the test was not ended because of its results.")
        if modes := self.layout.censored_modes:
            sentences.append(f"Failures by {listed(modes, most=20)} count as suspensions.")
        return " ".join(filter(None, sentences))

    def method(self) -> str:
        verdict = self.verdict
        if verdict.rule == "bounds":
            return self._bounds()
        if verdict.rule == "demonstration":
            allowed = counted((self.requirement.stop_at_failures or 1) - 1, "failure")
            time = self._given(self.requirement.test_time or 0)
            return f"A demonstration: each unit runs for {time}, with at most {allowed}."
        if verdict.rule == "binomial":
            seen = "" if verdict.evidence is None else f" It gives {_percent(verdict.evidence)}."
            return (
                "Until two failures show the scatter of life, only a binomial bound applies, "
                f"from the units that have outlived the required life.{seen}"
            )
        return self._repeated_looks()

    def _outcome(self) -> str:
        requirement, outcome = self.requirement, self.verdict.outcome
        life = self._given(self.required_l10)
        if requirement.model:
            times = f"{requirement.factor:g} times " if requirement.factor else ""
            life = f"{self._rounded(self.required_l10)} ({times}the life by {requirement.model})"
        confidence = f"{self.verdict.confidence:g} % confidence"
        if requirement.shape and not self._has_notice("plan_not_applied"):
            confidence += f" at an assumed Weibull shape of {requirement.shape:g}"
        if outcome == "met":
            return f"Met: L10 is at least {life}, with {confidence}."
        if outcome == "not_met":
            return f"Not met: L10 is below {life}, with {confidence}."
        so_far = "so far " if self.layout.running else ""
        return (
            f"Undecided: {so_far}the test neither shows nor rules out an L10 of {life}, "
            f"with {confidence}."
        )

    def _next_step(self) -> str:
        verdict, layout = self.verdict, self.layout
        if verdict.outcome != "undecided":
            return "The test may be ended now." if layout.running else ""
        if verdict.life_needed is not None:
            more = "more " if layout.failures else ""
            return (
                f"If nothing {more}fails, it is met when each running unit has run another "
                f"{self._given(verdict.life_needed)}."
            )
        if self._has_notice("planned_stop_reached"):
            return "It has reached its planned stop."
        if verdict.rule == "binomial" and layout.failures < 2:
            units = math.ceil(math.log(1 - verdict.confidence / 100) / math.log(0.9))
            return (
                f"Before the second failure, a pass takes an assumed shape, or {units} units that "
                "outlive the required life with no failure before it."
            )
        return "Running on without a failure would not show it." if layout.running else ""

    def _bounds(self) -> str:
        verdict = self.verdict
        if verdict.l10_lower is None:
            return "These data give no bounds on L10."
        bounds = f"at least {self._rounded(verdict.l10_lower)}"
        if verdict.l10_upper is not None:
            bounds += f", and at most {self._rounded(verdict.l10_upper)}"
        return (
            f"The test is finished, so its one-sided {verdict.confidence:g} % bounds decide: "
            f"L10 is {bounds}. They are {'exact' if verdict.exact else 'approximate'}."
        )

    def _repeated_looks(self) -> str:
        verdict, plan = self.verdict, self.verdict.plan
        assert verdict.boundary is not None
        assert verdict.evidence is not None
        assert plan is not None
        limits = f"A pass takes {_percent(verdict.boundary.met)}"
        if plan.failures > 1:
            limits += f", and a rejection less than {_percent(verdict.boundary.not_met)}"
        schedule = f", with {_schedule(plan.schedule)} and Weibull lives" if plan.schedule else ""
        return (
            f"The evidence for the required life stands at {_percent(verdict.evidence)}. {limits}. "
            f"That allows for any number of looks up to failure {plan.failures:,}{schedule}."
            f"{'' if verdict.exact else ' These limits are approximate.'}"
        )

    def _has_notice(self, code: str) -> bool:
        return any(notice.code == code for notice in self.verdict.notices)

    def _given(self, life: float) -> str:
        return f"{life:,.10g} {UNIT_SYMBOLS.get(self.life_unit or '', '')}".strip()

    def _rounded(self, life: float) -> str:
        return f"{significant(life)} {UNIT_SYMBOLS.get(self.life_unit or '', '')}".strip()


def _schedule(schedule: RigSchedule) -> str:
    units = counted(schedule.units, "head" if schedule.refilled else "unit")
    if schedule.group_size > 1:
        units = f"{counted(schedule.units, 'group')} of {schedule.group_size:,}"
    if schedule.refilled:
        return f"{units} refilled at each failure"
    starts = "together" if schedule.starts_together else "at different times"
    return f"{units} started {starts}"


def _percent(value: float) -> str:
    """With enough digits to tell it from 0 and 100."""
    if not 0.001 <= value <= 99.999:
        return "under 0.001 %" if value < 50 else "over 99.999 %"
    return f"{value:.{2 if 0.1 <= value <= 99.9 else 3}f} %"

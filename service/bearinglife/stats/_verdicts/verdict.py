"""A verdict, and the one that a finished test's bounds give."""

from dataclasses import dataclass

from bearinglife.errors import Notice, require_positive
from bearinglife.stats._verdicts.boundary import StoppingBoundary, StoppingPlan, require_confidence
from bearinglife.stats._verdicts.rules import Outcome, RuleName


@dataclass(frozen=True)
class Verdict:
    """Whether L10 is at least the required life.

    Attributes
    ----------
    outcome : {"met", "not_met", "undecided"}
    rule : {"bounds", "repeated_looks", "binomial", "demonstration"}
        What decided: the one-sided bounds of a finished test; the boundary for repeated looks; the
        count of failures before the required life; or the count before a planned test time.
    confidence : float
        In percent, over all looks. It is the one asked for, unless the test outran its plan.
    exact : bool
        Whether the rule holds that confidence exactly.
    evidence : float or None
        The confidence in the required life at this one look, in percent.
    boundary : StoppingBoundary or None
        What `evidence` must pass.
    plan : StoppingPlan or None
        What the boundary was simulated for.
    l10_lower, l10_upper : float or None
        The one-sided bounds, under the rule "bounds".
    life_needed : float or None
        How much longer each running unit must run for "met", if nothing more fails. None if the
        test is decided or over, or if running on cannot suffice.
    notices : tuple of Notice
    """

    outcome: Outcome
    rule: RuleName
    confidence: float
    exact: bool
    evidence: float | None = None
    boundary: StoppingBoundary | None = None
    plan: StoppingPlan | None = None
    l10_lower: float | None = None
    l10_upper: float | None = None
    life_needed: float | None = None
    notices: tuple[Notice, ...] = ()


def verdict_from_bounds(
    l10: float, lower: float, upper: float | None, *, confidence: float = 90.0, exact: bool = False
) -> Verdict:
    """The verdict on a finished test that was looked at only once, from any fit's bounds.

    Parameters
    ----------
    l10 : float
        The required life.
    lower, upper : float
        The one-sided bounds of L10, each at `confidence`. `upper` is None where there is none.
    confidence : float
        In percent.
    exact : bool
        Whether the bounds hold their confidence exactly.

    Returns
    -------
    Verdict

    Examples
    --------
    >>> [verdict_from_bounds(life, 18.8, 35.5).outcome for life in (18, 25, 36)]
    ['met', 'undecided', 'not_met']
    """
    require_positive(l10=l10)
    require_confidence(confidence)
    outcome: Outcome = "undecided"
    if lower >= l10:
        outcome = "met"
    elif upper is not None and upper < l10:
        outcome = "not_met"
    return Verdict(outcome, "bounds", confidence, exact, l10_lower=lower, l10_upper=upper)

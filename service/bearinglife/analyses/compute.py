"""What the analyses of lives share: the usable campaigns, their unit, and parts of results."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeVar, get_args

from bearinglife.analyses.schemas import SimulatedTest
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import InputError, MissingInputError, NoFitError, Notice, Phrase
from bearinglife.fits.compute.context import FitContext, build_context
from bearinglife.fits.compute.curves import keyed
from bearinglife.fits.schemas import FitRequest
from bearinglife.lifemodels import LifeUnit, convert_life
from bearinglife.schemas.common import Exclusion
from bearinglife.stats import EqualityTest, Sample, WeibullFit, fit_weibull, pool_samples
from bearinglife.wording import counted, listed

Admitted = TypeVar("Admitted")

EQUAL_SHAPES = "Likelihood ratio, −2 ln λ, of one shape against a shape for each campaign"
EQUAL_SCALES = "Likelihood ratio, −2 ln λ, of one L10 against an L10 for each, at a common shape"
TIME_UNITS = ("hours", "minutes")
_REASONS_QUOTED = 3


@dataclass(frozen=True)
class ConvertedLives:
    """`sample` holds a campaign's lives times `factor`, which brings them to a common unit."""

    campaign: Campaign
    context: FitContext
    factor: float
    sample: Sample

    @property
    def key(self) -> str:
        return self.campaign.key

    @property
    def exact(self) -> bool:
        return self.context.stops_at_failures and not self.sample.heavily_tied


def read_lives(campaign: Campaign, failure_mode: str | None, seed: int = 0) -> FitContext:
    """The campaign as its default fit reads it. Refuses one without exact lives."""
    if campaign.summary is not None:
        raise NoFitError("It has only a summary, and this takes the individual lives.")
    context = build_context(campaign, FitRequest(failure_mode=failure_mode, seed=seed))
    context.sample.refuse_late_entry("This analysis")
    if context.sample.last_good is not None:
        raise NoFitError("It has inspection data, and this takes exact lives.")
    return context


def read_survivors_too(campaign: Campaign, failure_mode: str | None) -> FitContext:
    """As `read_lives`, but a campaign whose failures all have other modes is all suspensions.

    Leaving out the campaigns that survived a failure mode would shorten its life.
    """
    try:
        return read_lives(campaign, failure_mode)
    except InputError:
        failures = (row for row in campaign.observations if row.status == "failure")
        if not all(row.failure_mode for row in failures):
            raise
    context = read_lives(campaign.model_copy(update={"censored_modes": []}), None)
    lives, counts = context.sample.lives, context.sample.counts
    survived = Sample.of(lives, [False] * lives.size, counts)
    return replace(context, observed=survived, failures=0, stops_at_failures=False, notices=())


def own_fit(sample: Sample) -> WeibullFit | None:
    """None for a campaign that is too small to have a shape of its own."""
    with suppress(NoFitError):
        return fit_weibull(sample) if sample.failures >= 2 else None
    return None


def widest_unit(campaigns: Sequence[Campaign]) -> LifeUnit:
    """The unit to which most campaigns convert; among equals, the one that most are given in."""
    given = Counter(campaign.life_unit for campaign in campaigns)
    reach: Counter[LifeUnit] = Counter()
    for unit in given:
        for campaign in campaigns:
            with suppress(MissingInputError):
                _factor(campaign, unit)
                reach[unit] += 1
    units: tuple[LifeUnit, ...] = get_args(LifeUnit)
    return max(units, key=lambda unit: (reach[unit], given[unit]))


def in_unit(campaign: Campaign, context: FitContext, unit: LifeUnit) -> ConvertedLives:
    factor = _factor(campaign, unit)
    return ConvertedLives(campaign, context, factor, pool_samples([context.sample], [1 / factor]))


def _factor(campaign: Campaign, unit: LifeUnit) -> float:
    return convert_life(1.0, campaign.life_unit, unit, campaign.conditions.speed_rpm)


def partition_usable(
    campaigns: Iterable[Campaign], admit: Callable[[Campaign], Admitted]
) -> tuple[list[Admitted], list[Exclusion]]:
    """What `admit` makes of each campaign; its refusals become exclusions."""
    admitted, excluded = [], []
    for campaign in campaigns:
        try:
            admitted.append(admit(campaign))
        except (InputError, NoFitError) as error:
            excluded.append(Exclusion(campaign=campaign.key, reason=error.message))
    return admitted, excluded


def require_two(purpose: str, usable: int, excluded: Sequence[Exclusion]) -> None:
    if usable >= 2:
        return
    reasons: list[str] = [
        Phrase(" {}: {}", each.campaign, each.phrase) for each in excluded[:_REASONS_QUOTED]
    ]
    if (more := len(excluded) - _REASONS_QUOTED) > 0:
        reasons.append(f" {more:,} more cannot be used either.")
    raise NoFitError(
        Phrase(
            "{} takes at least 2 campaigns, and of {}, {} can be used.{}",
            purpose,
            counted(usable + len(excluded), "selected campaign"),
            usable,
            Phrase.joined(reasons),
        ),
        code="too_few_campaigns",
    )


def entry_fields(context: FitContext) -> dict[str, Any]:
    """The fields of an `AnalysedCampaign`."""
    return {
        "campaign": context.data.key,
        "tested": context.tested,
        "failures": context.failures,
        "running": context.running,
        "censored_modes": list(context.censored_modes),
    }


def campaign_notices(contexts: Sequence[FitContext]) -> list[Notice]:
    """Which tests are still running, and how their failure modes were counted."""
    notices = []
    if running := [context for context in contexts if context.running]:
        message: str = (
            f"{_keys(running)} {'is' if len(running) == 1 else 'are'} still running, with "
            f"{counted(sum(each.running for each in running), 'unit')} on the rig. The result will "
            "change, and does not allow for stopping as soon as it looks good."
        )
        notices.append(Notice("test_running", message))
    by_modes = defaultdict(list)
    for context in contexts:
        if context.censored_modes:
            by_modes[context.censored_modes].append(context)
    for modes, group in by_modes.items():
        failures = counted(sum(each.censored_failures for each in group), "failure")
        message = (
            f"In {_keys(group)}, failures by {listed(modes)} count as suspensions: {failures}."
        )
        notices.append(Notice("censored_modes", message))

    def warned_of(code: str) -> str:
        return _keys([each for each in contexts if any(n.code == code for n in each.notices)])

    if keys := warned_of("mixed_failure_modes"):
        message = Phrase(
            "Failures of several modes are fitted as one in {}. Give {failure_mode} to take one "
            "alone.",
            keys,
        )
        notices.append(Notice("mixed_failure_modes", message))
    if keys := warned_of("failures_without_mode"):
        message = f"In {keys}, failures without a mode count as suspensions."
        notices.append(Notice("failures_without_mode", message))
    return notices


def _keys(contexts: Sequence[FitContext]) -> str:
    return listed([context.data.key for context in contexts])


def simulated_test(name: str, test: EqualityTest) -> SimulatedTest:
    return SimulatedTest(
        test=name,
        statistic=test.statistic,
        critical_values=keyed(test.critical_values),
        p_value=test.p_value,
        significant=test.significant,
    )

"""What comparing and pooling share: the usable campaigns of a selection, and parts of results."""

from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from bearinglife.analyses.schemas import SimulatedTest
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import InputError, NoFitError
from bearinglife.fits.compute.context import FitContext, build_context
from bearinglife.fits.compute.curves import keyed
from bearinglife.fits.schemas import FitRequest
from bearinglife.schemas.common import Exclusion
from bearinglife.stats._comparison.equality import EqualityTest
from bearinglife.wording import counted

Admitted = TypeVar("Admitted")

EQUAL_SHAPES = "Likelihood ratio, −2 ln λ, of one shape against a shape for each campaign"
EQUAL_SCALES = "Likelihood ratio, −2 ln λ, of one L10 against an L10 for each, at a common shape"
_REASONS_QUOTED = 3


def read_lives(campaign: Campaign, failure_mode: str | None, seed: int) -> FitContext:
    """The campaign as its default fit reads it. Refuses one without exact lives."""
    if campaign.summary is not None:
        raise NoFitError("It has only a summary, and this takes the individual lives.")
    context = build_context(campaign, FitRequest(failure_mode=failure_mode, seed=seed))
    context.sample.refuse_late_entry("This analysis")
    if context.sample.last_good is not None:
        raise NoFitError("It has inspection data, and this takes exact lives.")
    return context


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
    reasons = [f" {each.campaign}: {each.reason}" for each in excluded[:_REASONS_QUOTED]]
    if (more := len(excluded) - _REASONS_QUOTED) > 0:
        reasons.append(f" {more:,} more cannot be used either.")
    raise NoFitError(
        f"{purpose} takes at least 2 campaigns, and of "
        f"{counted(usable + len(excluded), 'selected campaign')}, {usable} can be used."
        + "".join(reasons),
        code="too_few_campaigns",
    )


def simulated_test(name: str, test: EqualityTest) -> SimulatedTest:
    return SimulatedTest(
        test=name,
        statistic=test.statistic,
        critical_values=keyed(test.critical_values),
        p_value=test.p_value,
        significant=test.significant,
    )

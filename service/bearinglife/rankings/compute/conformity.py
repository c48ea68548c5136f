"""The ranking of one group of campaigns by ECL, its conclusion and its warnings."""

from collections.abc import Collection, Iterator, Sequence
from operator import itemgetter

import numpy as np

from bearinglife.rankings.compute.record import Comparison, FitBounds, RankedCampaign, choose
from bearinglife.rankings.schemas import RankedGroup, Standing
from bearinglife.schemas.common import Exclusion, ResultWarning
from bearinglife.stats import EclStanding, rank_by_ecl
from bearinglife.wording import counted, listed

NO_MODEL = (
    "Nothing could be compared: no model predicts half of these campaigns. Name the models, or "
    "select fewer campaigns."
)
_NO_CAMPAIGN = (
    "Nothing could be compared by ECL: no finished test has both a fit and a life from every "
    "model. The exclusions say why."
)
_RUNNING = "It is still running, and the ECL takes a finished test."


def choose_for_ecl(
    campaigns: Sequence[RankedCampaign],
    candidates: Sequence[str],
    *,
    named: bool,
    optional: Collection[str],
) -> Comparison:
    usable, unusable = [], []
    for row in campaigns:
        reason = _RUNNING if row.running else row.fit
        if isinstance(reason, str):
            unusable.append(Exclusion(campaign=row.key, reason=reason))
        else:
            usable.append(row)
    return choose(usable, unusable, candidates, named=named, optional=optional)


def rank_conformity(
    campaigns: Sequence[RankedCampaign], models: list[str], seed: int
) -> RankedGroup:
    if not campaigns:
        return RankedGroup(
            campaigns=0,
            informative_campaigns=0,
            mean_ceiling=0,
            mean_expected_ecl=None,
            conclusion=_NO_CAMPAIGN if models else NO_MODEL,
            models=[],
        )
    of_models, shape = itemgetter(*models), (len(campaigns), len(models))
    lives = np.reshape([of_models(row.lives) for row in campaigns], shape)
    ecl = np.reshape([of_models(row.ecl) for row in campaigns], shape)
    fits = _fits(campaigns)
    median, upper, ceiling = np.array([(fit.l10_50, fit.l10_90, fit.ceiling) for fit in fits]).T
    above = dict(zip(models, (lives > upper[:, None]).mean(axis=0), strict=True))
    standings = [
        Standing(**vars(line), share_above_l10_90=above[line.model])
        for line in rank_by_ecl(models, ecl, lives / median[:, None], seed=seed)
    ]
    expected = [fit.expected_ecl for fit in fits if fit.expected_ecl is not None]
    informative = int(np.count_nonzero(ceiling))
    return RankedGroup(
        campaigns=len(campaigns),
        informative_campaigns=informative,
        mean_ceiling=ceiling.mean(),
        mean_expected_ecl=float(np.mean(expected)) if len(expected) == len(campaigns) else None,
        conclusion=_conclusion(standings, len(campaigns), informative),
        models=standings,
    )


def conformity_warnings(
    overall: RankedGroup, compared: Sequence[RankedCampaign]
) -> Iterator[ResultWarning]:
    of_all = f"of the {counted(len(compared), 'campaign')}"
    if 0 < overall.informative_campaigns < EclStanding.FEWEST_DIFFERING:
        yield ResultWarning(
            code="few_campaigns",
            message=f"Only {counted(overall.informative_campaigns, 'campaign')} can give an ECL "
            f"above 0; separating two models by ECL takes at least {EclStanding.FEWEST_DIFFERING}.",
        )
    if weak := overall.campaigns - overall.informative_campaigns:
        yield ResultWarning(
            code="weak_tests",
            message=f"On {weak:,} {of_all} the bounds are so wide that no model could have an ECL "
            "above 0. Those lower every mean alike.",
        )
    if inexact := sum(not fit.exact for fit in _fits(compared)):
        yield ResultWarning(
            code="approximate_bounds",
            message=f"The bounds of {inexact:,} {of_all} are approximate, as their design allows.",
        )


def _fits(campaigns: Sequence[RankedCampaign]) -> list[FitBounds]:
    return [row.fit for row in campaigns if not isinstance(row.fit, str)]


def _conclusion(standings: list[Standing], campaigns: int, informative: int) -> str:
    first, tests = standings[0], counted(campaigns, "campaign")
    score = f"{first.mean_ecl:.1f} % on {tests}"
    if not informative:
        return f"No model could have an ECL above 0 on {tests}: the tests are too small for that."
    if len(standings) == 1:
        return f"{first.model}, the only model compared, has a mean ECL of {score}."
    if not first.mean_ecl:
        return f"Every model has an ECL of 0 on {tests}, so these data do not separate them by ECL."
    lead = f"For rating safely, {first.model} has the highest mean ECL, {score}"
    close = [line.model for line in standings if line.model not in first.separated_from]
    if len(close) == 1:
        return f"{lead}, clearly ahead of the rest."
    return f"{lead}, but by ECL these data do not separate {listed(close)}."

"""From scores to a ranking: which models and campaigns take part, the tables, and the verdict."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import asdict, dataclass

import numpy as np

from bearinglife.rankings.schemas import RankedGroup, RankingRequest, RankingResult, Standing
from bearinglife.schemas.common import Exclusion, ResultWarning
from bearinglife.stats._ranking.by_ecl import MIN_DIFFERING_CAMPAIGNS, rank_models
from bearinglife.wording import counted, listed


@dataclass(frozen=True, slots=True)
class ScoredCampaign:
    """A fitted campaign. By model, `scores` holds (calculated L10, ECL), and `gaps` why none."""

    key: str
    bearing_type: str
    material: str | None
    tags: Sequence[str]
    l10_50: float
    l10_90: float
    ceiling: float
    expected_ecl: float | None
    exact: bool
    scores: Mapping[str, tuple[float, float]]
    gaps: Mapping[str, str]


@dataclass(frozen=True)
class Calibration:
    """The campaigns that a model was fitted on, and those among them scored by leaving out."""

    fitted_on: frozenset[str] = frozenset()
    left_out: frozenset[str] = frozenset()


def rank(
    campaigns: Sequence[ScoredCampaign],
    unfitted: Sequence[Exclusion],
    candidates: Mapping[str, Calibration],
    request: RankingRequest,
) -> tuple[RankingResult, list[str]]:
    """The ranking, and the keys of the campaigns on which the models were compared."""
    models, left_out = _choose_models(campaigns, list(candidates), request)
    gaps = [
        Exclusion(campaign=campaign.key, model=model, reason=campaign.gaps[model])
        for campaign in campaigns
        for model in models
        if model not in campaign.scores
    ]
    incomplete = {gap.campaign for gap in gaps}
    compared = [row for row in campaigns if models and row.key not in incomplete]

    def split(names_of: Callable[[ScoredCampaign], Iterable[str]]) -> dict[str, RankedGroup]:
        groups = defaultdict(list)
        for campaign in compared:
            for name in names_of(campaign):
                groups[name].append(campaign)
        largest_first = sorted(groups.items(), key=lambda group: (-len(group[1]), group[0]))
        return {
            name: overall if len(rows) == len(compared) else _rank_group(rows, models, request.seed)
            for name, rows in largest_first
        }

    overall = _rank_group(compared, models, request.seed)
    if not models:
        overall.conclusion = (
            "Nothing could be compared: no model predicts half of these campaigns. Name the "
            "models, or select fewer campaigns."
        )
    by_material, by_tag = ("material" in request.group_by), ("tag" in request.group_by)
    result = RankingResult(
        **dict(overall),
        by_bearing_type=split(lambda row: [row.bearing_type]),
        by_material=split(lambda row: [row.material or "(none)"]) if by_material else {},
        by_tag=split(lambda row: row.tags) if by_tag else {},
        excluded=[*left_out, *unfitted, *gaps],
        warnings=_warnings(overall, compared, {model: candidates[model] for model in models}),
        seed=request.seed,
    )
    return result, [campaign.key for campaign in compared]


def _choose_models(
    campaigns: Sequence[ScoredCampaign], candidates: list[str], request: RankingRequest
) -> tuple[list[str], list[Exclusion]]:
    if request.models or not campaigns:
        return candidates, []
    chosen, left_out = [], []
    for model in candidates:
        lacking = [campaign for campaign in campaigns if model not in campaign.scores]
        if 2 * len(lacking) <= len(campaigns):
            chosen.append(model)
            continue
        predicted = len(campaigns) - len(lacking)
        reason = (
            f"It predicts {predicted:,} of {counted(len(campaigns), 'campaign')}, "
            f"which is under half. For {lacking[0].key}: {lacking[0].gaps[model]}"
        )
        left_out.append(Exclusion(model=model, reason=reason))
    return chosen, left_out


def _rank_group(campaigns: Sequence[ScoredCampaign], models: list[str], seed: int) -> RankedGroup:
    if not campaigns:
        return RankedGroup(
            campaigns=0,
            informative_campaigns=0,
            mean_ceiling=0,
            mean_expected_ecl=None,
            conclusion="Nothing could be compared: no campaign has both a fit and a life from "
            "every model. The exclusions say why.",
            models=[],
        )
    cells = np.array([[campaign.scores[model] for model in models] for campaign in campaigns])
    lives, ecl = cells[..., 0], cells[..., 1]
    median, upper, ceiling = np.array([(c.l10_50, c.l10_90, c.ceiling) for c in campaigns]).T
    above = dict(zip(models, (lives > upper[:, None]).mean(axis=0), strict=True))
    standings = [
        Standing(**asdict(line), share_above_l10_90=above[line.model])
        for line in rank_models(models, ecl, lives / median[:, None], seed=seed)
    ]
    expected = [row.expected_ecl for row in campaigns if row.expected_ecl is not None]
    informative = int(np.count_nonzero(ceiling))
    return RankedGroup(
        campaigns=len(campaigns),
        informative_campaigns=informative,
        mean_ceiling=ceiling.mean(),
        mean_expected_ecl=float(np.mean(expected)) if len(expected) == len(campaigns) else None,
        conclusion=_conclusion(standings, len(campaigns), informative),
        models=standings,
    )


def _conclusion(standings: list[Standing], campaigns: int, informative: int) -> str:
    best, tests = standings[0], counted(campaigns, "campaign")
    score = f"{best.mean_ecl:.1f} % on {tests}"
    if not informative:
        return f"No model could score above 0 on {tests}: the tests are too small to judge one."
    if len(standings) == 1:
        return f"{best.model}, the only model compared, has a mean ECL of {score}."
    if not best.mean_ecl:
        return (
            f"Every model scores 0 on {tests}, so these data do not separate them; "
            f"{best.model} comes closest to the tested lives."
        )
    close = [line.model for line in standings if line.model not in best.separated_from]
    if len(close) == 1:
        return f"{best.model} agrees best, with a mean ECL of {score}, clearly ahead of the rest."
    return (
        f"{best.model} has the highest mean ECL, {score}, but these data do not separate "
        f"{listed(close)}."
    )


def _warnings(
    overall: RankedGroup, compared: Sequence[ScoredCampaign], models: Mapping[str, Calibration]
) -> list[ResultWarning]:
    found = []
    keys = {campaign.key for campaign in compared}
    of_all = f"of the {counted(len(keys), 'campaign')}"
    if 0 < overall.informative_campaigns < MIN_DIFFERING_CAMPAIGNS:
        message = (
            f"Only {counted(overall.informative_campaigns, 'campaign')} can score above 0; "
            f"separating two models takes at least {MIN_DIFFERING_CAMPAIGNS}."
        )
        found.append(("few_campaigns", message))
    if weak := overall.campaigns - overall.informative_campaigns:
        message = (
            f"On {weak:,} {of_all} the bounds are so wide that no model could score above 0. "
            "Those lower every mean alike."
        )
        found.append(("weak_tests", message))
    if inexact := sum(not campaign.exact for campaign in compared):
        message = f"The bounds of {inexact:,} {of_all} are approximate, as their design allows."
        found.append(("approximate_bounds", message))
    for model, calibration in models.items():
        if left_out := len(keys & calibration.left_out):
            message = (
                f"{model} was calibrated on {left_out:,} {of_all}. Each of those is scored with "
                "that campaign left out of the calibration."
            )
            found.append(("left_out_of_calibration", message))
        if seen := len(keys & (calibration.fitted_on - calibration.left_out)):
            message = f"{model} was fitted on {seen:,} {of_all}, so its score here flatters it."
            found.append(("fitted_on_these_campaigns", message))
    return [ResultWarning(code=code, message=message) for code, message in found]

"""A whole ranking: both measures, overall and in each split, and the one conclusion."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial

from bearinglife.rankings.compute.accuracy import (
    FALSE_TRENDS,
    Curves,
    choose_for_accuracy,
    how_far_off,
    is_off,
    plotted,
    rank_accuracy,
)
from bearinglife.rankings.compute.conformity import (
    NO_MODEL,
    choose_for_ecl,
    conformity_warnings,
    rank_conformity,
)
from bearinglife.rankings.compute.record import Comparison, RankedCampaign
from bearinglife.rankings.schemas import (
    ALL_ATTRIBUTES,
    MOST_DATED_BY_DEFAULT,
    ONE_ATTRIBUTE,
    SPLITS,
    Accuracy,
    RankedGroup,
    RankingRequest,
    RankingResult,
)
from bearinglife.schemas.common import ResultWarning
from bearinglife.wording import counted

_NONE = "(none)"
_MOST_YEARS = 50
_MOST_ATTRIBUTES = 20


@dataclass(frozen=True)
class Candidate:
    """A model. `left_out` holds those of `fitted_on` that it is scored on by leaving them out.

    An `optional` model never narrows the campaigns of a default ranking.
    """

    fitted_on: frozenset[str] = frozenset()
    left_out: frozenset[str] = frozenset()
    optional: bool = False


def rank(
    campaigns: Sequence[RankedCampaign],
    candidates: Mapping[str, Candidate],
    request: RankingRequest,
    poll: Callable[[], None] = lambda: None,
) -> tuple[RankingResult, list[str]]:
    """The ranking, and the keys of the campaigns on which the models were compared by ECL.

    `poll` is called between groups, so that a job can be cancelled.
    """
    optional = [model for model, candidate in candidates.items() if candidate.optional]
    by_ecl, by_accuracy = (
        choose(campaigns, list(candidates), named=bool(request.models), optional=optional)
        for choose in (choose_for_ecl, choose_for_accuracy)
    )
    ranker = _Ranker(campaigns, by_ecl, by_accuracy, request.seed, poll)
    names = ["bearing_type", *(name for name in SPLITS if name in request.group_by)]
    splits = {f"by_{name}": ranker.split(partial(_values, name)) for name in names}
    dated = [row for row in campaigns if row.tested_on]
    few_enough = len(dated) <= MOST_DATED_BY_DEFAULT
    by_date = few_enough if request.by_test_date is None else request.by_test_date
    overall = ranker.overall
    assert overall.accuracy is not None
    only_overall = {"excluded": by_accuracy.excluded, "points": plotted(ranker.curves, by_accuracy)}
    result = RankingResult.model_validate(
        dict(
            overall,
            **splits,
            accuracy=overall.accuracy.model_copy(update=only_overall),
            by_attribute={
                name: ranker.split(partial(_attribute, name))
                for name in _attribute_names(campaigns, request.group_by)
            },
            by_test_date=ranker.by_year(dated) if by_date else {},
            excluded=by_ecl.excluded,
            warnings=[
                *conformity_warnings(overall, by_ecl.campaigns),
                *_selection_warnings(campaigns, len(dated) if by_date else 0),
                *calibration_warnings([by_ecl, by_accuracy], candidates),
            ],
            seed=request.seed,
        )
    )
    return result, [campaign.key for campaign in by_ecl.campaigns]


class _Ranker:
    """Ranks any part of the campaigns, with the models that were chosen for all of them."""

    def __init__(
        self,
        campaigns: Sequence[RankedCampaign],
        by_ecl: Comparison,
        by_accuracy: Comparison,
        seed: int,
        poll: Callable[[], None],
    ) -> None:
        self._ecl_models, self._accuracy_models = by_ecl.models, by_accuracy.models
        self._in_ecl = {row.key for row in by_ecl.campaigns}
        self._in_accuracy = {row.key for row in by_accuracy.campaigns}
        self._compared = [row for row in campaigns if self._is_compared(row)]
        self._seed, self._poll = seed, poll
        self.curves = Curves.of(campaigns)
        self.overall = self._group(self._compared, self.curves, FALSE_TRENDS)

    def split(self, names_of: Callable[[RankedCampaign], Iterable[str]]) -> dict[str, RankedGroup]:
        groups = defaultdict(list)
        for campaign in self._compared:
            for name in names_of(campaign):
                groups[name].append(campaign)
        largest_first = sorted(groups.items(), key=lambda group: (-len(group[1]), group[0]))
        return {
            name: self.overall
            if len(rows) == len(self._compared)
            else self._group(rows, self.curves, FALSE_TRENDS / 2 / len(groups))
            for name, rows in largest_first
        }

    def by_year(self, dated: Sequence[RankedCampaign]) -> dict[str, RankedGroup]:
        """Each year has its own curves, since later tests would tell it about the shapes."""
        years = {row.key: row.tested_on.year for row in dated if row.tested_on}
        found = {}
        with_news = sorted({years[row.key] for row in dated if self._is_compared(row)})
        for year in with_news[-_MOST_YEARS:]:
            rows = [row for row in dated if years[row.key] <= year]
            found[str(year)] = self._group(rows, Curves.of(rows), None)
        return found

    def _is_compared(self, row: RankedCampaign) -> bool:
        return row.key in self._in_ecl or row.key in self._in_accuracy

    def _group(
        self, rows: Sequence[RankedCampaign], curves: Curves, false_trends: float | None
    ) -> RankedGroup:
        self._poll()
        for_ecl = [row for row in rows if row.key in self._in_ecl]
        for_accuracy = [row for row in rows if row.key in self._in_accuracy]
        group = rank_conformity(for_ecl, self._ecl_models, self._seed)
        group.accuracy = rank_accuracy(curves, for_accuracy, self._accuracy_models, false_trends)
        group.ecl_conclusion = group.conclusion
        if self._accuracy_models:
            sentences = [group.accuracy.conclusion, group.conclusion]
            group.conclusion = " ".join([*sentences, *_difference(group, group.accuracy)])
        else:
            group.accuracy.conclusion = NO_MODEL
        return group


def _difference(group: RankedGroup, accuracy: Accuracy) -> Iterator[str]:
    """Why the two measures name different models."""
    if not (accuracy.best_model and group.models and group.models[0].mean_ecl):
        return
    safest, best = group.models[0].model, accuracy.models[0]
    if safest == best.model:
        return
    own = next((line for line in accuracy.models if line.model == safest), None)
    start = "The answers differ because"
    if own and own.factor["50"] > max(best.factor["50"], 1):
        how = how_far_off(own.factor) if is_off(own.factor) else "on the short side"
        yield f"{start} the ECL rewards a life that is safely short, and {safest} is {how}."
    elif own and not own.separated_from_best:
        yield "The answers differ, but by no more than chance allows."
    else:
        yield (
            f"{start} the ECL counts only near hits on strong tests, while accuracy weighs "
            "every test and the size of each miss."
        )


def _values(split: str, row: RankedCampaign) -> Sequence[str]:
    if split == "tag":
        return row.tags
    own = {"bearing_type": row.setting.bearing_type, "material": row.material}
    return [own.get(split) or row.details.get(split) or _NONE]


def _attribute(name: str, row: RankedCampaign) -> Sequence[str]:
    return [row.details.get("attributes", {}).get(name) or _NONE]


def _attribute_names(campaigns: Sequence[RankedCampaign], group_by: list[str]) -> list[str]:
    names = [
        name.removeprefix(ONE_ATTRIBUTE) for name in group_by if name.startswith(ONE_ATTRIBUTE)
    ]
    if ALL_ATTRIBUTES in group_by:
        used = {name for row in campaigns for name in row.details.get("attributes", ())}
        names += sorted(used)[:_MOST_ATTRIBUTES]
    return list(dict.fromkeys(names))


def _selection_warnings(campaigns: Sequence[RankedCampaign], dated: int) -> Iterator[ResultWarning]:
    if running := sum(row.running for row in campaigns):
        yield ResultWarning(
            code="running_tests",
            message=f"The ECL leaves out {counted(running, 'running test')}. Accuracy uses the "
            "lives so far.",
        )
    if 0 < dated < len(campaigns):
        yield ResultWarning(
            code="undated_campaigns",
            message="The history by test date leaves out "
            f"{counted(len(campaigns) - dated, 'campaign')} with no date.",
        )


def calibration_warnings(
    comparisons: Sequence[Comparison], candidates: Mapping[str, Candidate]
) -> Iterator[ResultWarning]:
    keys = {row.key for comparison in comparisons for row in comparison.campaigns}
    of_all = f"of the {counted(len(keys), 'campaign')}"
    for model in dict.fromkeys(model for each in comparisons for model in each.models):
        candidate = candidates[model]
        if left_out := len(keys & candidate.left_out):
            yield ResultWarning(
                code="left_out_of_calibration",
                message=f"{model} was calibrated on {left_out:,} {of_all}. Each of those is scored "
                "with that campaign left out of the calibration.",
            )
        if seen := len(keys & (candidate.fitted_on - candidate.left_out)):
            yield ResultWarning(
                code="fitted_on_these_campaigns",
                message=f"{model} was fitted on {seen:,} {of_all}, so its score here flatters it.",
            )

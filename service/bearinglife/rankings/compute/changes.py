"""Why two rankings differ.

With A the earlier ranking's campaigns, B the later one's and m the earlier mean ECL, a model's
change in mean is exactly

    [ Σ_both (later − earlier) + Σ_added (later − m) − Σ_removed (earlier − m) ] / |B|,

so each campaign has a share of it, and one that did not change has none.
"""

from collections import Counter
from collections.abc import Mapping, Sequence

from bearinglife.rankings.schemas import (
    CampaignMove,
    ModelMove,
    RankingChanges,
    RankingResult,
    accuracy_points,
)
from bearinglife.scores.schemas import Score
from bearinglife.wording import counted, listed

_MOST_LISTED = 1000
_CAUSES = {
    "added": "added",
    "removed": "removed",
    "revised": "revised",
    "prediction": "with a new prediction",
    "engine": "fitted by a new engine",
}
# By campaign, then by model.
Scores = Mapping[str, Mapping[str, Score]]


def compare_rankings(
    ids: tuple[int, int],
    results: tuple[RankingResult, RankingResult],
    scores: tuple[Scores, Scores],
    changed: Sequence[str],
) -> RankingChanges:
    """Each pair is (earlier, later). `scores` may leave out campaigns that are alike in both.

    `changed` names every campaign that the two read differently, whether or not it has scores.
    """
    accuracy_before, accuracy_after = map(accuracy_points, results)
    before, after = ({line.model: line for line in result.models} for result in results)
    means = {model: line.mean_ecl for model, line in before.items() if model in after}
    moves = [
        move
        for key in sorted({*scores[0], *scores[1]})
        if (move := _move(key, scores[0].get(key), scores[1].get(key), means, results[1]))
    ]
    moves.sort(key=lambda move: -max(map(abs, move.effects.values()), default=0))
    causes = Counter[str](move.cause for move in moves)
    models = [
        ModelMove(
            model=model,
            rank_before=before[model].rank if model in before else None,
            rank_after=after[model].rank if model in after else None,
            mean_ecl_before=before[model].mean_ecl if model in before else None,
            mean_ecl_after=after[model].mean_ecl if model in after else None,
            accuracy_before=accuracy_before.get(model),
            accuracy_after=accuracy_after.get(model),
        )
        for model in dict.fromkeys([*after, *before, *accuracy_after, *accuracy_before])
    ]
    moved = {move.campaign for move in moves}
    others = [key for key in changed if key not in moved]
    sentences = [*_leaders(*results), *_causes(list(before), list(after), causes, moves, others)]
    return RankingChanges(
        ranking=ids[1],
        since=ids[0],
        conclusion=" ".join(sentences),
        models=models,
        causes=causes,
        campaigns=moves[:_MOST_LISTED],
        other_campaigns=others[:_MOST_LISTED],
    )


def _move(
    key: str,
    old: Mapping[str, Score] | None,
    new: Mapping[str, Score] | None,
    means: Mapping[str, float],
    later: RankingResult,
) -> CampaignMove | None:
    effects = {
        model: ((new[model].ecl if new else mean) - (old[model].ecl if old else mean))
        / later.campaigns
        for model, mean in means.items()
    }
    if old is None:
        return CampaignMove(campaign=key, cause="added", detail="Newly compared.", effects=effects)
    if new is None:
        excluded = (item.reason for item in later.excluded if item.campaign == key)
        detail = next(excluded, "It is archived, or outside the filter.")
        return CampaignMove(campaign=key, cause="removed", detail=detail, effects=effects)
    first, second = next(iter(old.values())), next(iter(new.values()))
    renewed = [model for model in means if old[model].prediction != new[model].prediction]
    predictions = f"New prediction for {listed(renewed)}." if renewed else ""
    if first.revision != second.revision:
        detail = f"Revision {first.revision} became {second.revision}. {predictions}".strip()
        return CampaignMove(campaign=key, cause="revised", detail=detail, effects=effects)
    if renewed:
        return CampaignMove(campaign=key, cause="prediction", detail=predictions, effects=effects)
    if first.fit != second.fit:
        detail = "The same data, fitted by another engine version."
        return CampaignMove(campaign=key, cause="engine", detail=detail, effects=effects)
    return None


def _leaders(earlier: RankingResult, later: RankingResult) -> list[str]:
    sentences = []
    was = earlier.accuracy.best_model if earlier.accuracy else None
    now = later.accuracy.best_model if later.accuracy else None
    if now and was:
        sentences.append(
            f"{now} is still the most accurate."
            if now == was
            else f"{now} is now the most accurate, instead of {was}."
        )
    elif now:
        sentences.append(f"{now} is the most accurate; the earlier ranking names none.")
    elif was:
        sentences.append(f"{was} was the most accurate; the later ranking names none.")
    if earlier.models and later.models:
        was, now = earlier.models[0].model, later.models[0].model
        # Two rankings of the first release have no other measure.
        leads = "leads by ECL" if earlier.accuracy or later.accuracy else "leads"
        sentences.append(
            f"{now} still {leads}." if now == was else f"{now} now {leads}, instead of {was}."
        )
    return sentences


def _causes(
    before: list[str],
    after: list[str],
    causes: Counter[str],
    moves: list[CampaignMove],
    others: list[str],
) -> list[str]:
    sentences = []
    if joined := [model for model in after if model not in before]:
        sentences.append(f"Newly ranked: {listed(joined)}.")
    if left := [model for model in before if model not in after]:
        sentences.append(f"No longer ranked: {listed(left)}.")
    counts = [f"{counted(count, 'campaign')} {_CAUSES[cause]}" for cause, count in causes.items()]
    if others:
        counts.append(f"{counted(len(others), 'campaign')} outside the ranking by ECL")
    if not counts:
        return [*sentences, "Both rest on the same campaigns and predictions."]
    sentences.append(f"What changed: {listed(counts)}.")
    if moves and any(moves[0].effects.values()):
        sentences.append(f"{moves[0].campaign} moved the result most.")
    return sentences

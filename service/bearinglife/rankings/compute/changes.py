"""Why two rankings differ.

With A the earlier ranking's campaigns, B the later one's and m the earlier mean ECL, a model's
change in mean is exactly

    [ Σ_both (later − earlier) + Σ_added (later − m) − Σ_removed (earlier − m) ] / |B|,

so each campaign has a share of it, and one that did not change has none.
"""

from collections import Counter
from collections.abc import Mapping

from bearinglife.rankings.schemas import CampaignMove, ModelMove, RankingChanges, RankingResult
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
) -> RankingChanges:
    """Each pair is (earlier, later). `scores` may leave out campaigns that are alike in both."""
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
        )
        for model in after | before
    ]
    return RankingChanges(
        ranking=ids[1],
        since=ids[0],
        conclusion=_conclusion(list(before), list(after), causes, moves),
        models=models,
        causes=causes,
        campaigns=moves[:_MOST_LISTED],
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


def _conclusion(
    before: list[str], after: list[str], causes: Counter[str], moves: list[CampaignMove]
) -> str:
    sentences = []
    if before and after:
        same = before[0] == after[0]
        sentences.append(
            f"{after[0]} still leads." if same else f"{after[0]} now leads, instead of {before[0]}."
        )
    if joined := [model for model in after if model not in before]:
        sentences.append(f"Newly ranked: {listed(joined)}.")
    if left := [model for model in before if model not in after]:
        sentences.append(f"No longer ranked: {listed(left)}.")
    if not moves:
        return " ".join([*sentences, "Both rest on the same campaigns and predictions."])
    counts = [f"{counted(count, 'campaign')} {_CAUSES[cause]}" for cause, count in causes.items()]
    sentences.append(f"What changed: {listed(counts)}.")
    if any(moves[0].effects.values()):
        sentences.append(f"{moves[0].campaign} moved the result most.")
    return " ".join(sentences)

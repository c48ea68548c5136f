"""The campaigns of a selection as rankings read them, and which of them models are compared on."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any, NamedTuple

from bearinglife.schemas.common import Exclusion
from bearinglife.scores.evidence import Setting
from bearinglife.stats import LifeEvidence
from bearinglife.wording import counted


class FitBounds(NamedTuple):
    """What a ranking by ECL reads of a default fit."""

    l10_50: float
    l10_90: float
    ceiling: float
    expected_ecl: float | None
    exact: bool


@dataclass(frozen=True, slots=True)
class RankedCampaign:
    """`fit` and `evidence` hold the reason where there is none; `gaps` does so for `lives`.

    `lives` and `ecl` are by model. `details` holds the fields such as `series` that are set.
    """

    key: str
    material: str | None
    tags: Sequence[str]
    details: Mapping[str, Any]
    tested_on: date | None
    running: bool
    setting: Setting
    fit: FitBounds | str
    evidence: LifeEvidence | str
    lives: Mapping[str, float]
    ecl: Mapping[str, float]
    gaps: Mapping[str, str]


class Comparison(NamedTuple):
    """The models of one measure, the campaigns that they all predict, and what is left out."""

    models: list[str]
    campaigns: list[RankedCampaign]
    excluded: list[Exclusion]


def choose(
    usable: Sequence[RankedCampaign],
    unusable: Sequence[Exclusion],
    candidates: Sequence[str],
    *,
    named: bool,
    optional: Collection[str] = (),
) -> Comparison:
    """Unless the models were `named`, each must predict half of the campaigns.

    An `optional` model joins only if it predicts every campaign that the others are compared on.
    """
    reasons = {} if named else _under_half(usable, candidates)
    models = [model for model in candidates if model not in reasons]
    needed = models if named else [model for model in models if model not in optional] or models
    gaps = [
        Exclusion(campaign=campaign.key, model=model, reason=campaign.gaps[model])
        for campaign in usable
        for model in needed
        if model not in campaign.lives
    ]
    incomplete = {gap.campaign for gap in gaps}
    compared = [campaign for campaign in usable if models and campaign.key not in incomplete]
    for model in set(models) - set(needed):
        if lacking := [campaign for campaign in compared if model not in campaign.lives]:
            reasons[model] = (
                f"It has no life for {len(lacking):,} of the {counted(len(compared), 'campaign')} "
                "that the others are compared on; name the models to rank it on the rest. "
                f"For {lacking[0].key}: {lacking[0].gaps[model]}"
            )
    left_out = [Exclusion(model=key, reason=reasons[key]) for key in candidates if key in reasons]
    chosen = [model for model in models if model not in reasons]
    return Comparison(chosen, compared, [*left_out, *unusable, *gaps])


def _under_half(campaigns: Sequence[RankedCampaign], models: Sequence[str]) -> dict[str, str]:
    reasons = {}
    for model in models:
        lacking = [campaign for campaign in campaigns if model not in campaign.lives]
        if 2 * len(lacking) > len(campaigns):
            reasons[model] = (
                f"It predicts {len(campaigns) - len(lacking):,} of "
                f"{counted(len(campaigns), 'campaign')}, which is under half. "
                f"For {lacking[0].key}: {lacking[0].gaps[model]}"
            )
    return reasons

"""A model's factor and load-life exponent, fitted together, and the conclusion from that."""

import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import NamedTuple

from bearinglife.analyses.recalibration.schemas import ExponentGroup, JointFit, LoadPoint
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import InputError, MissingInputError, NoFitError
from bearinglife.fits.compute.context import build_context
from bearinglife.fits.schemas import Bounds, FitRequest, FitResult
from bearinglife.lifemodels import ROLLING_ELEMENTS, RollingElement
from bearinglife.models.compute.predictions import model_load_ratio, predict_l10
from bearinglife.models.schemas.model import ModelDefinition
from bearinglife.rankings.compute.accuracy import are_apart, factor_in_words, how_far_off, is_off
from bearinglife.rankings.compute.trends import keyed
from bearinglife.scores.evidence import evidence_of
from bearinglife.stats import LifeCurves, fit_trend, rank_by_accuracy
from bearinglife.wording import listed, significant

_LEVELS = (2.5, 5, 50, 95, 97.5)
_MOST_POINTS = 300


class JointFits(NamedTuple):
    factor: Bounds | None
    groups: dict[RollingElement, JointFit]


def fit_jointly(
    campaigns: Sequence[Campaign],
    fits: Mapping[str, FitResult],
    models: Mapping[str, ModelDefinition],
    model: str,
    base_exponents: Mapping[RollingElement, float],
) -> JointFits:
    """On every campaign that has lives and a prediction, however few its failures."""
    used, evidence, lives, ratios = [], [], [], {}
    for campaign in sorted(campaigns, key=lambda campaign: campaign.key):
        try:
            life = predict_l10(model, campaign, models)
            evidence.append(
                evidence_of(build_context(campaign, FitRequest()), fits.get(campaign.key))
            )
        except (InputError, NoFitError):
            continue
        used.append(campaign)
        lives.append(life)
        with suppress(MissingInputError):
            ratios[campaign.key] = model_load_ratio(model, campaign, models)
    curves = LifeCurves.of(evidence)
    series = [campaign.series and campaign.series.casefold() for campaign in used]
    try:
        [line] = rank_by_accuracy(curves, {model: lives}, series=series).models
    except NoFitError:
        return JointFits(None, {})

    groups = {}
    for element, base in base_exponents.items():
        points = {
            campaign.key: LoadPoint(
                campaign=campaign.key,
                load_ratio=ratios[campaign.key],
                ratio=min(l10 / life, 1e300),
                failures=failures,
            )
            for campaign, life, l10, failures in zip(
                used, lives, curves.l10.tolist(), curves.failures.tolist(), strict=True
            )
            if campaign.key in ratios and ROLLING_ELEMENTS.get(campaign.bearing_type) == element
        }
        loads = [-math.log(ratios[each.key]) if each.key in points else math.nan for each in used]
        with suppress(NoFitError):
            trend = fit_trend(curves, lives, loads, series=series, levels=_LEVELS)
            groups[element] = JointFit(
                campaigns=trend.campaigns,
                base_exponent=base,
                exponent=keyed({level: base + slope for level, slope in trend.slope.items()}),
                exponent_differs=not trend.slope[2.5] <= 0 <= trend.slope[97.5],
                factor=keyed(trend.factor),
                load_ratio=math.exp(-trend.centre),
                points=list(points.values())[:: math.ceil(len(points) / _MOST_POINTS)],
            )
    return JointFits(keyed(line.factor), groups)


def conclusion(
    model: str, joint: JointFits, published: Mapping[RollingElement, ExponentGroup]
) -> str:
    fitted = [
        f"{fit.exponent['50']:.2f} for {element} bearings (95 % interval "
        f"{fit.exponent['2.5']:.2f} to {fit.exponent['97.5']:.2f}; the model has "
        f"{fit.base_exponent:.3g})"
        for element, fit in joint.groups.items()
    ]
    sentences = _verdict(model, joint)
    if fitted:
        sentences.append(f"Fitted together with a factor, the exponent is {listed(fitted)}.")
    alone = [
        f"{group.exponent:.2f} ± {group.sd:.2f} ({element})" for element, group in published.items()
    ]
    sentences.append(
        "The method of Londhe, Arakere and Haftka, which charges the whole error to the exponent, "
        f"gives {listed(alone)}."
    )
    return " ".join(sentences)


def _verdict(model: str, joint: JointFits) -> list[str]:
    if joint.factor is None:
        return [f"There is too little data to tell a wrong exponent of {model} from a factor."]
    if wrong := {element: fit for element, fit in joint.groups.items() if fit.exponent_differs}:
        at_loads = [
            f"{significant(fit.factor['50'], 3)} times its own at P/C = {fit.load_ratio:.2g} "
            f"({element})"
            for element, fit in wrong.items()
        ]
        return [
            f"The load-life exponent of {model} is wrong for {listed(list(wrong))} bearings.",
            f"Tested lives are {listed(at_loads)}.",
        ]
    how = how_far_off(joint.factor) if is_off(joint.factor) else "not shown to be off by a factor"
    exponent = (
        "show no wrong exponent" if joint.groups else "are too few or alike to fit an exponent"
    )
    return [
        f"{model} is {how}, and these tests {exponent}.",
        f"{factor_in_words(model, joint.factor)}.",
        *_factors_differ(joint),
    ]


def _factors_differ(joint: JointFits) -> list[str]:
    factors = {element: fit.factor for element, fit in joint.groups.items()}
    if not are_apart(list(factors.values())):
        return []
    each = [f"{significant(bounds['50'], 2)} for {name}" for name, bounds in factors.items()]
    return [f"One factor does not suit all: it is {listed(each)} bearings."]

"""Refits a model to campaigns, for ball and for roller bearings, by Londhe's method and jointly."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np

from bearinglife.analyses.recalibration.joint import JointFits, conclusion, fit_jointly
from bearinglife.analyses.recalibration.schemas import (
    CampaignExponent,
    ExponentGroup,
    ExponentSummary,
    PosteriorPoint,
    RecalibrationRequest,
    RecalibrationResult,
)
from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.errors import MissingInputError, NoFitError
from bearinglife.fits.schemas import FitResult
from bearinglife.lifemodels import STANDARD_EXPONENTS, RollingElement, rolling_element
from bearinglife.models.compute.predictions import model_load_ratio, predict_l10, resolve_model
from bearinglife.models.schemas.model import ModelDefinition
from bearinglife.schemas.common import Exclusion, ResultWarning, parse
from bearinglife.stats import (
    ExponentPosterior,
    Floats,
    Simulation,
    exponent_posterior,
    own_exponents,
)
from bearinglife.wording import counted, listed, significant

_VALUES_PER_BLOCK = 5_000_000
_SECONDS_PER_VALUE = 2e-8
_FEW_CAMPAIGNS = 5
# With a standard error this many times the stated one, a 95 % interval holds 88 % of the time.
_UNDERSTATED = 1.25


@dataclass(frozen=True)
class _Usable:
    """What Londhe's method needs from one campaign. `l10` and `shape` are median-unbiased."""

    campaign: str
    material: str | None
    element: RollingElement
    load_ratio: float
    calculated_l10: float
    l10: float
    tested: int
    failures: int
    shape: float


def prepare_recalibration(
    campaigns: Sequence[Campaign],
    fits: Mapping[str, FitResult],
    models: Mapping[str, ModelDefinition],
    request: RecalibrationRequest,
) -> Simulation[RecalibrationResult]:
    """`campaigns` are those that the filter selected, and `fits` their default fits by key."""
    base_exponents = {
        element: (lineage := resolve_model(request.model, models, element)).exponent
        or lineage.root_exponent(element)
        for element in STANDARD_EXPONENTS
    }
    usable, reasons = [], {}
    for campaign in campaigns:
        try:
            usable.append(_usable(campaign, fits.get(campaign.key), models, request.model))
        except (MissingInputError, NoFitError) as error:
            reasons[campaign.key] = error.message
    if not usable:
        raise _nothing_usable(reasons)
    # Campaigns of one size lie together, so that they share their draws.
    usable.sort(key=lambda item: (item.tested, item.campaign))
    size = max(1, _VALUES_PER_BLOCK // request.runs)

    def simulate(block: int) -> Floats:
        part = usable[block * size : (block + 1) * size]
        own = own_exponents(
            [item.calculated_l10 for item in part],
            base_exponent=[base_exponents[item.element] for item in part],
            load_ratio=[item.load_ratio for item in part],
            l10=[item.l10 for item in part],
            shape=[item.shape for item in part],
            tested=[item.tested for item in part],
            failures=[item.failures for item in part],
            runs=request.runs,
            seed=request.seed,
        )
        return np.column_stack((own.means, own.sds))

    def summarise(rows: Floats) -> RecalibrationResult:
        joint = fit_jointly(campaigns, fits, models, request.model, base_exponents)
        return _summarise(usable, rows, joint, base_exponents, dict(reasons), request)

    seconds = min(size, len(usable)) * request.runs * _SECONDS_PER_VALUE
    return Simulation(-(-len(usable) // size), simulate, summarise, seconds)


def recalibrated_model(key: str, result: RecalibrationResult) -> ModelDefinition:
    """A derived model with the new exponents. A group without campaigns keeps the base's."""
    fitted_on = sorted(
        estimate.campaign for group in result.groups.values() for estimate in group.estimates
    )
    exponents = [
        f"{group.exponent:.2f} ± {group.sd:.2f} ({element}, P/C {_load_range(group)})"
        for element, group in result.groups.items()
    ]
    values = {
        "key": key,
        "name": f"{result.model}, recalibrated",
        "description": f"{result.model} with load-life exponent {listed(exponents)}, fitted on "
        f"{counted(len(fitted_on), 'campaign')} with α = {result.alpha:g}.",
        "base": result.model,
        "fitted_on": fitted_on,
    } | {f"{element}_exponent": group.exponent for element, group in result.groups.items()}
    return parse(ModelDefinition, values)


def _load_range(group: ExponentGroup) -> str:
    ratios = [estimate.load_ratio for estimate in group.estimates]
    return " to ".join(dict.fromkeys(f"{end:.3g}" for end in (min(ratios), max(ratios))))


def leave_one_out_exponents(result: RecalibrationResult) -> dict[str, float | None]:
    """By campaign: its group's exponent, calibrated without it. None if it is the only one."""
    exponents: dict[str, float | None] = {}
    for group in result.groups.values():
        keys = [estimate.campaign for estimate in group.estimates]
        others = _combine(group.estimates, result.alpha)[1].left_out_means
        exponents.update(zip(keys, [None] if others is None else others.tolist(), strict=True))
    return exponents


def _usable(
    campaign: Campaign, fit: FitResult | None, models: Mapping[str, ModelDefinition], model: str
) -> _Usable:
    element = rolling_element(campaign.bearing_type)
    life, shape = (fit.l10.get("50"), fit.shape.get("50")) if fit else (None, None)
    if fit is None or not (life and shape and fit.failures):
        raise NoFitError("The campaign has no fit with a median-unbiased L10 and shape.")
    calculated = predict_l10(model, campaign, models)
    ratio = model_load_ratio(model, campaign, models)
    if ratio == 1:
        raise NoFitError("At P/C = 1 every exponent gives the same life.")
    return _Usable(
        campaign=campaign.key,
        material=campaign.material,
        element=element,
        load_ratio=ratio,
        calculated_l10=calculated,
        l10=life,
        shape=shape,
        tested=fit.tested,
        failures=fit.failures,
    )


def _summarise(
    usable: list[_Usable],
    own: Floats,
    joint: JointFits,
    base_exponents: dict[RollingElement, float],
    reasons: dict[str, str],
    request: RecalibrationRequest,
) -> RecalibrationResult:
    """`own` holds the mean and standard deviation of each usable campaign's own exponent."""
    members: dict[RollingElement, list[CampaignExponent]] = {name: [] for name in base_exponents}
    outside = []
    pairs = zip(usable, own.tolist(), strict=True)
    for item, (mean, sd) in sorted(pairs, key=lambda pair: pair[0].campaign):
        if ExponentPosterior.PRIOR[0] <= mean <= ExponentPosterior.PRIOR[1]:
            estimate = CampaignExponent(
                campaign=item.campaign,
                material=item.material,
                load_ratio=item.load_ratio,
                mean=mean,
                sd=sd,
            )
            members[item.element].append(estimate)
        else:
            outside.append(item.campaign)
            reasons[item.campaign] = (
                f"Its own exponent, {significant(mean, 3)}, is outside the prior range of 1 to 9."
            )
    groups = {
        element: _group(estimates, base_exponents[element], request.alpha)
        for element, estimates in members.items()
        if estimates
    }
    if not groups:
        raise _nothing_usable(reasons)
    by_material = _by_material(groups, request.alpha) if request.by_material else {}
    return RecalibrationResult(
        **request.model_dump(include={"model", "label", "alpha", "runs", "seed"}),
        conclusion=conclusion(request.model, joint, groups),
        factor=joint.factor,
        with_factor=joint.groups,
        groups=groups,
        by_material=by_material,
        excluded=[
            Exclusion(campaign=key, model=request.model, reason=reason)
            for key, reason in sorted(reasons.items())
        ],
        warnings=_warnings(groups, by_material, outside, request) + _factor_warnings(groups, joint),
    )


def _combine(
    estimates: list[CampaignExponent], alpha: float
) -> tuple[ExponentSummary, ExponentPosterior]:
    means, sds = [item.mean for item in estimates], [item.sd for item in estimates]
    posterior = exponent_posterior(means, sds, alpha)
    summary = ExponentSummary(
        exponent=posterior.mean,
        sd=posterior.sd,
        interval=posterior.interval,
        campaigns=len(estimates),
        spread=posterior.spread,
        jackknife_sd=posterior.jackknife_sd,
    )
    return summary, posterior


def _group(estimates: list[CampaignExponent], base_exponent: float, alpha: float) -> ExponentGroup:
    summary, posterior = _combine(estimates, alpha)
    curve = [
        PosteriorPoint(exponent=exponent, density=density)
        for exponent, density in zip(*posterior.curve(), strict=True)
    ]
    return ExponentGroup(
        **summary.model_dump(), base_exponent=base_exponent, posterior=curve, estimates=estimates
    )


def _by_material(
    groups: dict[RollingElement, ExponentGroup], alpha: float
) -> dict[str, dict[RollingElement, ExponentSummary]]:
    members = defaultdict(list)
    for element, group in groups.items():
        for estimate in group.estimates:
            if estimate.material is not None:
                members[estimate.material, element].append(estimate)
    summaries: dict[str, dict[RollingElement, ExponentSummary]] = {}
    for material, element in sorted(members):
        summary, _ = _combine(members[material, element], alpha)
        summaries.setdefault(material, {})[element] = summary
    return summaries


def _warnings(
    groups: dict[RollingElement, ExponentGroup],
    by_material: dict[str, dict[RollingElement, ExponentSummary]],
    outside: list[str],
    request: RecalibrationRequest,
) -> list[ResultWarning]:
    sizes = {f"{element} bearings": group.campaigns for element, group in groups.items()} | {
        f"{element} bearings of {material}": summary.campaigns
        for material, summaries in by_material.items()
        for element, summary in summaries.items()
    }
    understated = [
        f"± {group.jackknife_sd:.2g} in place of ± {group.sd:.2g} for {element} bearings"
        for element, group in groups.items()
        if (group.jackknife_sd or 0) > _UNDERSTATED * group.sd
    ]
    messages = {}
    if single := [name for name, size in sizes.items() if size == 1]:
        messages["single_campaign"] = (
            f"There is only one campaign for {listed(single)}. One campaign cannot show the "
            "scatter between tests, so its interval is far too narrow."
        )
    if few := [name for name, size in sizes.items() if 1 < size < _FEW_CAMPAIGNS]:
        messages["few_campaigns"] = (
            f"There are fewer than {_FEW_CAMPAIGNS} campaigns for {listed(few)}. The scatter "
            "between tests is then poorly known, and the interval may be too narrow."
        )
    if understated:
        messages["interval_too_narrow"] = (
            f"The campaigns scatter more than α = {request.alpha:g} allows for: leaving each out "
            f"in turn gives {listed(understated)}. A larger α widens the interval."
        )
    if outside:
        messages["outside_prior"] = (
            f"No exponent from 1 to 9 explains {listed(outside)}; Londhe's method is without "
            f"{'it' if len(outside) == 1 else 'them'}."
        )
    unnamed = sum(item.material is None for group in groups.values() for item in group.estimates)
    if request.by_material and unnamed:
        messages["material_missing"] = (
            f"The split by material leaves out {counted(unnamed, 'campaign')} with no material."
        )
    return [ResultWarning(code=code, message=message) for code, message in messages.items()]


def _factor_warnings(
    groups: dict[RollingElement, ExponentGroup], joint: JointFits
) -> list[ResultWarning]:
    """Londhe's method charges a model's whole error to its exponent; do the loads bear that out?"""
    doubted = [
        element
        for element, group in groups.items()
        if group.campaigns > 1 and not group.interval[0] <= group.base_exponent <= group.interval[1]
        if element not in joint.groups or not joint.groups[element].exponent_differs
    ]
    if not doubted:
        return []
    message = (
        f"For {listed(doubted)} bearings, the old exponent with a constant factor also explains "
        "these campaigns. Do not use the exponent of Londhe's method outside the tested loads."
    )
    return [ResultWarning(code="exponent_or_factor", message=message)]


def _nothing_usable(reasons: dict[str, str]) -> NoFitError:
    if not reasons:
        return NoFitError("The filter selects no campaign.", code="no_campaigns")
    first = min(reasons)
    return NoFitError(
        f"No selected campaign can be used to recalibrate. For example, {first}: {reasons[first]}",
        code="no_campaigns",
    )

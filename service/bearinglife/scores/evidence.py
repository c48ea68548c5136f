"""What accuracy needs of a campaign: its evidence, and the conditions that it ran under."""

from typing import NamedTuple

from bearinglife.campaigns.schemas.campaign import Campaign, LifeData
from bearinglife.errors import NoFitError
from bearinglife.fits.compute.context import FitContext
from bearinglife.fits.schemas import FitResult
from bearinglife.lifemodels import BearingType
from bearinglife.models.compute.quantities import quantity_or_none
from bearinglife.stats import LifeEvidence


class Setting(NamedTuple):
    """The conditions with which a model's error may change."""

    bearing_type: BearingType
    material: str | None = None
    load_ratio: float | None = None
    speed_rpm: float | None = None
    pitch_diameter_mm: float | None = None
    dynamic_load_rating_n: float | None = None
    viscosity_ratio: float | None = None


def setting_of(campaign: Campaign) -> Setting:
    conditions = campaign.conditions
    return Setting(
        bearing_type=campaign.bearing_type,
        material=campaign.material or conditions.steel,
        load_ratio=quantity_or_none(campaign, "load_ratio"),
        speed_rpm=conditions.speed_rpm,
        pitch_diameter_mm=conditions.pitch_diameter_mm,
        dynamic_load_rating_n=conditions.dynamic_load_rating_n,
        viscosity_ratio=quantity_or_none(campaign, "viscosity_ratio"),
    )


def needs_fit(campaign: LifeData) -> bool:
    """Only the default fit knows the raw values behind a median-unbiased summary."""
    summary = campaign.summary
    return summary is not None and summary.estimate != "ml" and summary.failures > 1


def evidence_of(context: FitContext, default_fit: FitResult | None) -> LifeEvidence:
    """Of the lives as the default fit reads them, whether or not that fit exists."""
    summary = context.data.summary
    if summary is None:
        return LifeEvidence.of(context.sample)
    l10, shape = summary.l10, summary.shape
    if needs_fit(context.data):
        raw = default_fit.estimate if default_fit else None
        if not (raw and raw.l10 and raw.shape):
            raise NoFitError("Its median-unbiased summary has no fit.")
        l10, shape = raw.l10, raw.shape
    return LifeEvidence.of_summary(
        tested=summary.tested,
        failures=summary.failures,
        l10=l10,
        shape=shape,
        sudden_death=context.design == "sudden_death",
    )

"""What every fit method starts from, and the fields that all their results share."""

import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np

from bearinglife import ENGINE_VERSION
from bearinglife.campaigns.schemas.campaign import Design, LifeData
from bearinglife.errors import NoFitError, Notice, Phrase
from bearinglife.fits.compute.layout import layout_of
from bearinglife.fits.compute.notices import size_notices
from bearinglife.fits.schemas import Bounds, ConformityResult, FitRequest, FitResult, FittedDesign
from bearinglife.stats import STANDARD_LEVELS, Sample, conformity

_CURVE_PERCENTS = (0.1, 0.2, 0.5, 1, 2, 3, 5, 7, 10, 15, 20, 30, 40, 50, 63.2, 80, 90, 99, 99.9)


@lru_cache(maxsize=1024)
def level_key(level: float) -> str:
    """A level or percentile as a JSON key: "5", "97.5"."""
    return np.format_float_positional(float(level), trim="-")


def keyed_by_level(values: Mapping[float, float]) -> Bounds:
    return {level_key(level): value for level, value in values.items()}


@lru_cache(maxsize=1024)
def curve_percents(tested: int) -> tuple[float, ...]:
    """Where a result's `curve` is evaluated: from below the first plotted failure to 99.9 %."""
    decades = range(math.floor(math.log10(50 / tested)), -1)
    lower = [float(f"{digit}e{decade}") for decade in decades for digit in (1, 3)]
    return (*lower, *map(float, _CURVE_PERCENTS))


@dataclass(frozen=True)
class FitContext:
    """A campaign's data as the request wants them read.

    `levels` holds the standard and the requested levels, `percentiles` only the requested ones;
    both are sorted. `stops_at_failures` says whether exact bounds exist, and `group_size` is set
    for sudden death in equal groups. `running` counts the units that are still on the rig.
    """

    data: LifeData
    request: FitRequest
    design: Design
    tested: int
    failures: int
    group_size: int | None
    stops_at_failures: bool
    levels: tuple[float, ...]
    percentiles: tuple[float, ...]
    notices: tuple[Notice, ...]
    observed: Sample | None
    running: int = 0
    censored_modes: tuple[str, ...] = ()
    censored_failures: int = 0

    @property
    def sample(self) -> Sample:
        """Every unit, with groups filled up and other failure modes suspended."""
        if self.observed is None:
            raise NoFitError(
                Phrase(
                    "Method {} needs the individual lives, and this campaign has "
                    "only a summary. Use {method=weibull2}.",
                    self.request.method,
                ),
                code="needs_observations",
            )
        return self.observed

    @property
    def fitted_design(self) -> FittedDesign:
        """The design as a result names it."""
        if self.running:
            return "running"
        late = self.observed is not None and self.observed.entry_life is not None
        return "late_entry" if late and self.design == "general" else self.design

    @property
    def curve_percents(self) -> tuple[float, ...]:
        return curve_percents(self.tested)

    def by_level(self, values: Iterable[float]) -> Bounds:
        """Key one value for each of `levels`."""
        pairs = zip(self.levels, values, strict=True)
        return {level_key(level): float(value) for level, value in pairs}

    def life_fields(
        self, fitted: Mapping[float, float], life: Mapping[float, Mapping[float, float]]
    ) -> dict[str, Any]:
        """A result's `l10`, `percentiles` and `curve`, from lives and their bounds by percent."""
        return {
            "l10": keyed_by_level(life[10]),
            "percentiles": {
                level_key(p): {"estimate": fitted.get(p), "bounds": keyed_by_level(life[p])}
                for p in self.percentiles
            },
            "curve": [
                {
                    "percent": p,
                    "life": fitted.get(p),
                    "lower": life[p].get(5),
                    "upper": life[p].get(95),
                }
                for p in self.curve_percents
            ],
        }

    def conformity(self, shape: Bounds, l10: Bounds) -> ConformityResult | None:
        """The score of the request's calculated L10, if it has one."""
        calculated = self.request.calculated_l10
        if calculated is None:
            return None
        score = conformity(
            calculated,
            l10_10=l10["10"],
            l10_50=l10["50"],
            shape_50=shape["50"],
            shape_90=shape["90"],
        )
        return ConformityResult(calculated_l10=calculated, **vars(score))

    def result(self, *, notices: Iterable[Notice] = (), **fields: Any) -> FitResult:
        """A FitResult from a method's own fields; its `notices` follow the common ones."""
        common = {
            "campaign": self.data.key,
            "method": self.request.method,
            "design": self.fitted_design,
            "running": self.running,
            "censored_modes": self.censored_modes,
            "censored_failures": self.censored_failures,
            "tested": self.tested,
            "failures": self.failures,
            "seed": self.request.seed,
            "life_unit": self.data.life_unit,
            "warnings": [vars(notice) for notice in (*self.notices, *notices)],
            "engine_version": ENGINE_VERSION,
        }
        return FitResult.model_validate(common | fields)


def build_context(data: LifeData, request: FitRequest) -> FitContext:
    layout = layout_of(data, request)
    percentiles = tuple(sorted(set(request.percentiles)))
    return FitContext(
        data=data,
        request=request,
        design=layout.design,
        tested=layout.tested,
        failures=layout.failures,
        group_size=layout.group_size,
        stops_at_failures=layout.stops_at_failures,
        levels=tuple(sorted({*STANDARD_LEVELS, *request.levels})),
        percentiles=percentiles,
        notices=(*layout.notices, *size_notices(layout.tested, layout.failures, percentiles)),
        observed=layout.sample,
        running=layout.running,
        censored_modes=layout.censored_modes,
        censored_failures=layout.censored_failures,
    )

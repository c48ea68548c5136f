"""The conditions in which a model's error is searched for trends, and a trend in words."""

import math
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Literal

from bearinglife import stats
from bearinglife.fits.schemas import Bounds
from bearinglife.lifemodels import ROLLING_ELEMENTS
from bearinglife.rankings.schemas import Trend
from bearinglife.scores.evidence import Setting
from bearinglife.wording import significant

_FEWEST_OF_A_MATERIAL = 3
_MOST_MATERIALS = 8


@dataclass(frozen=True)
class Condition:
    """`value` gives x, or NaN where a campaign has none. `name` is unique, and is for people."""

    kind: Literal["load", "speed", "size", "viscosity_ratio", "material"]
    name: str
    variable: str
    value: Callable[[Setting], float]
    of: str | None = None

    def worded(self, model: str, trend: stats.Trend) -> Trend:
        return Trend(
            condition=self.kind,
            variable=self.variable,
            of=self.of,
            campaigns=trend.campaigns,
            slope=keyed(trend.slope),
            message=self._message(model, trend.slope),
        )

    def _message(self, model: str, slope: dict[float, float]) -> str:
        if self.kind == "load":
            least, error, most = sorted(map(abs, slope.values()))
            return (
                f"The error of {model} changes with load: for {self.of} bearings its exponent is "
                f"{error:.2g} too {'low' if slope[50] > 0 else 'high'} ({least:.2g} to {most:.2g})."
            )
        base = math.e if self.kind == "material" else 2
        low, middle, high = (significant(base ** min(value, 200), 3) for value in slope.values())
        if self.kind == "material":
            return (
                f"The error of {model} differs by steel: tested over calculated life is {middle} "
                f"times as high for {self.of} as for the others ({low} to {high})."
            )
        return (
            f"The error of {model} changes with {self.name}: doubling it multiplies tested over "
            f"calculated life by {middle} ({low} to {high})."
        )


def keyed(bounds: dict[float, float]) -> Bounds:
    return {str(level): value for level, value in bounds.items()}


def conditions_of(settings: Sequence[Setting]) -> list[Condition]:
    """Those that any of the campaigns has a value for."""
    columns = dict(zip(Setting._fields, zip(*settings, strict=True), strict=False))
    known = Counter({name: len(values) - values.count(None) for name, values in columns.items()})
    diameters, ratings = known["pitch_diameter_mm"], known["dynamic_load_rating_n"]
    counts = {
        "load": known["load_ratio"],
        "speed": known["speed_rpm"],
        "size": diameters + ratings,
        "viscosity_ratio": known["viscosity_ratio"],
        "material": known["material"],
    }
    possible = [
        _load("ball"),
        _load("roller"),
        Condition("speed", "speed", "ln n", lambda setting: _log(setting.speed_rpm)),
        Condition("size", "pitch diameter", "ln Dpw", lambda s: _log(s.pitch_diameter_mm))
        if diameters >= ratings
        else Condition("size", "load rating", "ln C", lambda s: _log(s.dynamic_load_rating_n)),
        Condition("viscosity_ratio", "viscosity ratio", "ln κ", lambda s: _log(s.viscosity_ratio)),
        *map(_material, _materials(settings)),
    ]
    return [condition for condition in possible if counts[condition.kind]]


def _load(element: str) -> Condition:
    def value(setting: Setting) -> float:
        is_of_kind = ROLLING_ELEMENTS.get(setting.bearing_type) == element
        return -_log(setting.load_ratio) if is_of_kind else math.nan

    return Condition("load", f"load on {element} bearings", "ln(C/P)", value, element)


def _material(name: str) -> Condition:
    def value(setting: Setting) -> float:
        return math.nan if setting.material is None else float(setting.material == name)

    return Condition("material", f"material {name}", "1 for this material, else 0", value, name)


def _materials(settings: Sequence[Setting]) -> list[str]:
    """Those to set against the rest. Of two, one is enough."""
    counts = Counter(setting.material for setting in settings if setting.material)
    common = sorted(counts, key=lambda name: (-counts[name], name))[:_MOST_MATERIALS]
    return [
        name
        for name in (common[1:] if len(counts) == 2 else common)
        if min(counts[name], counts.total() - counts[name]) >= _FEWEST_OF_A_MATERIAL
    ]


def _log(value: float | None) -> float:
    return math.log(value) if value else math.nan

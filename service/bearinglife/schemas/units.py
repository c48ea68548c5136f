"""The units in which labs give loads, sizes, speeds and temperatures."""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property


@dataclass(frozen=True)
class Unit:
    """In the stored unit, a value is (value + offset) × size. `spellings` are space-separated."""

    symbol: str
    spellings: str = ""
    size: Decimal = Decimal(1)
    offset: Decimal = Decimal(0)

    def to_stored(self, value: float) -> float:
        """In decimal, so that 14.8 kN is exactly 14,800 N."""
        return float((Decimal(repr(value)) + self.offset) * self.size)

    def from_stored(self, value: float) -> float:
        return float(Decimal(repr(value)) / self.size - self.offset)


@dataclass(frozen=True)
class Quantity:
    """Values are stored in the first of `units`."""

    name: str
    units: tuple[Unit, ...]

    @property
    def stored(self) -> Unit:
        return self.units[0]

    def unit(self, spelling: str) -> Unit | None:
        """Case, spaces and signs do not count: `1/min` and `MIN-1` are both known."""
        return self.by_spelling.get(_letters_and_digits(spelling))

    @cached_property
    def by_spelling(self) -> dict[str, Unit]:
        return {
            key: unit
            for unit in self.units
            for spelling in (unit.symbol, *unit.spellings.split())
            if (key := _letters_and_digits(spelling))
        }


def _letters_and_digits(text: str) -> str:
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", text).casefold())


_POUND_FORCE = Decimal("4.4482216152605")

FORCE = Quantity(
    "force",
    (
        Unit("N", "newton newtons Н"),
        Unit("kN", "kilonewton kilonewtons кН", Decimal(1000)),
        Unit("lbf", "lb lbs", _POUND_FORCE),
        Unit("daN", size=Decimal(10)),
        Unit("kgf", "kp кгс", Decimal("9.80665")),
        Unit("kip", "kips klbf", 1000 * _POUND_FORCE),
    ),
)
LENGTH = Quantity(
    "length",
    (
        Unit("mm", "мм"),
        Unit("µm", "um micron microns", Decimal("0.001")),
        Unit("cm", size=Decimal(10)),
        Unit("m", size=Decimal(1000)),
        Unit("in", "inch inches", Decimal("25.4")),
    ),
)
SPEED = Quantity(
    "speed",
    (
        Unit("rpm", "1/min min-1 r/min U/min UpM rev/min tr/min giri/min omw/min obr/min об/мин"),
        Unit("Hz", "rps 1/s s-1 rev/s", Decimal(60)),
        Unit("krpm", size=Decimal(1000)),
    ),
)
VISCOSITY = Quantity("viscosity", (Unit("mm²/s", "cSt"),))
TEMPERATURE = Quantity(
    "temperature",
    (
        Unit("°C", "degC celsius"),
        Unit("°F", "degF fahrenheit", Decimal(5) / 9, Decimal(-32)),
        Unit("K", "kelvin", offset=Decimal("-273.15")),
    ),
)
ANGLE = Quantity("angle", (Unit("°", "deg degree degrees grad"),))
STRESS = Quantity(
    "stress",
    (
        Unit("MPa", "N/mm²"),
        Unit("GPa", size=Decimal(1000)),
        Unit("ksi", size=1000 * _POUND_FORCE / Decimal("25.4") ** 2),
        Unit("psi", size=_POUND_FORCE / Decimal("25.4") ** 2),
    ),
)

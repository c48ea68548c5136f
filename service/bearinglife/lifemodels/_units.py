"""Life units, and the one place where they are converted."""

from typing import Literal, TypeAlias

LifeUnit: TypeAlias = Literal["mrev", "revolutions", "hours", "minutes", "mcycles", "cycles"]

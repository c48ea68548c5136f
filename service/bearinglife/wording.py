"""Numbers and names as engineers read them, for the command line, pages and plots."""

import math
from collections.abc import Sequence

UNIT_SYMBOLS = {
    "mrev": "Mrev",
    "revolutions": "rev",
    "hours": "h",
    "minutes": "min",
    "mcycles": "Mcycles",
    "cycles": "cycles",
}
DESIGN_WORDS = {
    "complete": "all run to failure",
    "failure_truncated": "stopped at a failure",
    "sudden_death": "sudden death",
    "time_truncated": "stopped at a time",
    "general": "irregular suspensions",
    "interval": "failures found at inspections",
}


def significant(value: float | None, digits: int = 4) -> str:
    """Round to significant digits, with an exponent only for very large or small values."""
    if value is None:
        return "–"
    if value == 0:
        return "0"
    rounded = float(f"{value:.{digits - 1}e}")
    if not 1e-4 <= abs(rounded) < 1e9:
        return f"{rounded:.{digits - 1}e}"
    decimals = max(0, digits - 1 - math.floor(math.log10(abs(rounded))))
    return f"{rounded:,.{decimals}f}"


def in_words(name: str) -> str:
    """`deep_groove_ball` becomes `deep groove ball`."""
    return name.replace("_", " ")


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"


def listed(names: Sequence[str], conjunction: str = "and", most: int = 5) -> str:
    """`a, b and c`; a long list ends in the number left off."""
    shown = [*names[:most], f"{len(names) - most:,} more"] if len(names) > most else list(names)
    if len(shown) < 2:
        return "".join(shown)
    return f"{', '.join(shown[:-1])} {conjunction} {shown[-1]}"

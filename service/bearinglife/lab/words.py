"""The names of options and results, as pages and reports show them."""

from typing import Any

from bearinglife.analyses.catalogue import ANALYSES
from bearinglife.fits.methods import METHODS
from bearinglife.wording import DESIGN_WORDS, in_words, listed

_NAMES = {
    **{name: method.title for name, method in METHODS.items()},
    **{kind: analysis.title for kind, analysis in ANALYSES.items()},
    "ml": "Maximum likelihood",
    "median_unbiased": "Median-unbiased",
    "method1": "Method 1: least squares in life",
    "method2": "Method 2: least squares in rank",
    "auto": "To suit the design",
    **{design: words.capitalize() for design, words in DESIGN_WORDS.items()},
    "mrev": "Million revolutions",
    "mcycles": "Million cycles",
    "self_aligning_ball": "Self-aligning ball",
    "dmy": "Day, month, year",
    "mdy": "Month, day, year",
    "ymd": "Year, month, day",
    "true": "Yes",
    "false": "No",
    "scoring": "Default fits and scores",
    "iso": "ISO 281",
    "given": "Your shape",
    "l10": "L10",
    "equivalent_load_n": "Equivalent load P (N)",
    "load_ratio": "Load ratio P/C",
    "contact_stress_mpa": "Contact stress (MPa)",
    "morariu_zaharia": "Threshold taken as known",
    "weibull2_l01_over_l10": "Two-parameter L0.1/L10",
    "calculated_l10": "Calculated L10",
    "predicted_l10": "Predicted L10",
    "csv": "CSV",
    "xlsx": "Excel workbook",
    "json": "JSON",
}


def named(name: str) -> str:
    """For one of our own names, never for a user's text."""
    plain = in_words(name)
    return _NAMES.get(name, plain[:1].upper() + plain[1:])


def as_given(value: Any) -> str:
    """A user's own number keeps its digits."""
    if isinstance(value, bool):
        return "Yes" if value else "No"
    if isinstance(value, int | float):
        return f"{value:,.12g}"
    if isinstance(value, list):
        return ", ".join(map(as_given, value))
    if isinstance(value, dict):
        return "; ".join(f"{name}: {as_given(part)}" for name, part in value.items())
    return "–" if value is None else str(value)


def options(given: dict[str, Any]) -> str:
    """A fit's options in words, but for its method, which a page names anyway."""
    parts = [
        f"{named(name)}: {', '.join(map(as_given, value if isinstance(value, list) else [value]))}"
        for name, value in given.items()
        if name != "method"
    ]
    return "; ".join(parts)


def selection(conditions: dict[str, Any]) -> str:
    """A stored campaign filter in words."""
    parts = [
        f"{in_words(name)} {listed(wanted) if isinstance(wanted, list) else as_given(wanted)}"
        for name, wanted in conditions.items()
        if wanted
    ]
    return "; ".join(parts) or "all"

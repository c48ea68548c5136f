"""Numbers of units within text: `the other 18`, `16 pcs`, `S x 16`."""

import re

from bearinglife.files.values.outcomes import SUSPENSION, status_of

UNITS = (
    r"bearings|specimens|samples|units|pieces|lagern?|prüflinge|proben|roulements|éprouvettes"
    r"|rodamientos|probetas|cuscinetti|provini|rolamentos|lagers|подшипников"
)
OTHERS = (
    r"(?:others?|remaining|remainder|rest|übrigen?|restlichen?|autres|restant[es]*|demás"
    r"|rimanenti|overige|остальные)"
)
_NUMBER = r"(?<![\w.,#/-])([1-9]\d{0,2})(?![.,]?\d)"
# A number with a word of its own, as in "the remaining 200 h", is no number of units.
_NO_MEASURE = rf"(?= ?(?:$|[^\w\s%°]|(?:{UNITS}|ran|were|are|reached|still|liefen|ont)\b))"
_OTHERS_COUNTED = re.compile(
    rf"\b(?!other:){OTHERS}(?: (?:{UNITS}))?[ :(]+{_NUMBER}{_NO_MEASURE}|{_NUMBER} {OTHERS}\b",
    re.IGNORECASE,
)
_COUNTED = re.compile(
    rf"{_NUMBER} ?(?:{UNITS}|pcs|stück|stk)\b(?! ?(?:per|pro|je|par|/))"
    r"|^([1-9]\d{0,2}) ?[x×](?! ?\d|\w)"
    r"|(?:^(?:x |× ?)|\bn ?= ?)([1-9]\d{0,2})\)?$",
    re.IGNORECASE,
)
_BESIDE_A_WORD = re.compile(r"(\d{1,3}) (\D+)|(\D+?) ?(?:\(|\(?[x×] ?)(\d{1,3})\)?")
_TIMES_A_LIFE = re.compile(rf"^{_NUMBER} ?[x×] ?(?:[>≥] ?(\d.*)|(\d[\d.,]* ?h)\b.*)", re.I)
_SOME_OF = re.compile(
    rf"{_NUMBER} ?(?:/|(?:out )?of|von|sur|de|su) ?([1-9]\d{{0,2}})(?![\d/]|[.,]\d)", re.IGNORECASE
)
_FAILED = re.compile(r"\bfail(ed|ures)|ausfälle|ausgefallen|défaill|fallos|guasti", re.IGNORECASE)
_ONLY_OTHERS = re.compile(rf"(?:(?:all|alle|the|die|les) )*{OTHERS}(?: (?:{UNITS}))?", re.I)


def number_of_others(text: str) -> int | None:
    """In `The other 18 ran on`."""
    found = _OTHERS_COUNTED.search(text)
    return int(found[1] or found[2]) if found else None


def number_tested(text: str) -> int | None:
    """In `4 of 20 failed`, or `Failures: 4/20`."""
    found = _SOME_OF.search(text) if _FAILED.search(text) else None
    return int(found[2]) if found and int(found[1]) < int(found[2]) else None


def number_of_units(text: str) -> int | None:
    """In a short cell that may stand for several units."""
    if found := _COUNTED.search(text):
        return int(found[1] or found[2] or found[3])
    found = _BESIDE_A_WORD.fullmatch(text)
    if found and status_of(found[2] or found[3]) == SUSPENSION:
        return int(found[1] or found[4])
    return number_of_others(text)


def units_at_a_life(text: str) -> tuple[int, str] | None:
    """The number and the life of `16 x >1500`."""
    found = _TIMES_A_LIFE.match(text)
    return (int(found[1]), found[2] or found[3]) if found else None


def names_the_others(text: str) -> bool:
    """`rest` or `all others`, without their number."""
    return bool(_ONLY_OTHERS.fullmatch(text))

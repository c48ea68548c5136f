"""Lives as people type them: `412 h`, `>1500`, `2 h 3 min`, `412:30`, `100 to 200`."""

import re
from dataclasses import dataclass, replace
from decimal import Decimal

from bearinglife.files.cells import Cell, shown
from bearinglife.files.schemas import DecimalMark
from bearinglife.files.values.dates import is_date
from bearinglife.files.values.life_units import SECONDS_IN, LifeScale, life_scale, normalised
from bearinglife.files.values.numerals import NUMERAL, is_number, read_number, split_measure
from bearinglife.files.values.outcomes import FAILED_BEFORE, SUSPENSION, Outcome, outcome_of

_CLOCK = re.compile(r"(\d{1,7}):([0-5]\d)(?::([0-5]\d(?:[.,]\d+)?))?\s*h?")
_PART = re.compile(rf"({NUMERAL.pattern})\s*([^\W\d]+)\.?,?\s*")
_RANGE = re.compile(r"(.*?\d)\s*(?:[-–—…~]|\.\.+|\b(?:to|bis|à)\b)\s*(\d.*)")
_LONGEST = 80


@dataclass(frozen=True)
class TypedLife:
    """`scale` is None where the cell has no unit. `lower` is the start of an interval."""

    number: float
    scale: LifeScale | None = None
    outcome: Outcome | None = None
    lower: float | None = None
    # 12:30 is hours and minutes, unless it is a time of day, or minutes and seconds.
    is_clock: bool = False


def typed_life(cell: Cell, decimal: DecimalMark) -> TypedLife | None:
    """None for a cell that is not in one of these forms."""
    if not isinstance(cell, str) or len(cell) > _LONGEST:
        return None
    # ods files give durations in the form of ISO 8601.
    text = re.sub(r"^PT(\d+)H(\d\d)M([\d.]+)S$", r"\1:\2:\3 h", normalised(cell).strip())
    if bound := re.fullmatch(r"([<>]=?|[≤≥])\s*(.*)|(.*?)\s*\+", text):
        status = FAILED_BEFORE if text[0] in "<≤" else SUSPENSION
        life = _measured(bound[2] or bound[3] or "", decimal)
        return life and replace(life, outcome=Outcome(status))
    if (is_date(text) and not _PART.match(text + " ")) or re.match(r"\d+[-/.]\d+[-/.]\d+$", text):
        return None
    # A capital S is a suspension, and a small one is seconds.
    life = None if re.search(r"\d\s*S$", text) else _measured(text, decimal)
    return life or _interval(text, decimal) or _with_status(text, decimal)


def _number(text: str, decimal: DecimalMark) -> float:
    number = read_number(text, decimal)
    if number is None or number < 0:
        raise ValueError(f"{shown(text)} is negative")
    return number


def _measured(text: str, decimal: DecimalMark) -> TypedLife | None:
    if is_number(text):
        return TypedLife(_number(text, decimal))
    if clock := _CLOCK.fullmatch(text):
        seconds: float = int(clock[1]) * 3600 + int(clock[2]) * 60
        seconds += float((clock[3] or "0").replace(",", "."))
        is_clock = int(clock[1]) < 24 and not text.endswith("h")
        return TypedLife(seconds / 3600, LifeScale("hours"), is_clock=is_clock)
    measure = split_measure(text)
    scale = life_scale(measure[1]) if measure else None
    # "1/min" is no life, and in "412 1000" the second number is no factor.
    if measure and scale and not re.match(r"/|\d+$", measure[1]):
        return TypedLife(_number(measure[0], decimal), scale)
    return _duration(text, decimal)


def _duration(text: str, decimal: DecimalMark) -> TypedLife | None:
    """`2 h 3 min`, `2h03` and `17 d 4 h`, in the smallest of hours and minutes that it names."""
    text = re.sub(r"(?<=\d)\s?h\s?([0-5]\d)$", r" h \1 min", text)
    parts = _PART.findall(text)
    if len(parts) < 2 or _PART.sub("", text):
        return None
    scales = [life_scale("min" if word == "m" else word) for _, word in parts]
    sizes = [SECONDS_IN.get(scale.unit or "", 0) if scale else 0 for scale in scales]
    if 0 in sizes or sizes != sorted(set(sizes), reverse=True):
        return None
    seconds = sum(
        Decimal(repr(_number(number, decimal))) * size
        for (number, _), size in zip(parts, sizes, strict=True)
    )
    unit = "minutes" if sizes[-1] <= SECONDS_IN["minutes"] else "hours"
    return TypedLife(float(seconds / SECONDS_IN[unit]), LifeScale(unit))


def _interval(text: str, decimal: DecimalMark) -> TypedLife | None:
    ends = _RANGE.fullmatch(text)
    if ends is None or not is_number(ends[1]) or re.match(r"0\d", ends[2]):
        return None
    upper, lower = _measured(ends[2], decimal), _number(ends[1], decimal)
    return replace(upper, lower=lower) if upper and lower < upper.number else None


def _with_status(text: str, decimal: DecimalMark) -> TypedLife | None:
    """`1500 S` and `1500 h (suspended)`."""
    for gap in re.finditer(r"\s*[(\[]\s*|,?\s+|(?<=\d)(?=[A-Z])", text):
        outcome = outcome_of(text[gap.end() :].strip(")] "))
        if outcome and not outcome.vague and (life := _measured(text[: gap.start()], decimal)):
            return replace(life, outcome=outcome)
    return None


def looks_like_life(cell: Cell) -> bool:
    """Under either decimal mark. A time of day does not."""
    if is_number(cell):
        return True
    for decimal in ("point", "comma"):
        try:
            life = typed_life(cell, decimal)
        except ValueError:
            continue
        return life is not None and not life.is_clock
    return False


def is_life_or_date(cell: Cell) -> bool:
    return looks_like_life(cell) or is_date(cell)

"""What a header says by itself. `choosing` settles the rest from the other columns."""

import functools
import re
from dataclasses import dataclass, replace

from bearinglife.campaigns.schemas.campaign import DECLARED_FIELDS
from bearinglife.files.cells import Row, texts_of
from bearinglife.files.layout.header_words import FILLER_WORDS, SPELLINGS, WEAK_SPELLINGS
from bearinglife.files.values.fields import (
    CONDITION_FIELDS,
    DETAIL_FIELDS,
    OBSERVATION_FIELDS,
    QUANTITIES,
    SUMMARY_FIELDS,
)
from bearinglife.files.values.life_units import life_scale, normalised
from bearinglife.files.values.numerals import is_number
from bearinglife.files.values.vocabulary import by_spelling, compact
from bearinglife.schemas.fields import about
from bearinglife.schemas.units import FORCE, SPEED, TEMPERATURE

CONDITION_HEADER = re.compile(
    r"stress|load|temp|speed|pressure|batch|lubric"
    r"|\b(lot|test|series|variant|heat|supplier)[ _]?(id|no\.?|number|#)?$",
    re.IGNORECASE,
)
PAUSE_HEADER = re.compile(r"down.?time|pause|stand.?still|stillstand|idle|interrupt|unterbr", re.I)
# A column that is kept under its own header, on the campaign or on each unit.
ATTRIBUTE = "attribute"
# Other layouts, which become observations.
LAYOUT_FIELDS = {
    "start": "Start of the interval",
    "end": "End of the interval",
    "start_reading": "Meter reading or time at the start",
    "end_reading": "Meter reading or time at the end",
    "failure_life": "Lives of failures",
    "suspension_life": "Lives of suspensions",
    "failure_count": "Number of failures",
    "suspension_count": "Number of suspensions",
    "inspected_count": "Number inspected, each unit once",
    "at_risk_count": "Number still on test",
}
FIELDS = (
    "campaign",
    *OBSERVATION_FIELDS,
    *LAYOUT_FIELDS,
    *SUMMARY_FIELDS,
    *DETAIL_FIELDS,
    *CONDITION_FIELDS,
    "model",
    "predicted_l10",
    ATTRIBUTE,
)
READINGS = ("start_reading", "end_reading")
LIFE_FIELDS = ("life", "start", "end", *READINGS, "failure_life", "suspension_life")
FIELDS_IN_LIFE_UNIT = (*LIFE_FIELDS, "last_good", "entry_life", "l10", "predicted_l10")
# A header has one of these; a line such as "Material, 52100" above the table has not.
LIFE_ANCHORS = {*LIFE_FIELDS, "failures", "suspensions"}
_ANCHORS = {*LIFE_ANCHORS, "l10", "predicted_l10", "campaign", "test"}

_PREDICTION = re.compile(r"predicted[\s_-]*l10\s*\[\s*([^\]]*?)\s*\]\s*(?:[(\[](.*)[)\]])?", re.I)
_ATTRIBUTE = re.compile(r"((?:unit_)?attributes)\[(.+)\]")
_BRACKETS = re.compile(r"(.*?)[(\[【]([^()\[\]]*)[)\]】]\W*", re.DOTALL)
_GAP = re.compile(r"[\s_/,.-]+(?:(?:in|en)[\s_]+)?|(?<=[a-z])(?=[A-Z])")
_FILLERS = set(map(compact, FILLER_WORDS.split()))
_LONGEST = 200
_QUANTITIES = QUANTITIES | {"c": FORCE, "load": FORCE, "number": SPEED}


@dataclass(frozen=True)
class Meaning:
    """`part` is the model of a prediction, or the name of an attribute."""

    field: str | None = None
    name: str = ""
    unit: str | None = None
    part: str | None = None
    weak: bool = False


def _names() -> dict[str, str]:
    derived = {}
    for name, declared in DECLARED_FIELDS.items():
        label = re.sub(r"\(.*\)", "", about(declared).label).strip()
        derived[compact(label)] = name
        # "Pitch diameter Dpw" and pitch_diameter_mm are also known as "Pitch diameter".
        if name in QUANTITIES:
            derived[compact(name).removesuffix(compact(QUANTITIES[name].stored.symbol))] = name
        if name in CONDITION_FIELDS and (symbol := re.fullmatch(r"(\w+ .+) \w{1,3}", label)):
            derived.setdefault(compact(symbol[1]), name)
    words = {name: about(declared).headers for name, declared in DECLARED_FIELDS.items()}
    return (
        derived
        | by_spelling(words)
        | by_spelling(SPELLINGS)
        | {compact(name): name for name in FIELDS if name != ATTRIBUTE}
        # Labs head specimens and designations with this word; few mean a stored bearing.
        | {"bearing": "some_bearing"}
    )


_NAMES = _names()
_WEAK_NAMES = by_spelling(WEAK_SPELLINGS)


def is_unit(text: str) -> bool:
    return life_scale(text) is not None or any(q.unit(text) for q in _QUANTITIES.values())


def _takes_unit(field: str | None, unit: str) -> bool:
    if field in (*FIELDS_IN_LIFE_UNIT, "failures", "suspensions", "stopped_at", "running"):
        return life_scale(unit) is not None
    return field in _QUANTITIES and _QUANTITIES[field].unit(unit) is not None


def _named(text: str, unit: str | None) -> Meaning | None:
    name = compact(text)
    if field := _NAMES.get(name):
        return Meaning(field, name, unit)
    if field := _WEAK_NAMES.get(name):
        return Meaning(field, name, unit, weak=True)
    words = [word for word in map(compact, re.split(r"[\s_]+", text)) if word not in _FILLERS]
    field = _NAMES.get(re.sub(r"(?<=\d0)c$", "", "".join(words)))
    is_clear = field in (*CONDITION_FIELDS, "life", "load", *READINGS) and len("".join(words)) > 2
    return Meaning(field, name, unit) if is_clear else None


@functools.lru_cache(maxsize=4096)
def recognise(header: str) -> Meaning:
    """Reads `Life (h)`, `Fr [kN]`, `load_kN`, `Years lower` and `Thousands of cycles`."""
    if attribute := _ATTRIBUTE.fullmatch(header):
        return Meaning(attribute[1], "attributes", part=attribute[2])
    if len(header) > _LONGEST or is_number(header):
        return Meaning(name=compact(header[:_LONGEST]))
    if prediction := _PREDICTION.fullmatch(header):
        return Meaning("predicted_l10", "predictedl10", prediction[2], prediction[1])
    text, unit = normalised(header), None
    if bracketed := _BRACKETS.fullmatch(text):
        text, unit = bracketed[1], bracketed[2].strip()
        unit = unit if compact(unit) or "%" in unit else None
    elif text.endswith("%"):
        text, unit = text[:-1], "%"
    # "Life / h" has a unit, even where the same letters without the slash are a known name.
    meaning = _in_two_parts(text, unit) if " / " in text else None
    meaning = meaning or _named(text, unit) or _in_two_parts(text, unit) or _unit_alone(text, unit)
    return _checked_by_unit(meaning) if meaning else Meaning(name=compact(text), unit=unit)


def _in_two_parts(text: str, unit: str | None) -> Meaning | None:
    """A name and its unit, in either order; or a name and its symbol or translation."""
    halves = [(text[: gap.start()], text[gap.end() :].strip()) for gap in _GAP.finditer(text)]
    for head, tail in halves:
        meaning = _named(head, f"{tail} {unit}" if unit else tail)
        if meaning and _takes_unit(meaning.field, tail):
            return meaning
    for head, tail in halves:
        first, second = _named(head, unit), _named(tail, unit)
        if first and second:
            symbols = {"c": "dynamic_load_rating_n", "n": "speed_rpm"}
            if first.field in (second.field, symbols.get(second.name)):
                return second if first.weak else first
            # "Time lower", "Failed life"
            for general, special in ((first, second), (second, first)):
                if general.field == "life" and special.field in ("start", "end", "entry_life"):
                    return special
        if second and second.field in ("start", "end") and len(head) > 1 and life_scale(head):
            return replace(second, unit=unit or head)
    return None


def _unit_alone(text: str, unit: str | None) -> Meaning | None:
    words = r"^(test|running|operating|total|number of|no\.? of)|(to.?failure|at.?failure|run)$"
    counted = re.sub(words, "", text.strip(), flags=re.IGNORECASE).strip(" _")
    scale = life_scale(counted)
    is_name = compact(counted) in ("min", "year", "month", "week", "day", "tag")
    if scale is None or scale.unit is None or len(compact(counted)) < 2 or is_name:
        return None
    if unit and life_scale(unit) and life_scale(unit).unit:  # type: ignore[union-attr]
        return Meaning("life", compact(text), unit, weak=True)
    return Meaning("life", compact(text), f"{unit} {counted}" if unit else counted, weak=True)


def _checked_by_unit(meaning: Meaning) -> Meaning:
    """The unit outranks a short name: `T (°F)` is no life, and `Frequency [Hz]` no count."""
    field, unit = meaning.field, meaning.unit
    if meaning.name == "running" and unit and _takes_unit(field, unit):
        return replace(meaning, field="life", weak=True)
    if unit is None or _takes_unit(field, unit):
        return meaning
    if field in _QUANTITIES and _NAMES.get(compact(unit)) == field:
        return replace(meaning, unit=None)
    if meaning.name == "t" and TEMPERATURE.unit(unit):
        return Meaning("temperature_c", meaning.name, unit)
    has_no_such_unit = field in (*LIFE_FIELDS, "count", "number", "tested", "lubricant")
    if has_no_such_unit and (unit == "%" or (is_unit(unit) and compact(unit) not in "nm")):
        return Meaning(name=meaning.name, unit=unit)
    return meaning


def header_score(row: Row) -> int:
    """The number of known headers in a row; 0 if it cannot be a table's header."""
    texts = texts_of(row)
    fields = [field for text in texts if (field := recognise(text).field)]
    is_caption = len(texts) > 1 and texts[0].endswith(":") and not texts[1].endswith(":")
    if is_caption or _ANCHORS.isdisjoint(fields):
        return 0
    return len(fields) if len(fields) > 2 * sum(map(is_number, texts)) else 0


def is_export(headers: list[str]) -> bool:
    """Whether these are the headers of our own export, whose rows need no second look."""
    first_unit = headers.index("life") if "life" in headers else 0
    return (
        headers[:2] == ["campaign", "bearing_type"]
        and headers[first_unit : first_unit + 3] == ["life", "status", "count"]
        and "life_unit" in headers[:first_unit]
        and all(
            header.partition("[")[0] in (*FIELDS, "stored_bearing") for header in headers if header
        )
        and not set(headers[first_unit:]) & {*DETAIL_FIELDS, *CONDITION_FIELDS}
    )

"""What a header says by itself. `choosing` settles the rest from the other columns."""

import functools
import re
from dataclasses import dataclass

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import DECLARED_FIELDS, Campaign, Observation, Summary
from bearinglife.files.cells import Row, plain
from bearinglife.files.values.numerals import is_number
from bearinglife.files.values.vocabulary import (
    CONDITION_UNITS,
    LIFE_UNITS,
    OTHER_LIFE_UNITS,
    by_spelling,
    compact,
)
from bearinglife.schemas.fields import about

OBSERVATION_FIELDS = tuple(Observation.__dataclass_fields__)
SUMMARY_FIELDS = tuple(Summary.model_fields)
CONDITION_FIELDS = tuple(Conditions.model_fields)
DETAIL_FIELDS = tuple(
    name
    for name in Campaign.model_fields
    if name not in ("key", "observations", "summary", "conditions", "predicted_l10")
)
# Other tools' layouts, which become observations.
LAYOUT_FIELDS = (
    "start",
    "end",
    "failure_life",
    "suspension_life",
    "failure_count",
    "suspension_count",
)
FIELDS = (
    "campaign",
    *OBSERVATION_FIELDS,
    *LAYOUT_FIELDS,
    *SUMMARY_FIELDS,
    *DETAIL_FIELDS,
    *CONDITION_FIELDS,
    "model",
    "predicted_l10",
)
LIFE_FIELDS = ("life", "start", "end", "failure_life", "suspension_life")
FIELDS_IN_LIFE_UNIT = (*LIFE_FIELDS, "last_good", "l10", "predicted_l10")

_SPELLINGS = {
    "campaign": "key campaignkey campaignid testcampaign testseries dataset versuchsreihe",
    "life": "lives lifetime lifetimes bearinglife fatiguelife testlife observedlife measuredlife "
    "stateendtime timetofors timetoevent survivaltime runtime runningtime operatingtime testtime "
    "testduration lebensdauer laufzeit standzeit",
    "status": "statefors fors fs fc censor censoring cens censorcode censoringindicator "
    "censorindicator censoringstatus failurestatus teststatus event events eventobserved "
    "isfailure isfailed iscensored issuspended survived",
    "count": "counts qty quantity freq frequency numberinstate numberingroup anzahl "
    "stück stückzahl",
    "specimen": "specimenid specimenno serial serialno serialnumber sn bearingid bearingno "
    "bearingnumber sampleid sampleno unitid",
    "group": "groupid groupno suddendeathgroup",
    "failure_mode": "mode failedcomponent failedpart failurecause cause failuretype",
    "last_good": "lastinspected lastinspection",
    "note": "comment comments remark remarks bemerkung bemerkungen kommentar",
    "start": "starttime left lower xl intervalstart timeleft",
    "end": "endtime right upper xr intervalend timeright",
    "failure_life": "failurelives failuretime failuretimes timetofailure ttf timefailed "
    "firstfailure firstfailurelife",
    "suspension_life": "suspensionlives suspensiontime suspensiontimes censoredtime "
    "censoredtimes censoringtime timetosuspension",
    "suspension_count": "numbersuspended numberofsuspensions numbercensored",
    "tested": "ntested numbertested samplesize nbearings bearingstested numberofbearings",
    "failures": "failed failure fail nfailed nfailures numberfailed numberoffailures ausfälle "
    "ausfall ausgefallen",
    "l10": "b10 l10life b10life observedl10 l10observed",
    "shape": "beta β slope weibullslope weibullshape shapeparameter",
    "life_unit": "lifeunits timeunit timeunits",
    "model": "lifemodel modelkey",
    "predicted_l10": "l10predicted calculatedl10 l10calculated prediction predicted",
    # These are not fields: their meaning depends on the table.
    "suspensions": "suspended suspension censored rightcensored runout runouts survivors",
    "number": "n no nr num weight weights units bearings numberofunits",
    "c": "",
    "subset": "subsetid subsetid1",
    "unit": "",
    "load": "testload appliedload bearingload",
}
# Common words, which give way to a clearer header.
_WEAK_SPELLINGS = by_spelling(
    {
        "life": "time times t x age duration zeit",
        "status": "state result outcome type category condition zustand",
        "specimen": "id bearing sample",
    }
)
_PREDICTION = re.compile(r"predicted[\s_-]*l10\s*\[\s*([^\]]*?)\s*\]\s*(?:[(\[](.*)[)\]])?", re.I)
_BRACKETS = re.compile(r"(.*?)[(\[]([^()\[\]]*)[)\]]\W*", re.DOTALL)
_LONGEST = 200
# A header has one of these; a line such as "Material, 52100" above the table has not.
_ANCHORS = {*LIFE_FIELDS, "failures", "suspensions", "l10", "predicted_l10", "campaign"}


@dataclass(frozen=True)
class Meaning:
    field: str | None = None
    name: str = ""
    unit: str | None = None
    model: str | None = None
    weak: bool = False


def unit_suffix(field: str) -> str | None:
    """The end of a condition's name that gives its unit, such as `_n`."""
    return next((suffix for suffix in CONDITION_UNITS if field.endswith(suffix)), None)


def _names() -> dict[str, str]:
    derived = {}
    for name, declared in Conditions.model_fields.items():
        derived[compact(re.sub(r"\(.*\)", "", declared.title or name))] = name
        derived[compact(name.removesuffix(unit_suffix(name) or ""))] = name
    words = {name: about(declared).headers for name, declared in DECLARED_FIELDS.items()}
    return (
        derived
        | by_spelling(words)
        | by_spelling(_SPELLINGS)
        | {compact(name): name for name in FIELDS}
    )


_NAMES = _names()


def _named(name: str, unit: str | None) -> Meaning | None:
    if field := _NAMES.get(name):
        return Meaning(field, name, unit)
    if field := _WEAK_SPELLINGS.get(name):
        return Meaning(field, name, unit, weak=True)
    return None


def _takes_unit(field: str | None, unit: str) -> bool:
    if field in (*FIELDS_IN_LIFE_UNIT, "failures", "suspensions"):
        return unit in LIFE_UNITS or unit in OTHER_LIFE_UNITS
    suffix = {"c": "_n", "load": "_n", "number": "_rpm"}.get(field or "") or unit_suffix(
        field or ""
    )
    return unit in CONDITION_UNITS.get(suffix or "", ())


@functools.lru_cache(maxsize=4096)
def recognise(header: str) -> Meaning:
    """Reads `Life (h)`, `Fr [kN]`, `load_kN`, `Life in hours` and `Cycles to failure`."""
    if len(header) > _LONGEST:
        return Meaning()
    if prediction := _PREDICTION.fullmatch(header):
        return Meaning("predicted_l10", "predictedl10", prediction[2], prediction[1])
    text, unit = header, None
    if bracketed := _BRACKETS.fullmatch(header):
        text, unit = bracketed[1], bracketed[2].strip()
        unit = unit if compact(unit) or "%" in unit else None
    name = compact(text)
    if meaning := _named(name, unit):
        return meaning
    for gap in re.finditer(r"[\s_/,.-]+(?:in[\s_]+)?|(?<=[a-z])(?=[A-Z])", text):
        tail = text[gap.end() :].strip()
        meaning = _named(compact(text[: gap.start()]), f"{tail} {unit}" if unit else tail)
        if meaning and _takes_unit(meaning.field, compact(tail)):
            return meaning
    counted = re.sub("^(test|running|operating|total)|(tofailure|atfailure|run)$", "", name)
    if len(counted) > 1 and counted != "min" and _takes_unit("life", counted):
        return Meaning("life", name, f"{unit} {counted}" if unit else counted, weak=True)
    return Meaning(name=name, unit=unit)


def header_score(row: Row) -> int:
    """The number of known headers in a row; 0 if it cannot be a table's header."""
    texts = [text for text in map(plain, row) if text]
    fields = [field for text in texts if (field := recognise(text).field)]
    is_caption = len(texts) > 1 and texts[0].endswith(":") and not texts[1].endswith(":")
    if is_caption or _ANCHORS.isdisjoint(fields):
        return 0
    return len(fields) if len(fields) > 2 * sum(map(is_number, texts)) else 0

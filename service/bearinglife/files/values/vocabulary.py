"""The spellings of units, bearing types and statuses that the reader knows."""

import re
import unicodedata
from decimal import Decimal
from typing import get_args

from bearinglife.campaigns.schemas.campaign import Design
from bearinglife.files.cells import Cell, plain
from bearinglife.lifemodels import BearingType, LifeUnit


def compact(cell: Cell) -> str:
    """Only letters and digits count in a name, in any case."""
    return re.sub(r"[\W_]+", "", unicodedata.normalize("NFKC", plain(cell)).casefold())


def by_spelling(spellings: dict[str, str]) -> dict[str, str]:
    """From {name: "its other spellings"} to {compact spelling: name}."""
    return {
        compact(spelling): name
        for name, others in spellings.items()
        for spelling in (name, *others.split())
    }


def _millions_of(nouns: str) -> str:
    prefixes = "m mega mio mill million millions millionsof millionen 106 x106 1e6 x1e6"
    return " ".join(prefix + noun for prefix in prefixes.split() for noun in nouns.split())


_REVOLUTIONS = "rev revs revolution revolutions umdrehungen"
_CYCLES = "cyc cycle cycles stresscycles loadcycles lastwechsel"
LIFE_UNITS = by_spelling(
    {
        "hours": "h hr hrs hour std stunden",
        "minutes": "min mins minute minuten",
        "revolutions": _REVOLUTIONS,
        "cycles": _CYCLES,
        "mrev": _millions_of(_REVOLUTIONS),
        "mcycles": _millions_of(_CYCLES),
    }
)
LIFE_UNIT_NAMES: tuple[str, ...] = get_args(LifeUnit)
BEARING_TYPE_NAMES: tuple[str, ...] = get_args(BearingType)
# Lives in these can be fitted, but not stored.
OTHER_LIFE_UNITS = by_spelling(
    {
        "seconds": "s sec",
        "days": "d",
        "weeks": "",
        "months": "",
        "years": "",
        "km": "kilometers kilometres",
        "miles": "",
        "kh": "",
        "krev": "",
        "kcycles": "",
    }
)

_POUND_FORCE = "4.4482216152605"
# By the suffix of a condition's name: the factor from each unit to that of the name.
CONDITION_UNITS: dict[str, dict[str, Decimal]] = {
    suffix: {unit: Decimal(factor) for factor, units in factors.items() for unit in units.split()}
    for suffix, factors in {
        "_n": {
            "1": "n newton newtons",
            "10": "dan",
            "1000": "kn",
            "9.80665": "kgf kp",
            _POUND_FORCE: "lbf lb lbs",
        },
        "_mm": {"1": "mm", "10": "cm", "1000": "m", "25.4": "in inch inches"},
        "_rpm": {"1": "rpm 1min min1 rmin umin revmin", "60": "hz rps 1s"},
        "_mm2_s": {"1": "mm2s cst"},
    }.items()
}

_BEARING_SPELLINGS = {
    "deep_groove_ball": "deepgroove dgbb dgb radialball rillenkugellager",
    "angular_contact_ball": "angularcontact acbb acb schrägkugellager",
    "self_aligning_ball": "sabb pendelkugellager",
    "thrust_ball": "ballthrust axialball tbb axialkugellager axialrillenkugellager",
    "cylindrical_roller": "cylindrical crb zylinderrollenlager",
    "needle_roller": "needle nrb nadellager",
    "tapered_roller": "tapered taperroller taper trb kegelrollenlager",
    "spherical_roller": "spherical srb pendelrollenlager",
    "thrust_roller": "rollerthrust axialroller cylindricalrollerthrust axialrollenlager",
    "test_specimen": "specimen rcfspecimen",
}
_BEARING_TYPES = by_spelling(
    {name: _BEARING_SPELLINGS.get(name, "") for name in BEARING_TYPE_NAMES}
)
DESIGNS = by_spelling(dict.fromkeys(get_args(Design), ""))
ESTIMATES = by_spelling({"ml": "mle maximumlikelihood", "median_unbiased": "unbiased"})
STATUS_WORDS = by_spelling(
    {
        "failure": "f fail failed failures fatigue spall spalled broken exact uncensored event "
        "ausfall ausgefallen defekt",
        "suspension": "s c r ro susp suspend suspended suspensions cens censor censored "
        "rightcensored runout runouts survived survivor running stillrunning unfailed notfailed "
        "nofailure intact removed pass passed durchläufer zensiert",
    }
)


def bearing_type_of(cell: Cell) -> str | None:
    return _BEARING_TYPES.get(re.sub("^singlerow|bearings?", "", compact(cell)))


def status_of(cell: Cell) -> str | None:
    """A question mark is a doubt, which must not be dropped with other punctuation."""
    return None if "?" in plain(cell) else STATUS_WORDS.get(compact(cell))

"""How names are compared, and the spellings of bearing types, designs and estimates."""

import re
import unicodedata
from typing import get_args

from bearinglife.campaigns.schemas.campaign import Design
from bearinglife.files.cells import Cell, plain
from bearinglife.lifemodels import BearingType

_SIGNS_AND_ACCENTS = re.compile(r"[\W_\u0300-\u036f]+")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def compact(cell: Cell) -> str:
    """Only letters and digits count in a name, in any case and with or without accents."""
    return _SIGNS_AND_ACCENTS.sub("", unicodedata.normalize("NFKD", plain(cell)).casefold())


def by_spelling(spellings: dict[str, str]) -> dict[str, str]:
    """From {name: "its other spellings"} to {compact spelling: name}."""
    return {
        compact(form): name
        for name, others in spellings.items()
        for spelling in (name, *others.split())
        for form in (spelling, spelling.translate(_UMLAUTS))
    }


BEARING_TYPE_NAMES: tuple[str, ...] = get_args(BearingType)
_BEARING_SPELLINGS = {
    "deep_groove_ball": "deepgroove dgbb dgb radialball rillenkugellager rigideàbilles "
    "àbillesàgorgeprofonde rígidodebolas radialeasfere rigidoasfere groefkogellager "
    "spårkullager 深溝玉軸受 深沟球轴承",
    "angular_contact_ball": "angularcontact acbb acb schrägkugellager àbillesàcontactoblique "
    "debolasdecontactoangular obliquoasfere アンギュラ玉軸受 角接触球轴承",
    "self_aligning_ball": "sabb pendelkugellager àrotulesurbilles 自動調心玉軸受 调心球轴承",
    "thrust_ball": "ballthrust axialball tbb axialkugellager axialrillenkugellager butéeàbilles "
    "スラスト玉軸受 推力球轴承",
    "cylindrical_roller": "cylindrical crb zylinderrollenlager àrouleauxcylindriques "
    "derodilloscilíndricos arullicilindrici 円筒ころ軸受 圆柱滚子轴承",
    "needle_roller": "needle nrb nadellager àaiguilles deagujas arullini 針状ころ軸受 滚针轴承",
    "tapered_roller": "tapered taperroller taper trb kegelrollenlager àrouleauxconiques "
    "derodilloscónicos arulliconici 円すいころ軸受 圆锥滚子轴承",
    "spherical_roller": "spherical srb pendelrollenlager àrotulesurrouleaux derodillosarótula "
    "自動調心ころ軸受 调心滚子轴承",
    "thrust_roller": "rollerthrust axialroller cylindricalrollerthrust axialrollenlager",
    "test_specimen": "specimen rcfspecimen",
}
_BEARING_TYPES = by_spelling(
    {name: _BEARING_SPELLINGS.get(name, "") for name in BEARING_TYPE_NAMES}
)
_WORDS_AROUND_A_TYPE = re.compile("^singlerow|bearings?|roulements?|rodamientos?|cuscinett[oi]")
DESIGNS = by_spelling(dict.fromkeys(get_args(Design), ""))
ESTIMATES = by_spelling({"ml": "mle maximumlikelihood", "median_unbiased": "unbiased"})
YES = {"1", "true", "t", "yes", "y", "x", "ja", "j", "wahr", "oui", "vrai", "sí", "si", "sì", "да"}
CROSSES = {"x", "×", "✓", "✔", "✗", "✘", "√", "●", "•", "○", "〇", "☑", "☒"}
NO = {"0", "false", "no", "n", "nein", "falsch", "non", "faux", "não", "nee", "nej", "нет", "☐"}
YES |= CROSSES


def bearing_type_of(cell: Cell) -> str | None:
    return _BEARING_TYPES.get(_WORDS_AROUND_A_TYPE.sub("", compact(cell)))


def is_designation(cell: Cell) -> bool:
    """Whether a name has the form of 6205, 6205-2RS or NU 206 E."""
    form = r"(N[A-Z]{0,2} ?\d{3,4}|[1-9]\d{3,4}|6\d\d)([ ./-]?\d?[A-Z].*)?"
    return bool(re.fullmatch(form, plain(cell)))

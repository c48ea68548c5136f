"""The units of lives, with their factors: `h`, `10^6 rev`, `thousands of cycles`."""

import functools
import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal
from typing import get_args

from bearinglife.files.values.vocabulary import by_spelling, compact
from bearinglife.lifemodels import LifeUnit

LIFE_UNIT_NAMES: tuple[str, ...] = get_args(LifeUnit)
SECONDS_IN = {"seconds": 1, "minutes": 60, "hours": 3600, "days": 86_400, "weeks": 604_800}
_MILLIONS = {"revolutions": "mrev", "cycles": "mcycles"}
# Lives in units from seconds down can be fitted, but not stored.
_UNITS = by_spelling(
    {
        "hours": "h hr hrs hour hmm hhmm hmmss hhmmss std stunde stunden betriebsstunden bh heure "
        "heures hora horas ore uur uren tim timmar godz godziny hod ч час часы "
        "часов 時間 小时 시간",
        "minutes": "min mins minute minuten minutos minuti мин 分 分钟",
        "revolutions": "rev revs revolution umdrehungen umdr umdrehung tours revoluciones vueltas "
        "giri rotações omwentelingen varv obroty обороты оборотов об 回転 转",
        "cycles": "cyc cycle stresscycles loadcycles lastwechsel lw zyklen lastspiele "
        "überrollungen "
        "ciclos cicli cycli cykler cykle циклы циклов サイクル 循环",
        "seconds": "s sec secs second sekunden secondes segundos 秒",
        "days": "d day tag tage jours días giorni dagen",
        "weeks": "week wochen semaines",
        "months": "month monate mois meses",
        "years": "year jahre ans années años",
        "km": "kilometers kilometres",
        "miles": "",
    }
)
_FACTOR_WORDS = {
    compact(word): 10**power
    for power, words in {
        2: "hundred hundreds",
        3: "k kilo thousand thousands tsd tausend millier milliers mille miles mil migliaia тыс 千",
        4: "万",
        6: "m mega mio mill mln million millions millionen millones milioni milhões miljoen млн "
        "百万",
        9: "billion billions mrd",
    }.items()
    for word in words.split()
}
# "Thousands" is not a thousand seconds.
_LONGEST_FIRST = sorted(_FACTOR_WORDS, key=len, reverse=True)
_NOT_FACTORS = {"ms", "mh", "md", "ks", "kd", "msec"}
_SUPERSCRIPTS = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁻", "0123456789-")
# 10^6, 1e6 and 1,000; and 106, which is what is left of 10⁶ when its formatting is lost.
_POWER = re.compile(
    r"(?<![\d.,])(?:10\s*(?:\^|\*\*)\s*(\d)|1e\+?0?(\d)|10e?([3-9])"
    r"|(1(?:[,.' ]?000){1,3}|10{2,9}))(?![\d.,]?\d)"
)
_FILLERS = re.compile(r"\b(of|in|de|di|en|x)\b|[×*·]|(?<![a-z])x(?=\s*1)")


@dataclass(frozen=True)
class LifeScale:
    """A number in the file times `factor` is a life in `unit`, which may be unknown."""

    unit: str | None
    factor: Decimal = Decimal(1)

    def times(self, factor: Decimal) -> "LifeScale":
        """Millions of revolutions or cycles are units of their own."""
        product = self.factor * factor
        if self.unit in _MILLIONS and product >= 10**6:
            return LifeScale(_MILLIONS[self.unit], product / 10**6)
        return LifeScale(self.unit, product)

    def in_unit(self, unit: str | None) -> Decimal | None:
        """The factor to another unit, where one converts without a speed."""
        if unit == self.unit or self.unit is None:
            return self.factor
        if self.unit in SECONDS_IN and unit in SECONDS_IN:
            return self.factor * SECONDS_IN[self.unit] / SECONDS_IN[unit]
        if _MILLIONS.get(self.unit) == unit:
            return self.factor / 10**6
        return self.factor * 10**6 if _MILLIONS.get(unit or "") == self.unit else None


def normalised(text: str) -> str:
    """Full-width signs become plain ones, and 10⁶ becomes 10^6."""
    raised = re.sub("(?<=10)[⁰¹²³⁴⁵⁶⁷⁸⁹⁻]+", lambda s: f"^{s[0].translate(_SUPERSCRIPTS)}", text)
    return unicodedata.normalize("NFKC", raised)


@functools.lru_cache(maxsize=1024)
def life_scale(text: str) -> LifeScale | None:
    """None unless the whole text is a unit, a factor, or both."""
    if unit := _UNITS.get(compact(text)):
        return LifeScale(unit)
    rest, factor = _FILLERS.sub(" ", normalised(text).casefold()), 1
    if power := _POWER.search(rest):
        exponent = power[1] or power[2] or power[3]
        factor = 10 ** int(exponent) if exponent else int(compact(power[4]))
        rest = rest.replace(power[0], " ", 1)
    word = compact(rest)
    for start, end in _factor_and_unit(word) if factor == 1 else [("", word)]:
        # A lone k or m is as likely kelvin or metres, and mh and ms are not millions.
        is_clear = (
            len(start) != 1 or not start.isascii() or (end and start + end not in _NOT_FACTORS)
        )
        if (not end or end in _UNITS) and is_clear and (start or end or factor > 1):
            return LifeScale(_UNITS.get(end)).times(Decimal(_FACTOR_WORDS.get(start, factor)))
    return None


def _factor_and_unit(word: str) -> list[tuple[str, str]]:
    before = [(name, word[len(name) :]) for name in _LONGEST_FIRST if word.startswith(name)]
    after = [
        (name, word[: -len(name)])
        for name in _FACTOR_WORDS
        if word.endswith(name) and len(name) > 2
    ]
    return [("", word), *before, *after]


def life_unit_named(text: str) -> str | None:
    """The unit that a text names, if lives can be stored in it as they stand."""
    scale = life_scale(text)
    return scale.unit if scale and scale.factor == 1 and scale.unit in LIFE_UNIT_NAMES else None


def factor_within(text: str) -> int | None:
    """The factor that a sentence such as "All values x 10^6" or "in thousands" speaks of."""
    text = normalised(text).casefold()
    for power in _POWER.finditer(text):
        is_factor = re.search(
            r"((?<![a-z\d])x|[×*]|\b(in|en|by|times|mal|of))\s*$", text[: power.start()]
        )
        if is_factor and (scale := life_scale(power[0])):
            return int(scale.factor)
    for word in re.findall(r"\b(?:in|en|em|x|×)\s+([^\W\d]{3,})", text):
        if compact(word) in _FACTOR_WORDS and compact(word) not in _UNITS:
            return int(_FACTOR_WORDS[compact(word)])
    return None

"""Labels and values around a table: `Speed: 6000 rpm`, in one cell or in several."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from bearinglife.files.cells import Cell, Row, plain, texts_of
from bearinglife.files.layout.headers import is_unit, recognise
from bearinglife.files.values.fields import CONDITION_FIELDS, DETAIL_FIELDS
from bearinglife.files.values.life_units import normalised
from bearinglife.files.values.numerals import is_number, split_measure
from bearinglife.schemas.units import SPEED

_LABELS = {
    *CONDITION_FIELDS,
    *DETAIL_FIELDS,
    *("campaign", "test", "some_bearing", "load", "c", "unit", "tested", "stopped_at"),
}
_TOTAL = (
    r"(sub|grand ?)?totals?|sum|summe|gesamt|mean|average|avg|median|mittel(wert)?|durchschnitt"
    r"|moyenne|médiane|somme|media|média|mediana|promedio|suma|somma|soma|totale|gemiddelde?|totaal"
    r"|medel(värde)?|średnia|průměr|среднее|итого|сумма|平均[値值]?|合[計计]|中央値|평균"
)
TOTAL_LABEL = re.compile(rf"\s*({_TOTAL})(?![\w-])", re.IGNORECASE)
STATISTIC = re.compile(
    rf"({_TOTAL}|min(imum)?|max(imum)?|std|st\.? ?dev|standard deviation|count|variance"
    r"|standardabweichung|écart.type|(weibull.)?(shape|slope|scale)|beta|eta|β|η"
    r"|[lb](10|50) life|l10m?h?|l50|(calculated|predicted|rated|rating|nominal|catalog(ue)?"
    r"|required|target|characteristic|expected|theoretical|iso ?281) (life|l10h?)"
    r"|(berechnete|nominelle|rechnerische) lebensdauer)(?![\w-])",
    re.IGNORECASE,
)
_SEGMENTS = re.compile(r"[;|]|,\s|\s{3,}|\s[-–/]\s|\((?=[^()]*[:=])|\s*:\s(?=[^:=]*=)")
_LONGEST = 300


@dataclass(frozen=True)
class Caption:
    """Free text has no label."""

    line: int
    label: str | None
    value: Cell
    unit: str | None = None

    @property
    def field(self) -> str | None:
        return recognise(self.label).field if self.label else None

    @property
    def text(self) -> str:
        """The value with its unit."""
        return f"{plain(self.value)} {self.unit or ''}".strip()


def is_label(cell: Cell) -> bool:
    """Whether a cell is known to name a detail or a condition, or ends like a label."""
    if not isinstance(cell, str):
        return False
    meaning = recognise(cell.strip())
    is_speed = meaning.field == "number" and SPEED.unit(meaning.unit or "") is not None
    return meaning.field in _LABELS or is_speed or cell.rstrip().endswith((":", "：", "="))


def captions_of(surroundings: list[tuple[int, Row]]) -> list[Caption]:
    captions: list[Caption] = []
    values_line = None
    for (line, row), (next_line, below) in pairwise([*surroundings, (0, ())]):
        if next_line == line + 1 and is_row_of_labels(row, below):
            pairs = zip(map(plain, row), below, strict=False)
            captions += [Caption(next_line, _bare(a), b) for a, b in pairs if a and plain(b)]
            values_line = next_line
        elif line != values_line:
            captions += captions_in(line, row)
    return captions


def is_row_of_labels(row: Row, below: Row) -> bool:
    """Whether the values of this row's labels stand below them, and not beside them."""
    texts = texts_of(row)
    known = [is_label(text) or bool(STATISTIC.match(text)) for text in texts]
    side_by_side = any(first and second for first, second in pairwise(known))
    has_values = len(texts_of(below)) > 1 and 2 * sum(map(is_label, below)) < sum(known)
    return side_by_side and has_values and not any(map(is_number, texts))


def captions_in(line: int, row: Row) -> Iterator[Caption]:
    cells = _rejoined([cell for cell in row if plain(cell)])
    has_labels = any(map(is_label, cells))
    while cells:
        first, *cells = cells
        is_own_label = (has_labels or len(cells) < 3) and _may_be_label(first, cells[:1])
        if not (cells and (is_label(first) or is_own_label)) or plain(cells[0]).endswith(":"):
            yield from _in_one_cell(line, plain(first))
            continue
        unit = None
        if len(cells) > 1 and not is_number(cells[0]) and is_number(cells[1]):
            # "Radial load, kN, 5", "Radial load, Fr, 5, kN", or a label without a value.
            between = plain(cells[0]).strip("()[]")
            is_symbol = recognise(f"{_bare(first)} {between}").field is not None
            if is_label(between) and not is_symbol:
                continue
            if is_symbol or is_unit(between):
                unit, cells = between if is_unit(between) and len(cells) == 2 else None, cells[1:]
        value, *cells = cells
        after = plain(cells[0]).strip("()[]") if cells and is_number(value) else ""
        if (is_unit(after) or after in ("%", "°")) and not (is_label(cells[0]) and cells[1:]):
            unit, cells = after, cells[1:]
        elif after and is_number(after):
            # Several values, of which none may be taken for the only one.
            value, cells = " / ".join(map(plain, (value, *cells))), []
        yield Caption(line, _bare(first), value, unit)


def _bare(label: Cell) -> str:
    return " ".join(plain(label).rstrip(":：= ").split())


def _rejoined(cells: list[Cell]) -> list[Cell]:
    """In a comma-separated file, `C: 14,800 N` arrives as two cells."""
    if len(cells) == 2 and re.search(r"[:=]\s*\d+$", plain(cells[0])) and isinstance(cells[1], str):
        return [f"{cells[0]},{cells[1]}"] if cells[1][0].isdecimal() else cells
    return cells


def _may_be_label(cell: Cell, following: list[Cell]) -> bool:
    """A lab's own label: a few words without a value of their own, before a plain value."""
    text = plain(cell)
    if not following or not text[0].isalpha() or len(text.split()) > 6:
        return False
    return not any(
        caption.label for found in (cell, *following) for caption in _in_one_cell(0, plain(found))
    )


def _in_one_cell(line: int, text: str) -> Iterator[Caption]:
    if len(text) > _LONGEST:
        yield Caption(line, None, text)
        return
    for piece in _SEGMENTS.split(text.replace("：", ":").lstrip("# ")):
        segment = piece.strip()
        segment = segment.removesuffix(")") if segment.count(")") > segment.count("(") else segment
        pair = re.fullmatch(r"([^\W\d][^:=]*?)\s*(?:=|(?<!\d):|:(?!\d\d))\s*(\S.*)", segment)
        if pair:
            yield Caption(line, _bare(pair[1]), pair[2])
        elif segment:
            yield _without_colon(line, segment)


def _without_colon(line: int, segment: str) -> Caption:
    """`Lot 7`, `Radial load 5 kN`, and `6000 rpm`."""
    words = segment.split()
    for length in range(min(len(words) - 1, 5), 0, -1):
        label, value = " ".join(words[:length]), " ".join(words[length:])
        is_short = " " not in value and (len(value) == 1 or any(map(str.isdecimal, value)))
        measure = split_measure(value)
        if is_label(label) and (is_short or (measure and is_unit(measure[1]))):
            return Caption(line, label, value)
    if measure := split_measure(segment):
        unit = normalised(measure[1])
        if SPEED.unit(unit) is SPEED.stored or unit in ("°C", "°F"):
            return Caption(line, "Temperature" if "°" in unit else "Speed", segment)
    return Caption(line, None, segment)

"""Numbers as people write them: decimal commas, thousands separators, exponents."""

import math
import re
from collections.abc import Iterable, Iterator, Sequence
from decimal import Decimal

from bearinglife.files.cells import NEVER_CALCULATED, UNCALCULATED, Cell, is_missing, shown
from bearinglife.files.schemas import DecimalMark

_SPACES = " \u00a0\u202f\u2009'’"


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    grouped = "|".join(
        rf"[1-9]\d{{0,2}}(?:{separator}\d{{3}})+" for separator in (f"[{other}]", f"[{_SPACES}]")
    )
    lakhs = r"|[1-9]\d?(?:,\d\d)+,\d{3}" if other == "," else ""
    whole = rf"(?:\d+|{grouped}{lakhs})"
    return re.compile(rf"[-+−]?(?:{whole}(?:[{mark}]\d*)?|[{mark}]\d+)(?:[eE][-+−]?\d+)?")


_PATTERNS: dict[DecimalMark, re.Pattern[str]] = {
    "point": _pattern(".", ","),
    "comma": _pattern(",", "."),
}
_TO_PYTHON = {
    "point": str.maketrans("−", "-", f",{_SPACES}"),
    "comma": str.maketrans("−,", "-.", f".{_SPACES}"),
}
_DATE = re.compile(r"\d{1,4}([-/.])\d{1,2}\1\d{2,4}\b|\d{1,2}[-. ]+[A-Za-z]{3}\b")
_PLAIN = {
    decimal: re.compile(rf"(?:[0-9]{{1,30}}+(?:[{mark}][0-9]++)?+(?:[eE][-+]?[0-9]{{1,2}}+)?+\0)*+")
    for decimal, mark in (("point", "."), ("comma", ","))
}
_DIGITS = re.compile(r"(?:[0-9][0-9.,]*+\0)*+")
_NUMERAL = rf"[-+−]?[.,]?\d(?:[\d.,]|[{_SPACES}](?=\d{{3}}(?!\d)))*(?:[eE][-+−]?\d+)?"
NUMERAL = re.compile(_NUMERAL)
_MEASURE = re.compile(rf"({_NUMERAL})(?:\s+(\S.*)|([^\s\d.,].*))", re.DOTALL)
_BLOCK = 10_000
_PROOFS_NEEDED = 1000


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return True
    return any(pattern.fullmatch(cell.strip()) for pattern in _PATTERNS.values())


def read_number(cell: Cell, decimal: DecimalMark) -> float | None:
    """None for an empty cell. Anything else that is not a number raises a ValueError."""
    if not isinstance(cell, str):
        return cell
    text = cell.strip()
    if _PATTERNS[decimal].fullmatch(text):
        if math.isinf(number := float(text.translate(_TO_PYTHON[decimal]))):
            raise ValueError(f"{shown(text)} is too large")
        return number
    if is_missing(text):
        return None
    if is_number(text):
        fault = f"does not fit the decimal {decimal} with which the table is read"
    elif text == UNCALCULATED:
        raise ValueError(NEVER_CALCULATED)
    elif re.match("#[A-Z#]|Err:", text):
        fault = "is a spreadsheet's error"
    elif _DATE.match(text):
        fault = "is a date, not a number"
    elif re.match(r"\d+:\d\d", text):
        fault = "is a time of day or a duration; give a plain number"
    elif split_measure(text):
        fault = "is not a number with a known unit"
    else:
        fault = "is not a number"
    raise ValueError(f"{shown(text)} {fault}")


def split_measure(cell: Cell) -> tuple[str, str] | None:
    """`5,5 kN` as its number and the text after it."""
    found = _MEASURE.fullmatch(cell.strip()) if isinstance(cell, str) else None
    if found is None or is_number(cell) or not is_number(found[1]):
        return None
    return found[1], found[2] or found[3]


def unusual_places(cells: Sequence[Cell]) -> list[int]:
    """Where a column holds anything but a number in plain digits. Quick on a long column."""
    places: list[int] = []
    for start in range(0, len(cells), _BLOCK):
        block = cells[start : start + _BLOCK]
        texts = [cell for cell in block if type(cell) is str]
        if texts and not _DIGITS.fullmatch("\0".join(texts) + "\0"):
            places += (
                place
                for place, cell in enumerate(block, start)
                if type(cell) is str and not _DIGITS.fullmatch(f"{cell}\0")
            )
    return places


def scaled(number: float | None, factor: Decimal) -> float | None:
    """In decimal arithmetic, so that 12.82 kN is 12820 N to the last bit."""
    return number if number is None or factor == 1 else float(Decimal(repr(number)) * factor)


def plain_numbers(cells: Sequence[Cell], decimal: DecimalMark) -> Iterator[float | None]:
    """A shortcut for long columns: None for each cell that needs `read_number`."""
    for start in range(0, len(cells), _BLOCK):
        block = cells[start : start + _BLOCK]
        texts = [cell for cell in block if type(cell) is str]
        joined = "\0".join(texts)
        is_whole = joined.count("\0") + 1 == len(texts) == len(block)
        if is_whole and _PLAIN[decimal].fullmatch(f"{joined}\0"):
            yield from map(float, joined.replace(",", ".").split("\0"))
        else:
            yield from (None if isinstance(cell, str) or cell < 0 else cell for cell in block)


def decimal_evidence(cells: Iterable[Cell]) -> tuple[DecimalMark | None, list[str]]:
    """The mark that most numbers prove, and one number like 1,234 for each sign in doubt."""
    proofs: dict[DecimalMark, int] = {"point": 0, "comma": 0}
    doubtful: dict[bool, str] = {}
    as_point, as_comma = _PATTERNS["point"].fullmatch, _PATTERNS["comma"].fullmatch
    for cell in cells:
        if isinstance(cell, str) and ("." in cell or "," in cell):
            text = cell.strip().lstrip("<>≤≥= ")
            point, comma = as_point(text), as_comma(text)
            if not (point or comma) and (measure := split_measure(text)):
                text = measure[0] if re.search("[.,]", measure[0]) else ""
                point, comma = as_point(text), as_comma(text)
            if point and comma:
                doubtful.setdefault("," in text, text)
            elif point or comma:
                proofs["point" if point else "comma"] += 1
                # A later number that contradicts the mark is still refused when it is read.
                if sum(proofs.values()) == _PROOFS_NEEDED:
                    break
    best = max(proofs, key=proofs.__getitem__)
    return (best if proofs[best] else None), list(doubtful.values())

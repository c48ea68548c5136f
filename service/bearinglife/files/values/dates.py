"""Dates in their usual spellings."""

import contextlib
import re
from collections.abc import Iterable
from datetime import date, datetime, time, timedelta

from bearinglife.files.cells import Cell, is_missing, plain, shown
from bearinglife.files.schemas import DateOrder

_ORDERS: tuple[DateOrder, ...] = ("dmy", "mdy", "ymd")
# By their first letters, in English, German, French, Spanish, Italian, Portuguese and Dutch.
_MONTH_NAMES = [
    "jan|ene|gen",
    "feb|fév|fev",
    "mar|mär|mrz|maa|mrt",
    "apr|avr|abr",
    "may|mai|mag|mei",
    "jun|juin|giu",
    "jul|juil|lug",
    "aug|aoû|aou|ago",
    "sep|set",
    "oct|okt|ott|out",
    "nov",
    "dec|dez|déc|dic",
]
_MONTHS = {
    name: number for number, names in enumerate(_MONTH_NAMES, start=1) for name in names.split("|")
}
_TIME = re.compile(r"[T ,]+\d{1,2}:\d\d(:\d\d([.,]\d+)?)? ?([ap]m)? ?(z|utc|[-+][\d:]+)?$", re.I)
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*", re.I)
_LONGEST = 60
# As in POSIX: 68 is 2068, and 69 is 1969.
_LAST_YEAR_OF_THIS_CENTURY = 68


def _readings(cell: Cell) -> dict[DateOrder, date]:
    """The date under each order that gives one. A date that shows its order is the same in all."""
    text = _WEEKDAY.sub("", _TIME.sub("", plain(cell)[:_LONGEST])).lower()
    text = re.sub(r"(?<=\d)(st|nd|rd|th)\b|\b(of|de)\b|[年月日]", " ", text)
    if re.fullmatch(r"(19|20)\d{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = re.findall(r"\d+|[^\W\d]+", text)
    if len(parts) != 3:
        return {}
    shown_order: DateOrder | None = None
    if len(parts[0]) == 4 and parts[0].isdecimal():
        shown_order = "ymd"
    elif not parts[0].isdecimal():
        shown_order = "mdy"
    elif not parts[1].isdecimal():
        shown_order = "dmy"
    readings = {}
    for order in _ORDERS:
        named = dict(zip(shown_order or order, parts, strict=True))
        with contextlib.suppress(ValueError, OverflowError):
            readings[order] = _date(named["y"], named["m"], named["d"])
    return readings


def _date(year: str, month: str, day: str) -> date:
    if len(year) not in (2, 4):
        raise ValueError(year)
    century = 0 if len(year) == 4 else 2000 if int(year) <= _LAST_YEAR_OF_THIS_CENTURY else 1900
    number = _MONTHS.get(month[:4]) or _MONTHS.get(month[:3]) or int(month)
    return date(century + int(year), number, int(day))


def date_evidence(cells: Iterable[Cell]) -> tuple[list[DateOrder], Cell | None]:
    """The orders that fit most dates, and a date whose digits do not show its order."""
    readings = {cell: _readings(cell) for cell in cells}
    fits = {order: sum(order in found for found in readings.values()) for order in _ORDERS}
    orders = [order for order in _ORDERS if fits[order] == max(fits.values())]
    for cell, found in readings.items():
        if len({found.get(order) for order in orders}) > 1:
            # No country writes the month first with dots.
            if "dmy" in orders and re.match(r"\d+\. ?\d+\. ?\d{4}", plain(cell)):
                return ["dmy"], cell
            return orders, cell
    return orders, None


def read_date(cell: Cell, order: DateOrder) -> date | None:
    if is_missing(cell):
        return None
    readings = _readings(cell)
    if order in readings:
        return readings[order]
    if readings:
        raise ValueError(f"{shown(cell)} does not fit the date order {order}")
    if re.fullmatch(r"\d{5}([.,]\d+)?", plain(cell)):
        raise ValueError(f"{shown(cell)} is a spreadsheet's day number; format the cell as a date")
    raise ValueError(f"{shown(cell)} is not a date; write it like 2024-03-31")


def is_date(cell: Cell) -> bool:
    return isinstance(cell, str) and not cell.strip().isdecimal() and bool(_readings(cell))


def has_time(cell: Cell) -> bool:
    return bool(_TIME.search(plain(cell)[:_LONGEST]))


def read_moment(cell: Cell, order: DateOrder) -> datetime | None:
    """A date with its time of day, which is midnight where it has none."""
    if (day := read_date(cell, order)) is None:
        return None
    clock = _TIME.search(plain(cell)[:_LONGEST])
    if clock is None:
        return datetime.combine(day, time())
    hour, minute, *second = map(int, re.findall(r"\d+", clock[0])[: 3 if clock[1] else 2])
    if clock[3]:
        hour = hour % 12 + (12 if clock[3].lower() == "pm" else 0)
    try:
        zone = (clock[4] or "").upper().replace("UTC", "Z")
        moment = datetime.fromisoformat(f"{day}T{time(hour, minute, sum(second))}{zone}")
        return (moment - (moment.utcoffset() or timedelta())).replace(tzinfo=None)
    except (ValueError, OverflowError):
        raise ValueError(f"{shown(cell)} is not a date with a time of day") from None

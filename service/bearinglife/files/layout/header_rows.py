"""Finding a table's header, which may take several rows: merged titles, names and units."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from itertools import zip_longest

from bearinglife.files.cells import Row, is_missing, plain, texts_of
from bearinglife.files.layout.captions import is_label, is_row_of_labels
from bearinglife.files.layout.headers import (
    LIFE_ANCHORS,
    header_score,
    is_export,
    is_unit,
    recognise,
)
from bearinglife.files.values.dates import is_date
from bearinglife.files.values.lives import is_life_or_date, looks_like_life
from bearinglife.files.values.numerals import is_number, split_measure
from bearinglife.files.values.outcomes import outcome_of, status_of
from bearinglife.files.values.vocabulary import compact

ROWS_ABOVE_HEADER = 200
# Such as 12O, >900, 410 h or #DIV/0!: a life that needs mending, not a note.
DAMAGED_NUMBER = re.compile(
    r"([-+<>~≥≈]|(ca|c|approx|about|over)\b\.?)?\s*[.,]?\d\S*(\s+[^\s(]\S*)?(\s+\(.*\))?$"
    r"|#[A-Z/0]+[!?]?$|Err:\d+$"
)


@dataclass(frozen=True)
class Header:
    """It takes the rows from `first` up to `start`; `main` is the one with most of the names."""

    first: int
    main: int | None
    start: int
    texts: list[str]


def is_bare_data(row: Row) -> bool:
    texts = texts_of(row)
    if texts and texts[0].endswith(":"):
        return False
    lives = list(map(looks_like_life, texts))
    return any(lives) and all(life or status_of(t) for life, t in zip(lives, texts, strict=True))


def life_column(rows: list[Row], index: int, named: set[str]) -> int | None:
    """The first column that this row heads as one of lives, and that has a life below."""
    for column, cell in enumerate(rows[index]):
        if not isinstance(cell, str) or not cell:
            continue
        if recognise(cell.strip()).field in (*LIFE_ANCHORS, "l10") or compact(cell) in named:
            below = (row[column] for row in rows[index + 1 : index + 5] if column < len(row))
            if any(map(is_life_or_date, below)):
                return column
    return None


def find_header(rows: list[Row], named: set[str]) -> Header | None:
    """`named` are the compact headers that the user mapped by hand."""
    rows = rows[: ROWS_ABOVE_HEADER + 5]
    if is_export(names := _names(rows[0])):
        return Header(0, 0, 1, names)
    main = _best_row(rows, named, lambda index: _heads_lives(rows, index, named))
    if main is None:
        main = _best_row(rows, named, lambda index: not _starts_captions(rows[index : index + 3]))
    if main is not None:
        return header_at(rows, main)
    return _by_first_numbers(rows)


def _heads_lives(rows: list[Row], index: int, named: set[str]) -> bool:
    """A row of labels with one row of values, such as a test's duration, stands above the table."""
    if life_column(rows, index, named) is None:
        return False
    later = range(index + 2, min(index + 4, len(rows)))
    has_next = any(
        rows[at] != rows[index]
        and header_score(rows[at])
        and life_column(rows, at, named) is not None
        for at in later
    )
    return not (has_next and is_row_of_labels(rows[index], rows[index + 1]))


def _starts_captions(rows: list[Row]) -> bool:
    """`Test no., T1` above `Speed, 6000` is no header."""
    return (
        len(rows) > 1
        and sum(is_label(texts_of(row)[0]) for row in rows) > 1
        and (recognise(texts_of(rows[0])[0]).field != "campaign")
    )


def _best_row(rows: list[Row], named: set[str], qualifies: Callable[[int], bool]) -> int | None:
    best, best_score, lives = None, 0, None
    for index, row in enumerate(rows[:ROWS_ABOVE_HEADER]):
        has_numbers = any(map(is_number, row))
        has_life = lives is not None and lives < len(row) and is_life_or_date(row[lives])
        is_data = has_life and not is_label(texts_of(row)[0])
        if best is not None and ((has_numbers and best_score > 1) or is_data or is_bare_data(row)):
            break
        by_hand = sum(compact(cell) in named for cell in row) if named else 0
        score = 0 if any(map(is_date, row)) else header_score(row)
        # A caption that is mapped by hand has its value beside it.
        score += by_hand if score or not (has_numbers and is_label(texts_of(row)[0])) else 0
        is_better = score > best_score or (score == best_score == 1 and not _is_unit_row(row))
        if is_better and qualifies(index):
            best, best_score, lives = index, score, life_column(rows, index, named)
    return best


def _by_first_numbers(rows: list[Row]) -> Header | None:
    """Without a known header: the row of texts above the first row with numbers, if any."""
    headless = None
    for index, row in enumerate(rows):
        texts = texts_of(row)
        # "6205 lives" is a title, but "ca. 410" and "410 (stopped)" are rows.
        is_title = re.fullmatch(r"\d\S*\s+\w{3,}.*", texts[0]) and not looks_like_life(texts[0])
        damaged = len(texts) == 1 and not is_title and DAMAGED_NUMBER.match(texts[0])
        is_caption = is_label(texts[0]) and (len(texts[0]) > 1 or index == 0 or is_unit(texts[-1]))
        has_moments = sum(map(is_date, texts)) > 1
        if is_caption or not (damaged or has_moments or any(map(looks_like_life, texts))):
            continue
        main = index - 2 if index > 1 and _is_unit_row(rows[index - 1]) else index - 1
        above = texts_of(rows[main]) if index else []
        is_wide = len(above) >= max(1, len(texts) - 1) and len(above) >= min(2, len(texts))
        if is_wide and not any(map(looks_like_life, above)):
            return header_at(rows, main)
        headless = headless or Header(index, None, index, [])
        if is_bare_data(row) or damaged:
            break
    return headless


def header_at(rows: list[Row], main: int) -> Header:
    first, start, texts = main, main + 1, _names(rows[main])
    if main and _completes_from_above(_names(rows[main - 1]), texts):
        first, texts = main - 1, _stacked(_names(rows[main - 1]), texts)
    for _ in range(2):
        below = rows[start] if start < len(rows) else None
        if below is None:
            break
        if _is_unit_row(below) or _is_factor_row(rows[start : start + 4]):
            texts = [_with_unit(a, b) for a, b in zip_longest(texts, _names(below), fillvalue="")]
        elif _completes_from_below(texts, _names(below)):
            texts = _stacked(texts, _names(below))
        else:
            break
        start += 1
    return Header(first, main, start, texts)


def _names(row: Row) -> list[str]:
    return [" ".join(plain(cell).split()) for cell in row]


def _is_unit_row(row: Row) -> bool:
    texts = texts_of(row)
    if all(text.strip("()[]") in ("-", "–") for text in texts):
        return True
    texts = [text for text in texts if compact(text)]
    units = [text for text in texts if is_unit(text) and ("°" in text or not status_of(text))]
    # Beside a known unit may stand others, such as g or dB, and hints such as F/S.
    return (
        bool(units)
        and all(
            text in units
            or (text[0] in "([" and text[-1] in ")]")
            or (len(text) < 8 and not re.match(r"\d|.*\d$", text) and not outcome_of(text))
            for text in texts
        )
        and not any(map(looks_like_life, texts))
    )


def _is_factor_row(rows: list[Row]) -> bool:
    """`1000 h` above bare numbers is their unit, and above `412 h` it is a life."""
    first, *others = rows
    places = [at for at, cell in enumerate(first) if looks_like_life(cell)]
    below = [row[at] for row in others for at in places if at < len(row)]
    are_units = all(is_unit(text) and not is_number(text) for text in texts_of(first))
    return are_units and any(map(is_number, below)) and not any(map(split_measure, below))


def _with_unit(header: str, unit: str) -> str:
    known = compact(recognise(header).unit or "")
    if not header or (compact(unit) in ("", known, compact(header)) and unit != "%"):
        return header
    return f"{header} ({unit[1:-1] if unit[0] in '([' and unit[-1] in ')]' else unit})"


def _completes_from_above(upper: list[str], names: list[str]) -> bool:
    """Headers that are merged downwards leave gaps in the row of names."""
    pairs = [(top, name) for top, name in zip_longest(upper, names, fillvalue="") if top]
    if any(looks_like_life(top) or top.endswith(":") for top, _ in pairs):
        return False
    fills_gap = any(not name and recognise(top).field for top, name in pairs)
    explains = any(
        recognise(top).field in ("life", "load", "start", "end", "start_reading")
        and recognise(_joined(top, name)) != recognise(name)
        and recognise(_joined(top, name)).field
        for top, name in pairs
    )
    return (fills_gap and len(pairs) > 1) or explains


def _completes_from_below(names: list[str], lower: list[str]) -> bool:
    pairs = [(name, low) for name, low in zip_longest(names, lower, fillvalue="") if low]
    if len(pairs) < 2 or any(DAMAGED_NUMBER.match(low) and not is_unit(low) for _, low in pairs):
        return False
    known = sum(recognise(low).field is not None and not status_of(low) for _, low in pairs)
    fills_gap = any(not name for name, _ in pairs)
    is_life_filled = any(recognise(name).field in LIFE_ANCHORS for name, _ in pairs)
    is_unit_filled = any(recognise(name).field in ("specimen", "number") for name, _ in pairs)
    return known > 1 or (fills_gap and (is_life_filled or not is_unit_filled))


def _stacked(upper: list[str], lower: list[str]) -> list[str]:
    """An upper name also stands for the empty cells to its right."""
    texts, group = [], ""
    for top, name in zip_longest(upper, lower, fillvalue=""):
        group = top or (group if name else "")
        texts.append(_joined(group, name) if group and name else top or name)
    return texts


def _joined(top: str, name: str) -> str:
    own, above = recognise(name), recognise(top)
    if is_unit(name) and not status_of(name) and own.field in (None, "life", "speed_rpm", "number"):
        return _with_unit(top, name)
    unit = own.unit or above.unit
    top_word, word = (re.sub(r"\s*[(\[].*[)\]]$", "", text) for text in (top, name))
    for text in (f"{top_word} {word}", f"{word} {top_word}"):
        if recognise(text).field:
            return f"{text} ({unit})" if unit else text
    if own.field and own.field != above.field:
        return f"{name} ({unit})" if unit and not own.unit and is_unit(unit) else name
    return top if own.field or top == name else f"{top} {name}"


def with_row_of_units(
    headers: list[str], below: Row, names_a_unit: Callable[[str], bool] = is_unit
) -> list[str] | None:
    """The headers with their units in brackets; None unless the row below holds units."""
    units = [plain(cell).strip("[]()") for cell in below]
    if not any(map(names_a_unit, units)) or any(map(is_number, units)):
        return None
    pairs = zip_longest(headers, units, fillvalue="")
    return [name if is_missing(unit) else f"{name} ({unit})" for name, unit in pairs]

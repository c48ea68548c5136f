"""Finding the table on a sheet, between its titles and its notes."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import filterfalse
from operator import itemgetter

from bearinglife.files.cells import Cell, Row, Sheet, is_missing, plain, shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.headers import CONDITION_FIELDS, header_score, recognise
from bearinglife.files.limits import check_extent, too_many_rows
from bearinglife.files.values.numerals import is_number
from bearinglife.files.values.vocabulary import (
    CONDITION_UNITS,
    LIFE_UNITS,
    OTHER_LIFE_UNITS,
    bearing_type_of,
    compact,
    status_of,
)
from bearinglife.schemas.common import MAX_ROWS

_ROWS_ABOVE_HEADER = 200
_ROWS_BELOW_TABLE = 200
_UNITS = {*LIFE_UNITS, *OTHER_LIFE_UNITS}.union(*CONDITION_UNITS.values())
_TOTAL = r"(sub|grand ?)?totals?|sum|summe|gesamt|mean|average|avg|median|mittelwert"
TOTAL_LABEL = re.compile(rf"\s*({_TOTAL})(?![\w-])", re.IGNORECASE)
_STATISTIC = re.compile(
    rf"({_TOTAL}|min(imum)?|max(imum)?|std|st\.? ?dev|standard deviation|count"
    r"|(weibull )?(shape|slope|scale)|beta|eta|β|η|[lb](10|50) life|l10h?|l50)(?![\w-])",
    re.IGNORECASE,
)
_NOTE_MARK = re.compile(r"#\s|##|//|[*†]|(note|source|remark|comment|legend)s?\b", re.IGNORECASE)
# Such as 12O, >900, 410 h or #DIV/0!: a life that needs mending, not a note.
_DAMAGED_NUMBER = re.compile(
    r"([-+<>~≥≈]|(ca|c|approx|about|over)\b\.?)?\s*[.,]?\d\S*(\s+[^\s(]\S*)?(\s+\(.*\))?$"
    r"|#[A-Z/0]+[!?]?$|Err:\d+$"
)


@dataclass
class Table:
    """Rows of equal width. Without a header line, all headers are empty."""

    sheet: str | None
    headers: list[str]
    header_line: int | None
    rows: list[Row]
    lines: Sequence[int]
    skipped_lines: list[int]
    # The titles above the table and the notes below it, by line.
    titles: dict[int, Row]
    footnotes: dict[int, Row]
    _distinct: dict[int, list[Cell]] = field(default_factory=dict)
    _values: dict[int, list[Cell]] = field(default_factory=dict)

    @property
    def title(self) -> str:
        return f"The sheet {shown(self.sheet)}" if self.sheet else "The file"

    def cells(self, index: int) -> list[Cell]:
        return list(map(itemgetter(index), self.rows))

    def distinct(self, index: int) -> list[Cell]:
        if index not in self._distinct:
            self._distinct[index] = list(dict.fromkeys(map(itemgetter(index), self.rows)))
        return self._distinct[index]

    def values(self, index: int) -> list[Cell]:
        """The distinct cells that are not empty."""
        if index not in self._values:
            self._values[index] = list(filterfalse(is_missing, self.distinct(index)))
        return self._values[index]

    def place_of(self, index: int, cell: Cell) -> str:
        """Where a value first stands, for a message."""
        return self.place(self.lines[self.cells(index).index(cell)])

    def place(self, line: int) -> str:
        return f"line {line} of sheet {shown(self.sheet)}" if self.sheet else f"line {line}"


def find_table(sheet: Sheet, named: set[str], findings: Findings) -> Table | None:
    """`named` are the compact headers that the user mapped by hand."""
    if not sheet.rows:
        return None
    header, start = _find_header(sheet.rows[:_ROWS_ABOVE_HEADER], named)
    if start is None:
        return None
    skipped = list(sheet.lines[: start if header is None else header])
    titles = dict(zip(skipped, sheet.rows, strict=False))
    for line, row in titles.items():
        if _is_bare_data(row) and (line != skipped[0] or len(_texts(row)) > 1):
            findings.refuse("this row stands above the header", None, line, sheet.name)
    headers = [] if header is None else [" ".join(plain(c).split()) for c in sheet.rows[header]]
    if headers and start < len(sheet.rows) and _is_unit_row(sheet.rows[start]):
        for index, unit in enumerate(sheet.rows[start][: len(headers)]):
            if compact(unit) not in ("", compact(recognise(headers[index]).unit or "")):
                headers[index] += f" ({plain(unit).strip('()[]')})"
        start += 1
    end = _end_of_rows(sheet, start)
    rows, lines = _body(sheet, start, end, header, skipped)
    if not rows:
        return None
    if header is not None and sheet.rows[header] in sheet.rows[start:end]:
        findings.note("The header is repeated; the rows under each copy are read as one table.")
    if len(rows) > MAX_ROWS:
        raise too_many_rows()
    if header is None and len(rows) == 1 and len(rows[0]) > 2 and all(map(is_number, rows[0])):
        findings.note("The single line of numbers was read as a list of lives.")
        rows, lines = [(cell,) for cell in rows[0]], [lines[0]] * len(rows[0])
    widths = set(map(len, rows))
    width = max(len(headers), *widths)
    check_extent(len(rows), width)
    if sheet.name is None and headers and width > len(headers):
        _refuse_extra_cells(rows, lines, len(headers), findings)
        width = len(headers)
    if widths != {width}:
        rows = [row[:width] + ("",) * (width - len(row)) for row in rows]
    headers += [""] * (width - len(headers))
    header_line = None if header is None else sheet.lines[header]
    footnotes = dict(zip(sheet.lines[end:], sheet.rows[end:], strict=True))
    skipped += footnotes
    return Table(sheet.name, headers, header_line, rows, lines, skipped, titles, footnotes)


def _texts(row: Row) -> list[str]:
    return [text for text in map(plain, row) if text]


def _is_bare_data(row: Row) -> bool:
    texts = _texts(row)
    return any(map(is_number, texts)) and all(is_number(text) or status_of(text) for text in texts)


def _find_header(rows: list[Row], named: set[str]) -> tuple[int | None, int | None]:
    """The index of the header, if there is one, and of the first row after it."""
    best, best_score = None, 0
    for index, row in enumerate(rows):
        by_hand = sum(compact(cell) in named for cell in row) if named else 0
        score = header_score(row) + by_hand
        has_numbers = any(map(is_number, row))
        if best is not None and has_numbers and (best_score > 1 or _is_bare_data(row)):
            break
        if score > best_score or (score == best_score == 1 and not _is_unit_row(row)):
            best, best_score = index, score
    if best is not None:
        return best, best + 1
    for index, row in enumerate(rows):
        texts = _texts(row)
        # "6205 lives" is a title, but "ca. 410" and "410 (stopped)" are rows.
        is_title = re.fullmatch(r"\d\S*\s+\w{3,}.*", texts[0])
        damaged = len(texts) == 1 and not is_title and _DAMAGED_NUMBER.match(texts[0])
        is_caption = texts[0].endswith(":") or recognise(texts[0]).field in CONDITION_FIELDS
        if (any(map(is_number, texts)) or damaged) and not is_caption:
            above = _texts(rows[index - 1]) if index else []
            is_header = len(above) >= max(1, len(texts) - 1) and len(above) >= min(2, len(texts))
            return (index - 1 if is_header else None), index
    return None, None


def _is_unit_row(row: Row) -> bool:
    if all(text.strip("()[]") in ("-", "–") for text in _texts(row)):
        return True
    texts = [text for text in _texts(row) if compact(text)]
    return any(compact(text) in _UNITS and not status_of(text) for text in texts) and all(
        compact(text) in _UNITS or (text[0] in "([" and text[-1] in ")]") for text in texts
    )


def _has_words_of_data(row: Row) -> bool:
    return any(status_of(cell) or bearing_type_of(cell) for cell in row if isinstance(cell, str))


def _end_of_rows(sheet: Sheet, start: int) -> int:
    """Where the notes and totals begin. In doubt a line stays a row, to be refused as one."""
    end = len(sheet.rows)
    first = max(start + 1, end - _ROWS_BELOW_TABLE)
    candidates = range(end - 1, first - 1, -1)
    for index in candidates:
        texts = _texts(sheet.rows[index])
        if texts[0] in _texts(sheet.rows[index - 1]) or _has_words_of_data(sheet.rows[index]):
            break
        # Specimens may be named L1 to L10.
        if all(re.fullmatch(r"[Ll]\d+", _texts(sheet.rows[at])[0]) for at in (start, index)):
            break
        labelled = _STATISTIC.match(texts[0]) or texts[0].endswith(":") or texts[0][:2] == "# "
        if not labelled and (any(map(is_number, texts)) or _DAMAGED_NUMBER.match(texts[0])):
            break
        end = index
    for index in range(end, len(sheet.rows)):
        texts = _texts(sheet.rows[index])
        set_apart = sheet.lines[index] > sheet.lines[index - 1] + 1 and not is_missing(texts[0])
        prose = len(texts[0].split()) > 2 or ":" in texts[0]
        marked = _NOTE_MARK.match(texts[0]) and texts[0] != "*"
        if set_apart or prose or marked or _STATISTIC.match(texts[0]) or _is_rule(texts):
            return index
    return len(sheet.rows)


def _is_rule(texts: list[str]) -> bool:
    return all(re.fullmatch(r"[-=_:+` ]{3,}", text) for text in texts)


def _body(
    sheet: Sheet, start: int, end: int, header: int | None, skipped: list[int]
) -> tuple[list[Row], Sequence[int]]:
    """The rows without repeated headers, rules and comment lines, which join `skipped`."""
    rows, lines = sheet.rows[start:end], sheet.lines[start:end]
    repeated = None if header is None else sheet.rows[header]
    unwanted = {
        index
        for index, row in enumerate(rows)
        if row == repeated
        or (
            isinstance(first := row[0] or row[1 % len(row)], str)
            and first.startswith(("# ", "--", "==", ":-"))
            and _is_decoration(row)
        )
    }
    if not unwanted:
        return rows, lines
    skipped += [lines[index] for index in sorted(unwanted)]
    kept = [index for index in range(len(rows)) if index not in unwanted]
    return [rows[index] for index in kept], [lines[index] for index in kept]


def _is_decoration(row: Row) -> bool:
    texts = _texts(row)
    is_comment = texts[0].startswith("# ") and not any(map(is_number, texts))
    return _is_rule(texts) or (is_comment and not _has_words_of_data(row))


def _refuse_extra_cells(
    rows: list[Row], lines: Sequence[int], width: int, findings: Findings
) -> None:
    for row, line in zip(rows, lines, strict=True):
        if len(row) > width and _texts(row[width:]):
            findings.refuse_first(
                f"the row has {len(row)} cells, but the header has {width}; "
                "a value that holds the delimiter needs quotation marks",
                field=None,
                line=line,
                sheet=None,
            )

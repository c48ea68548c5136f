"""From a block of rows to a table: where its rows end, and which lines among them are none."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from statistics import median

from bearinglife.files.cells import Row, Sheet, is_missing, plain, texts_of
from bearinglife.files.findings import Findings
from bearinglife.files.layout.captions import STATISTIC, captions_in, is_label, is_row_of_labels
from bearinglife.files.layout.header_rows import DAMAGED_NUMBER, is_bare_data
from bearinglife.files.layout.headers import is_export
from bearinglife.files.layout.table import Table
from bearinglife.files.limits import check_extent, too_many_rows
from bearinglife.files.values.lives import looks_like_life
from bearinglife.files.values.numerals import is_number
from bearinglife.files.values.outcomes import status_of
from bearinglife.files.values.statuses import are_flags
from bearinglife.files.values.vocabulary import bearing_type_of
from bearinglife.schemas.common import MAX_ROWS

_ROWS_BELOW_TABLE = 200
_NOTE_MARK = re.compile(r"#\s|##|//|[*†]|(note|source|remark|comment|legend)s?\b", re.IGNORECASE)


@dataclass
class Block:
    """A header with the rows below it. `titles` are its own, and `common` those of the sheet."""

    headers: list[str]
    header_line: int | None
    header_row: Row | None
    rows: list[Row]
    lines: Sequence[int]
    titles: list[tuple[int, Row]] = field(default_factory=list)
    common: list[tuple[int, Row]] = field(default_factory=list)
    sheet_columns: Sequence[int] | None = None
    name: str | None = None
    status: str | None = None


def build_table(block: Block, sheet: Sheet, as_list: bool, findings: Findings) -> Table | None:
    """With `as_list`, a grid of numbers without a header is one list of lives."""
    headers = list(block.headers)
    around = sorted([*block.common, *block.titles], key=lambda found: found[0])
    _refuse_rows_above(around, block.header_line, sheet.name, findings)
    end = len(block.rows) if is_export(headers) else _end_of_rows(block.rows, block.lines)
    around += zip(block.lines[end:], block.rows[end:], strict=True)
    rows, lines = _body(block, end, around, findings)
    if not rows:
        return None
    if _is_grid(headers, rows, as_list):
        findings.note("The numbers on each line were read as one list of lives.")
        lines = [line for line, row in zip(lines, rows, strict=True) for cell in row if plain(cell)]
        rows, headers = [(cell,) for row in rows for cell in row if plain(cell)], headers[:1]
    if len(rows) > MAX_ROWS:
        raise too_many_rows()
    widths = set(map(len, rows))
    width = max(len(headers), *widths)
    check_extent(len(rows), width)
    if sheet.name is None and headers and width > len(headers):
        _refuse_extra_cells(rows, lines, len(headers), findings)
        width = len(headers)
    if widths != {width}:
        rows = [row[:width] + ("",) * (width - len(row)) for row in rows]
    headers += [""] * (width - len(headers))
    return Table(
        sheet.name,
        headers,
        block.header_line,
        rows,
        lines,
        sorted({line for line, _ in around}),
        around,
        sheet.formatting,
        block.name,
        block.sheet_columns,
        block.status,
    )


def _refuse_rows_above(
    titles: list[tuple[int, Row]], header_line: int | None, sheet: str | None, findings: Findings
) -> None:
    for place, (line, row) in enumerate(titles):
        has_labels = place and is_row_of_labels(titles[place - 1][1], row)
        is_title = place == 0 and len(texts_of(row)) == 1
        if is_bare_data(row) and not (is_title or has_labels) and line < (header_line or line + 1):
            findings.refuse("this row stands above the header", None, line, sheet)


def _is_grid(headers: list[str], rows: list[Row], as_list: bool) -> bool:
    """Lives that are printed in several columns, under one header or on a single line."""
    first = rows[:200]
    if any(headers[1:]) or len(texts_of(rows[0])) < (2 if as_list else 3):
        return False
    if not all(looks_like_life(text) for row in first for text in texts_of(row)):
        return False
    if as_list or len(rows) == 1:
        return True
    columns = [[row[at] for row in first if at < len(row)] for at in range(len(rows[0]))]
    digits = [median(len(re.split(r"\.\d{1,2}$", plain(cell))[0]) for cell in c) for c in columns]
    are_alike = max(digits) - min(digits) <= 2 and not any(
        are_flags(cells) or 2 * len(set(cells)) <= len(cells) for cells in columns
    )
    return bool(headers) and are_alike


def is_note(row: Row) -> bool:
    """Whether a row starts like a caption or a statistic, and not like a unit."""
    first = texts_of(row)[0]
    if STATISTIC.match(first) or first.endswith(":") or first.startswith("# "):
        return True
    if is_label(first):
        # Specimens may be named A, B, C.
        return len(first) > 2 or (not any(map(status_of, row[1:])) and len(texts_of(row)) > 2)
    return ":" in first or ("=" in first and any(found.label for found in captions_in(0, row)))


def _has_words_of_data(row: Row) -> bool:
    return any(status_of(cell) or bearing_type_of(cell) for cell in row if isinstance(cell, str))


def _captions_below(rows: list[Row], lines: Sequence[int], first: int) -> int:
    """Where a block of captions begins, under a blank line; else the number of rows."""
    for start in range(first, len(rows)):
        if lines[start] == lines[start - 1] + 1:
            continue
        tail = rows[start:]
        if len(tail) > 1 and is_row_of_labels(tail[0], tail[1]) and len(tail) < 5:
            return start
        notes = [is_note(row) and ":" not in texts_of(row)[0][:3] for row in tail]
        others = [row for row, known in zip(tail, notes, strict=True) if not known]
        is_data = any(
            looks_like_life(texts[0])
            or DAMAGED_NUMBER.match(texts[0])
            or (any(map(status_of, texts[1:])) and any(map(looks_like_life, texts)))
            for texts in map(texts_of, others)
        )
        is_like_rows = texts_of(tail[0])[0] == texts_of(rows[start - 1])[0]
        if 2 * sum(notes) > len(others) and sum(notes) > 1 and not (is_data or is_like_rows):
            return start
    return len(rows)


def _end_of_rows(rows: list[Row], lines: Sequence[int]) -> int:
    """Where the notes and totals begin. In doubt a line stays a row, to be refused as one."""
    first = max(1, len(rows) - _ROWS_BELOW_TABLE)
    last = end = _captions_below(rows, lines, first)
    for index in range(end - 1, first - 1, -1):
        texts = texts_of(rows[index])
        is_caption = is_label(texts[0]) and len(texts[0]) > 2 and len(texts) < 4
        if texts[0] in texts_of(rows[index - 1]):
            break
        is_remark = (is_caption or len(texts) == 1 < len(texts[0].split())) and not any(
            map(is_number, texts)
        )
        if _has_words_of_data(rows[index]) and not is_remark and not texts[0].endswith(":"):
            break
        # Specimens may be named L1 to L10.
        if all(re.fullmatch(r"[Ll]\d+", texts_of(rows[at])[0]) for at in (0, index)):
            break
        labelled = is_caption or STATISTIC.match(texts[0]) or texts[0].endswith(":")
        has_life = any(map(looks_like_life, texts)) or DAMAGED_NUMBER.match(texts[0])
        if has_life and not (labelled or texts[0].startswith("# ")):
            break
        end = index
    for index in range(end, last):
        texts = texts_of(rows[index])
        set_apart = lines[index] > lines[index - 1] + 1 and not is_missing(texts[0])
        prose = len(texts[0].split()) > 2 or is_note(rows[index])
        marked = _NOTE_MARK.match(texts[0]) and texts[0] != "*"
        if set_apart or prose or marked or _is_rule(texts):
            return index
    return last


def _is_rule(texts: list[str]) -> bool:
    return all(re.fullmatch(r"[-=_:+` ]{3,}", text) for text in texts)


def _body(
    block: Block, end: int, around: list[tuple[int, Row]], findings: Findings
) -> tuple[list[Row], Sequence[int]]:
    """The rows without repeated headers, rules and comment lines, which join `around`."""
    rows, lines, repeated = block.rows, block.lines, block.header_row
    if end < len(rows):
        rows, lines = rows[:end], lines[:end]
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
    if any(rows[index] == repeated for index in unwanted):
        findings.note("The header is repeated; the rows under each copy are read as one table.")
    for index in sorted(unwanted)[:1000]:
        around.append((lines[index], ("",) if rows[index] == repeated else rows[index]))
    kept = [index for index in range(len(rows)) if index not in unwanted]
    return [rows[index] for index in kept], [lines[index] for index in kept]


def _is_decoration(row: Row) -> bool:
    texts = texts_of(row)
    is_comment = texts[0].startswith("# ") and not any(map(is_number, texts))
    return _is_rule(texts) or (is_comment and not _has_words_of_data(row))


def _refuse_extra_cells(
    rows: list[Row], lines: Sequence[int], width: int, findings: Findings
) -> None:
    for row, line in zip(rows, lines, strict=True):
        if len(row) > width and texts_of(row[width:]):
            findings.refuse_first(
                f"the row has {len(row)} cells, but the header has {width}; "
                "a value that holds the delimiter needs quotation marks",
                field=None,
                line=line,
                sheet=None,
            )

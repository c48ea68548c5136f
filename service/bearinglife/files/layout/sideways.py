"""What stands side by side on a sheet: lots, captions beside a table, and tables on their side."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from itertools import zip_longest

from bearinglife.files.cells import Cell, Row, Sheet, plain, texts_of
from bearinglife.files.findings import Findings
from bearinglife.files.layout.captions import STATISTIC, Caption, captions_in, is_label
from bearinglife.files.layout.header_rows import ROWS_ABOVE_HEADER, life_column
from bearinglife.files.layout.headers import LIFE_ANCHORS, Meaning, header_score, is_unit, recognise
from bearinglife.files.layout.tables import Block
from bearinglife.files.limits import check_extent
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.fields import CONDITION_FIELDS, OBSERVATION_FIELDS, accepts
from bearinglife.files.values.lives import is_life_or_date, looks_like_life
from bearinglife.files.values.statuses import are_flags
from bearinglife.files.values.vocabulary import compact, is_designation

_NAMING = {
    *CONDITION_FIELDS,
    *("campaign", "test", "lot", "series", "material", "designation", "some_bearing", "lubricant"),
    "load",
}
_NAMING_WORD = re.compile(r"(variante?|s[ée]rie|charge|steel|stahl|type?|design|supplier)\b", re.I)
_NOT_A_LOT = re.compile(
    r"calc|predict|rated|target|plan|nominal|l10|iso|ratio|min|max|rank|berech|soll|theor", re.I
)


def names_a_lot(caption: Caption | None) -> bool:
    """Whether a title such as `Lot 7` or `Fr = 5 kN` sets its lives apart from others."""
    if caption is None:
        return False
    text = f"{caption.label or ''} {caption.text}".strip()
    if caption.field == "some_bearing":
        return is_designation(caption.text)
    is_known = is_designation(text) or bool(_NAMING_WORD.match(text)) or accepts("steel", text)
    return caption.field in _NAMING or is_known


def upright(sheet: Sheet, findings: Findings) -> Sheet:
    """Turns a table whose headers stand in its first column, with one unit a column."""
    rows = sheet.rows
    wide = [row for row in rows[:60] if len(texts_of(row)) > 2]
    if len(rows) > 60 or not wide or any(header_score(row) > 1 for row in wide):
        return sheet
    start = rows.index(wide[0])
    first = min(next(at for at, cell in enumerate(row) if plain(cell)) for row in wide)
    body = [row[first:] for row in rows[start:] if row[first:]]
    names = tuple(row[0] for row in body)
    has_lives = any(
        recognise(plain(row[0])).field in ("life", "failure_life")
        and sum(map(looks_like_life, row)) > 2
        for row in body
    )
    has_tests = recognise(plain(names[0])).field in ("campaign", "test") and len(wide) == len(body)
    has_tests = has_tests and 2 * header_score(names) > len(names) + 1
    if not header_score(names) or not (has_lives or has_tests):
        return sheet
    if (
        has_tests
        and not has_lives
        and any(is_unit(plain(cell)) for row in wide for cell in row[2:3])
    ):
        return sheet
    findings.note("A table has its headers in the first column; each further column is a row.")
    turned = [row for row in zip_longest(*body, fillvalue="") if texts_of(row)]
    check_extent(len(turned), len(body))
    lines = [*sheet.lines[:start], *[sheet.lines[start]] * len(turned)]
    return Sheet(sheet.name, [*rows[:start], *turned], lines)


def captions_beside(sheet: Sheet, named: set[str]) -> tuple[Sheet, list[tuple[int, Row]]]:
    """The sheet without the labels and values that stand beside its table, and those."""
    rows = sheet.rows[:ROWS_ABOVE_HEADER]
    found = ((at, life_column(rows, at, named)) for at in range(len(rows)))
    top, anchor = next(((at, column) for at, column in found if column is not None), (0, None))
    if anchor is None:
        return sheet, []
    width, taken = max(map(len, rows)), set[int]()
    for column in range(width):
        if column not in taken and _holds_labels(rows[top:], column, anchor):
            has_units = all(map(is_unit, texts_of(_column(rows[top:], column + 2))))
            taken |= set(range(column, column + (3 if has_units else 2))) - {anchor}
    if not taken:
        return sheet, []
    beside, kept, lines = [], [], []
    for line, row in zip(sheet.lines, rows, strict=False):
        cells = tuple(cell if at in taken else "" for at, cell in enumerate(row))
        rest = tuple("" if at in taken else cell for at, cell in enumerate(row))
        # Above the table, a caption may reach across both sets of columns.
        if line < sheet.lines[top] and texts_of(rest) and min(taken) < anchor:
            cells, rest = (), row
        if texts_of(cells):
            beside.append((line, cells))
        if texts_of(rest):
            kept.append(rest)
            lines.append(line)
    kept += sheet.rows[len(rows) :]
    lines += sheet.lines[len(rows) :]
    return replace(sheet, rows=kept, lines=lines), beside


def _column(rows: list[Row], index: int) -> Row:
    return tuple(row[index] if 0 <= index < len(row) else "" for row in rows)


def _holds_labels(rows: list[Row], column: int, anchor: int) -> bool:
    """`rows` start with the table's header."""
    cells, values, lives = (_column(rows, at) for at in (column, column + 1, anchor))
    if column == anchor or recognise(plain(cells[0])).field in (*OBSERVATION_FIELDS, "campaign"):
        return False
    toward_table = column - 1 if column > anchor else column + 2
    is_apart = any(
        not texts_of(_column(rows, toward_table + step)) for step in (0, column < anchor)
    )
    labels = [
        row
        for row, (cell, value) in enumerate(zip(cells, values, strict=True))
        if isinstance(cell, str)
        and _is_caption(cell, "" if column + 1 == anchor else value, is_apart)
    ]
    beside_lives = [row for row in labels if row and is_life_or_date(lives[row])]
    only_first = is_apart and labels == [0] and len(texts_of(cells)) == 1
    if only_first:
        return True
    is_free = is_apart or not plain(cells[0]) or 0 in labels
    are_distinct = len({cells[row] for row in labels}) > 1 or len(labels) == 1
    is_most = 2 * len(labels) >= len(texts_of(cells)) - 1 and len(labels) > (0 if is_apart else 1)
    has_rows = any(
        is_life_or_date(life) and not plain(cell) for life, cell in zip(lives, cells, strict=True)
    )
    is_table_column = not is_apart and not has_rows and 0 not in labels
    return bool(beside_lives) and is_free and are_distinct and is_most and not is_table_column


def _is_caption(cell: str, value: Cell, is_apart: bool) -> bool:
    if plain(value) and not is_label(value):
        return is_label(cell) or (is_apart and bool(STATISTIC.match(cell)))
    in_cell = is_apart and bool(re.search("[:=]", cell))
    return in_cell and any(is_label(found.label or "") for found in captions_in(0, (cell,)))


def side_by_side(
    block: Block, mapping: dict[str, Meaning], options: ReadOptions
) -> Iterator[Block]:
    """One block for each lot, where the headers repeat or each names its lot."""
    chosen = {compact(key) for key, meaning in mapping.items() if meaning.field in LIFE_ANCHORS}
    counts = Counter(map(compact, block.headers))
    is_one_chosen = any(counts[key] == 1 for key in chosen) or any(
        "#" in key and meaning.field in LIFE_ANCHORS for key, meaning in mapping.items()
    )
    lots = [] if is_one_chosen else _repeated(block, chosen) or _labelled(block, options)
    if not lots:
        yield block
    spans = [set(own) for _, own, _ in lots]
    shared = [
        at for at, name in enumerate(block.headers) if name and not any(at in s for s in spans)
    ]
    around = [*block.common, *block.titles]
    divided = [sum(bool(texts_of(_cut(row, sorted(s)))) for s in spans) > 1 for _, row in around]
    for label, own, names in lots:
        kept = [at for at, row in enumerate(block.rows) if texts_of(_cut(row, own))]
        titles = [
            (line, _cut(row, own)) for (line, row), d in zip(around, divided, strict=True) if d
        ]
        if not titles:
            titles = block.titles
        yield Block(
            [*(block.headers[at] for at in shared), *names],
            block.header_line,
            _cut(block.header_row or (), [*shared, *own]),
            [_cut(block.rows[at], [*shared, *own]) for at in kept],
            [block.lines[at] for at in kept],
            [*([(block.header_line or 0, (label,))] if label else []), *titles],
            [
                found
                for found, d in zip(around, divided, strict=True)
                if not d and found not in titles
            ],
            [*shared, *own],
        )


# The lot's name if the headers give it, its columns, and their headers without that name.
_Lot = tuple[str, list[int], list[str]]


def _cut(row: Row, columns: list[int]) -> Row:
    return tuple(row[at] if at < len(row) else "" for at in columns)


def _repeated(block: Block, chosen: set[str]) -> list[_Lot]:
    headers, counts = block.headers, Counter(block.headers)
    lives = [h for h in headers if recognise(h).field in LIFE_ANCHORS or compact(h) in chosen]
    key = next((name for name in lives or headers if name and counts[name] > 1), None)
    places = [at for at, name in enumerate(headers) if name == key]
    if not places or not all(_holds_lives(block, at) for at in places):
        return []
    first, second = places[:2]
    lead = 0
    while lead < min(first, second - first - 1) and headers[first - lead - 1]:
        if headers[first - lead - 1] != headers[second - lead - 1]:
            break
        lead += 1
    starts = [at - lead for at in places]
    spans = map(range, starts, [*starts[1:], max(len(headers), *map(len, block.rows[:50]))])
    padded = dict(enumerate(headers))
    return [("", list(span), [padded.get(at, "") for at in span]) for span in spans]


def _holds_lives(block: Block, column: int) -> bool:
    cells = texts_of(_column(block.rows[:50], column))
    return any(map(is_life_or_date, cells)) and not are_flags(cells)


def _labelled(block: Block, options: ReadOptions) -> list[_Lot]:
    """`Life lot 7 (h), Life lot 8 (h)`, or just `Lot 7, Lot 8`."""
    meanings = list(map(recognise, block.headers))
    if any(
        m.field in (*LIFE_ANCHORS, "l10", "predicted_l10") and not _is_label(m) for m in meanings
    ):
        return []
    parts = {at: found for at, name in enumerate(block.headers) if (found := _name_and_label(name))}
    labels = [label for name, label in parts.values() if recognise(name).field in LIFE_ANCHORS]
    if len(set(labels)) > 1 and not any(map(_NOT_A_LOT.search, labels)):
        columns = {label: [at for at in parts if parts[at][1] == label] for label in labels}
        return [(label, own, [parts[at][0] for at in own]) for label, own in columns.items()]
    lots = []
    for at, (name, meaning) in enumerate(zip(block.headers, meanings, strict=True)):
        if name and meaning.field in (None, "c") and _holds_lives(block, at):
            unit = meaning.unit if is_unit(meaning.unit or "") else None
            label = re.sub(r"\s*[(\[].*[)\]]$", "", name) if unit else name
            lots.append((label, [at], [f"life ({unit})" if unit else "life"]))
    labels = [label for label, _, _ in lots]
    are_alike = len({re.sub(r"\W*(\d+|\b[A-Z])$", "", label) for label in labels}) == 1
    are_lots = all(names_a_lot(next(captions_in(0, (label,)), None)) for label in labels)
    has_status = any(meaning.field == "status" for meaning in meanings)
    is_clear = (are_alike and labels[0] != "T") or are_lots or options.blocks
    return lots if len(lots) > 1 and is_clear and not has_status else []


def _is_label(meaning: Meaning) -> bool:
    """As in `Life (lot 7)`."""
    return bool(meaning.unit) and not is_unit(meaning.unit or "")


def _name_and_label(header: str) -> tuple[str, str] | None:
    """`Life lot 7 (h)` as `Life (h)` and `lot 7`."""
    meaning = recognise(header)
    if meaning.field:
        bare = re.sub(r"\s*[(\[][^(\[]*$", "", header)
        return (bare, meaning.unit or "") if _is_label(meaning) else None
    unit = meaning.unit if is_unit(meaning.unit or "") else None
    words = re.split(
        r"[\s_]+|\.(?=\d+$)", re.sub(r"\s*[(\[][^(\[]*$", "", header) if unit else header
    )
    for length in range(len(words) - 1, 0, -1):
        for name, label in ((words[:length], words[length:]), (words[-length:], words[:-length])):
            text = " ".join(name) + (f" ({unit})" if unit else "")
            if recognise(text).field in (*LIFE_ANCHORS, *OBSERVATION_FIELDS):
                return text, " ".join(label).strip(" ,:-–")
    return None

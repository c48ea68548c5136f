"""Dividing a sheet into its tables: one, or several lots one below or beside the other."""

import re
from collections.abc import Iterator
from dataclasses import replace
from operator import itemgetter

from bearinglife.files.cells import Row, Sheet, plain, shown, texts_of
from bearinglife.files.findings import Findings
from bearinglife.files.layout.captions import Caption, captions_in, captions_of, is_row_of_labels
from bearinglife.files.layout.header_rows import Header, find_header, header_at, life_column
from bearinglife.files.layout.headers import (
    LIFE_ANCHORS,
    Meaning,
    header_score,
    is_export,
    recognise,
)
from bearinglife.files.layout.sideways import (
    captions_beside,
    names_a_lot,
    side_by_side,
    upright,
)
from bearinglife.files.layout.table import Table
from bearinglife.files.layout.tables import Block, build_table, is_note
from bearinglife.files.limits import check_campaign_count, too_many_rows
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.lives import is_life_or_date
from bearinglife.files.values.numerals import is_number, unusual_places
from bearinglife.files.values.outcomes import outcome_of, status_of
from bearinglife.files.values.vocabulary import compact
from bearinglife.schemas.common import MAX_ROWS

_CONTINUED = re.compile(
    r"\W*\b(continued|cont(\.|'d)|fortsetzung|suite|(page|seite|página) \d+( (of|von|de) \d+)?)\W*",
    re.IGNORECASE,
)


def find_tables(
    sheet: Sheet, mapping: dict[str, Meaning], options: ReadOptions, findings: Findings
) -> list[Table]:
    if not sheet.rows:
        return []
    named = {compact(header) for header in mapping if "#" not in header} - {""}
    beside: list[tuple[int, Row]] = []
    if not is_export(texts_of(sheet.rows[0])):
        sheet, beside = captions_beside(upright(sheet, findings), named)
    header = find_header(sheet.rows, named)
    if header is None:
        return []
    whole = _block(sheet, header, len(sheet.rows))
    whole.common = list(zip(sheet.lines[: header.first], sheet.rows, strict=False))
    blocks, above = [whole], None
    if header.main is not None and not is_export(header.texts):
        above = _table_above(whole, sheet)
        blocks, rows = [], 0
        for stacked in _stacked(whole, sheet, header, named):
            for block in side_by_side(stacked, mapping, options):
                blocks.append(block)
                if (rows := rows + len(block.rows)) > MAX_ROWS + 1000:
                    raise too_many_rows()
        check_campaign_count(len(blocks))
        _name(blocks, sheet, options, findings)
    tables = []
    for block in [above, *blocks] if above else blocks:
        table = build_table(block, sheet, options.blocks == "joined", findings)
        if table is not None:
            table.surroundings += _beside(table, beside, blocks) if block is not above else []
            tables.append(table)
    return tables


def _beside(
    table: Table, beside: list[tuple[int, Row]], blocks: list[Block]
) -> list[tuple[int, Row]]:
    """Where the same label stands beside several stacked tables, each has its own."""
    labels = [texts_of(row)[0] for _, row in beside]
    if len(set(labels)) == len(labels):
        return beside
    tops = [min(line for line, _ in [*b.titles, (b.header_line or 0, ())]) for b in blocks]
    top = max((line for line in tops if line <= (table.header_line or 0)), default=0)
    bottom = min((line for line in tops if line > top), default=beside[-1][0] + 1)
    return [(line, row) for line, row in beside if top <= line < bottom]


def _block(sheet: Sheet, header: Header, end: int) -> Block:
    main = header.main
    return Block(
        header.texts,
        None if main is None else sheet.lines[main],
        None if main is None else sheet.rows[main],
        sheet.rows[header.start : end],
        sheet.lines[header.start : end],
    )


def _table_above(block: Block, sheet: Sheet) -> Block | None:
    """A table of tests that stands above the results. Its rows leave the block's titles."""
    for index, (line, row) in enumerate(block.common[:-2]):
        fields = [recognise(text).field for text in texts_of(row)]
        below = block.common[index + 1 :]
        length = next((n for n, (at, _) in enumerate(below) if at != line + n + 1), len(below))
        is_header = 3 * sum(map(bool, fields)) > 2 * len(fields) and header_score(row) > 1
        if is_header and length > 1 and {"campaign", "test"} & set(fields):
            header = header_at(sheet.rows[: index + length + 1], index)
            block.common = block.common[:index] + below[length:]
            return _block(sheet, header, index + length + 1)
    return None


def _stacked(whole: Block, sheet: Sheet, header: Header, named: set[str]) -> list[Block]:
    """Cuts where a header comes again, or where a title stands among the rows."""
    rows, anchor = sheet.rows, life_column(sheet.rows, header.main or 0, named)
    if anchor is None:
        filled = (
            at for at, cell in enumerate(whole.rows[0] if whole.rows else ()) if is_number(cell)
        )
        anchor = max(filled, default=0)
    odd = [header.start + index for index in _without_life(whole.rows, anchor)]
    repeats = [index for index in odd if _is_header(rows, index, whole.header_row, named)]
    if not repeats:
        return _sections(whole, [index - header.start for index in odd])
    blocks, current, titles = [], header, list[tuple[int, Row]]()
    for main in repeats:
        if main < current.start:
            continue
        offset = max(main - 1, current.start)
        found = header_at(rows[offset : main + 4], main - offset)
        following = Header(found.first + offset, main, found.start + offset, found.texts)
        end = _start_of_titles(sheet, current.start, following.first, anchor, whole.common)
        blocks.append(replace(_block(sheet, current, end), titles=titles))
        titles = list(
            zip(sheet.lines[end : following.first], rows[end : following.first], strict=True)
        )
        current = following
    blocks.append(replace(_block(sheet, current, len(rows)), titles=titles))
    return _with_first_titles(blocks, whole.common)


def _without_life(rows: list[Row], anchor: int) -> Iterator[int]:
    try:
        cells = list(map(itemgetter(anchor), rows))
    except IndexError:
        cells = [row[anchor] if anchor < len(row) else "" for row in rows]
    return (index for index in unusual_places(cells) if not plain(cells[index])[:1].isdecimal())


def _is_header(rows: list[Row], index: int, first: Row | None, named: set[str]) -> bool:
    row = rows[index]
    if row == first:
        return True
    if any(map(is_number, row)) or (column := life_column(rows, index, named)) is None:
        return False
    field = recognise(plain(row[column])).field
    is_alone = len(texts_of(row)) == 1 and field in ("life", "failure_life", "suspension_life")
    return field in LIFE_ANCHORS and (is_alone or header_score(row) > 1) and not is_note(row)


def _start_of_titles(
    sheet: Sheet, start: int, header: int, anchor: int, above: list[tuple[int, Row]]
) -> int:
    """Divides the lines between two tables into notes on the first and titles of the second.

    `above` are the lines above the first table, which the titles of the others resemble.
    """
    rows, end = sheet.rows, header
    while end > start:
        has_labels = end - 1 > start and is_row_of_labels(rows[end - 2], rows[end - 1])
        if _is_unit(rows[end - 1], anchor) and not has_labels:
            break
        end -= 1
    if not above and any(map(is_note, rows[end:header])):
        return header
    words = {_first_word(row) for _, row in above}
    gaps = [at for at in range(end, header) if sheet.lines[at] > sheet.lines[at - 1] + 1]
    alike = [at for at in (*gaps, *range(end, header)) if _first_word(rows[at]) in words]
    return (alike or gaps[-1:] or [end])[0]


def _first_word(row: Row) -> str:
    return re.split(r"[\s:=\d]", texts_of(row)[0].casefold())[0]


def _is_unit(row: Row, anchor: int) -> bool:
    texts = texts_of(row)
    has_life = anchor < len(row) and is_life_or_date(row[anchor])
    has_status = len(texts) > 1 and any(map(status_of, texts[1:]))
    return is_number(texts[0]) or ((has_life or has_status) and not is_note(row))


def _sections(whole: Block, odd: list[int]) -> list[Block]:
    """One header, and a title such as `Lot 8` or `Suspensions` above each group of rows."""
    cuts = [at for at in odd if at + 1 < len(whole.rows) and _is_section(whole.rows[at])]
    has_first_title = cuts[:1] == [0] or (whole.common and _is_section(whole.common[-1][1]))
    if not cuts or not has_first_title:
        return [whole]
    blocks = [
        replace(
            whole,
            rows=whole.rows[cut + 1 : end],
            lines=whole.lines[cut + 1 : end],
            titles=[(whole.lines[cut], whole.rows[cut])] if cut >= 0 else [],
        )
        for cut, end in zip([-1, *cuts], [*cuts, len(whole.rows)], strict=True)
    ]
    return blocks[1:] if cuts[0] == 0 else _with_first_titles(blocks, whole.common)


def _is_section(row: Row) -> bool:
    texts = texts_of(row)
    if any(map(is_life_or_date, texts)) or len(texts) > 3:
        return False
    if len(texts) == 1 and len(texts[0]) > 3 and status_of(texts[0]):
        return True
    return not any(map(status_of, texts)) and names_a_lot(next(captions_in(0, row), None))


def _with_first_titles(blocks: list[Block], above: list[tuple[int, Row]]) -> list[Block]:
    """Of the lines above the first table, it owns as many as the second has."""
    cut = max(0, len(above) - len(blocks[1].titles))
    blocks[0].titles = above[cut:]
    for block in blocks:
        block.common = above[:cut]
    return blocks


def _name(blocks: list[Block], sheet: Sheet, options: ReadOptions, findings: Findings) -> None:
    """Names each block after its titles. Blocks without a name form one campaign."""
    if len(blocks) < 2 or any(recognise(h).field == "campaign" for h in blocks[0].headers):
        return
    captions = [captions_of(block.titles) for block in blocks]
    for block, own in zip(blocks, captions, strict=True):
        said = [found for found in own if found.label is None and status_of(found.value)]
        if said and len(plain(said[0].value)) > 1 and (outcome := outcome_of(said[0].value)):
            block.status = outcome.status
            own.remove(said[0])
    names = [[name for name in map(_name_in, own) if name] for own in captions]
    shared = set(names[0]).intersection(*names)
    own_names = [[name for name in found if name not in shared] for found in names]
    is_continued = all(block.sheet_columns is None for block in blocks) and not any(own_names[1:])
    if options.blocks == "joined" or is_continued or all(block.status for block in blocks):
        return
    first_names = [found[0] if found else "" for found in own_names]
    is_enough = len(set(first_names)) == len(set(map(tuple, own_names)))
    for number, (block, found) in enumerate(zip(blocks, own_names, strict=True), start=1):
        block.name = " ".join(found[:1] if is_enough else found) or f"block {number}"
    is_clear = all(
        any(names_a_lot(caption) and _name_in(caption) not in shared for caption in own)
        for own in captions
    )
    if not is_clear and options.blocks is None:
        where = f"The sheet {shown(sheet.name)}" if sheet.name else "The file"
        examples = ", ".join(shown(block.name or "") for block in blocks[:3])
        doubt = f"{where} has {len(blocks):,} blocks of lives ({examples}). Is each a campaign?"
        findings.ask("blocks", doubt, ["separate", "joined"])


def _name_in(caption: Caption) -> str:
    is_own_name = caption.field in ("campaign", "test") and len(caption.text) > 2
    text = caption.text if is_own_name else f"{caption.label or ''} {caption.text}"
    return _CONTINUED.sub("", text).strip()

"""Cells and sheets, as every format delivers them, and how text survives in a cell."""

import json
import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import TypeAlias

Cell: TypeAlias = str | float
Row: TypeAlias = tuple[Cell, ...]

WHOLE_ROW = -1
UNCALCULATED = "#UNCALCULATED!"
NEVER_CALCULATED = "the formula was never calculated; open the file in a spreadsheet and save it"
_NO_VALUE = {"", "-", "–", "—", "--", "*", ".", "na", "n/a", "n.a.", "nan", "null"}
_FORMULA_STARTS = ("=", "+", "-", "@", "'")


@dataclass
class Formatting:
    """What a workbook shows beside its values. A place is a line and a column's index."""

    # By a name such as "bold" or "hidden". The column is WHOLE_ROW for a mark on a row.
    marks: dict[str, list[tuple[int, int]]] = field(default_factory=dict)
    comments: dict[tuple[int, int], str] = field(default_factory=dict)
    # The first line, the first column, the last line and the last column.
    merged: list[tuple[int, int, int, int]] = field(default_factory=list)


@dataclass
class Sheet:
    """The rows that are not blank, and the line on which each starts."""

    name: str | None
    rows: list[Row]
    lines: Sequence[int]
    formatting: Formatting = field(default_factory=Formatting)


def plain(cell: Cell) -> str:
    """A cell as trimmed text. Spreadsheets hold the name 6205 as the number 6205.0."""
    if isinstance(cell, str):
        return cell.strip()
    return repr(cell).removesuffix(".0")


def texts_of(row: Row) -> list[str]:
    """The cells that are not blank."""
    return [text for text in map(plain, row) if text]


def is_missing(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.strip().lower() in _NO_VALUE


def shown(cell: Cell, length: int = 40) -> str:
    """A cell in quotes, short enough for a message, with invisible characters spelt out."""
    text = plain(cell)
    short = text if len(text) <= length else f"{text[:length]}…"
    return f"'{''.join(sign if sign.isprintable() else repr(sign)[1:-1] for sign in short)}'"


def _needs_apostrophe(text: str) -> bool:
    return text.startswith(_FORMULA_STARTS) or text != text.strip() or is_missing(text)


def read_text(cell: Cell) -> str | None:
    """Undoes `protect`; any other text is trimmed."""
    if not isinstance(cell, str):
        return plain(cell)
    if cell[:1] == "'" and _needs_apostrophe(cell[1:]):
        return cell[1:]
    text = cell.strip()
    return None if text.lower() in _NO_VALUE else text


def protect(text: str, *, from_formulas: bool) -> str:
    """Put an apostrophe before text that a spreadsheet would run or the reader would change."""
    endangered = _needs_apostrophe(text) if from_formulas else read_text(text) != text
    return f"'{text}" if endangered else text


def split_tags(text: str) -> list[str]:
    """Tags are separated by commas or semicolons, or are a JSON list where they hold those."""
    if text.startswith('["'):
        try:
            return list(json.loads(text))
        except (ValueError, RecursionError):
            raise ValueError(f"{shown(text)} is not a complete JSON list of tags") from None
    return [tag.strip() for tag in re.split("[,;]", text) if tag.strip()]


def join_tags(tags: list[str]) -> str:
    if any(re.search(r'[,;]|^\["|^\s|\s$', tag) for tag in tags):
        return json.dumps(tags, ensure_ascii=False)
    return ", ".join(tags)

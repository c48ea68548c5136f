"""CSV, TSV and pasted text: finding the delimiter and splitting the lines."""

import csv
import io
import re
from array import array
from collections.abc import Iterator
from itertools import chain, islice

from bearinglife.errors import InputError, Problem
from bearinglife.files.cells import Row, Sheet, shown
from bearinglife.files.findings import QuestionError, question
from bearinglife.files.layout.headers import LIFE_FIELDS, header_score, recognise
from bearinglife.files.limits import MAX_COLUMNS, MAX_LOADED_ROWS, check_extent, too_many_rows
from bearinglife.files.schemas import Delimiter, ReadOptions
from bearinglife.files.values.numerals import is_number
from bearinglife.schemas.common import refusal

_SIGNS: dict[Delimiter, str] = {"tab": "\t", "semicolon": ";", "comma": ",", "pipe": "|"}
# A delimiter that splits nothing, since decoded text never holds it.
_ONE_COLUMN = "\x00"
_ROWS_SHARING_CELLS = 4000
_SAMPLE_LINES = 200
_SAMPLE_LENGTH = 200_000
_MAX_LINES = 4 * MAX_LOADED_ROWS
# A unit in brackets stays with the word before it.
_SPACED_CELL = re.compile(r'"([^"]*)"|(\S+(?: [(\[][^)\]]{0,30}[)\]])?)')


def read_delimited(text: str, options: ReadOptions) -> tuple[Sheet, Delimiter | None]:
    """The delimiter is None for a single column."""
    _check_line_count(text)
    delimiter = options.delimiter
    if declared := re.match(r'"?sep=([\t;,|])"?(?=[\r\n])', text, re.IGNORECASE):
        text = text[declared.end() :]
        delimiter = delimiter or next(name for name in _SIGNS if _SIGNS[name] == declared[1])
    delimiter = delimiter or _detect_delimiter(text, options)
    if delimiter == "space":
        return _with_row_names_headed(_collect(_spaced_records(text))), delimiter
    sign = _SIGNS[delimiter] if delimiter else _ONE_COLUMN
    check_extent(text.count(sign), 1)
    try:
        sheet = _collect(_records(text, sign))
    except InputError as error:
        if not error.problems:
            raise
        # Spaces after a closing quote are harmless, but not to a strict parser.
        tidied = re.sub(rf'" +(?={re.escape(sign)}|[\r\n]|$)', '"', text)
        sheet = _collect(_records(tidied, sign))
    return sheet if delimiter == "comma" else _with_row_names_headed(sheet), delimiter


def _check_line_count(text: str) -> None:
    """Refuses most overlong files without parsing. Within quotes, a row can span lines."""
    lines = max(text.count("\n"), text.count("\r"))
    if lines > _MAX_LINES:
        raise too_many_rows()
    if lines > MAX_LOADED_ROWS and '"' not in text:
        filled = re.finditer(r"[^\s,;|][^\r\n]*", text)
        if next(islice(filled, MAX_LOADED_ROWS, None), None):
            raise too_many_rows()


def _collect(records: Iterator[tuple[int, list[str]]]) -> Sheet:
    rows: list[Row] = []
    lines = array("l")
    for first in records:
        # Equal cells share one string, which saves most of the memory. The lookup is emptied
        # every few thousand rows, since a small one is faster.
        shared = dict[str, str]().setdefault
        for line, cells in chain([first], islice(records, _ROWS_SHARING_CELLS)):
            if len(cells) > MAX_COLUMNS:
                check_extent(1, len(cells))
            if "".join(cells).strip():
                rows.append(tuple(map(shared, cells, cells)))
                lines.append(line)
        if len(rows) > MAX_LOADED_ROWS:
            raise too_many_rows()
    return Sheet(None, rows, lines)


def _with_row_names_headed(sheet: Sheet) -> Sheet:
    """R and pandas number the rows, and give those numbers no cell in the header."""
    header, *rows = sheet.rows[:_SAMPLE_LINES] or [()]
    first = 0 if rows and rows[0][0] == "0" else 1
    numbered = all(
        len(row) == len(header) + 1 and row[0] == str(number)
        for number, row in enumerate(rows, start=first)
    )
    # In "1 234" above "2 345", the first digits are thousands and not row numbers.
    if numbered and header_score(header) > 1 and not _are_thousands(rows):
        sheet.rows[0] = ("", *header)
    return sheet


def _are_thousands(rows: list[Row]) -> bool:
    return len(rows) < 4 and all(re.fullmatch(r"\d{3}([.,]\d+)?", str(row[1])) for row in rows)


def _records(text: str, sign: str) -> Iterator[tuple[int, list[str]]]:
    """Strict, since a stray quote would otherwise swallow the rows after it."""
    reader = csv.reader(_lines(text), delimiter=sign, skipinitialspace=True, strict=True)
    line = 1
    try:
        for cells in reader:
            # A lone " meaning "as above" opens a quoted cell that swallows rows up to the next.
            if reader.line_num > line and any(
                cell.startswith(("\r", "\n")) and sign in cell for cell in cells
            ):
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        message = 'a quotation mark (") is not closed where its cell ends, or a cell is too long'
        raise refusal([Problem(message, line=line)]) from None


def _lines(text: str) -> Iterator[str]:
    """Through UTF-8 bytes, since StringIO would hold four bytes for each character."""
    return io.TextIOWrapper(io.BytesIO(text.encode()), encoding="utf-8", newline="")


def _spaced_records(text: str) -> Iterator[tuple[int, list[str]]]:
    sample = _sample(text)
    aligned = sum("  " in line for line in sample) > 0.8 * len(sample) and (
        len({len(_aligned_cells(line)) for line in sample if "  " in line}) == 1
    )
    split = _aligned_cells if aligned else _spaced_cells
    for number, line in enumerate(_lines(text), start=1):
        # One header above a grid of lives may have spaces of its own.
        is_one_header = number <= _SAMPLE_LINES and recognise(line.strip()).field in LIFE_FIELDS
        is_above_grid = is_one_header and any(map(_is_spaced_list, sample[1:3]))
        yield number, [line.strip()] if is_above_grid else split(line)


def _aligned_cells(line: str) -> list[str]:
    return re.split(r"\s{2,}", line.strip(), maxsplit=MAX_COLUMNS)


def _spaced_cells(line: str) -> list[str]:
    found = islice(_SPACED_CELL.finditer(line), MAX_COLUMNS + 1)
    return [cell[1] or cell[2] or "" for cell in found]


def _sample(text: str) -> list[str]:
    lines = (line.strip(" ") for line in re.split(r"[\r\n]+", text[:_SAMPLE_LENGTH]))
    return list(islice(filter(str.strip, lines), _SAMPLE_LINES))


def _split(line: str, sign: str) -> Row:
    return tuple(cell.strip(' "') for cell in line.split(sign, MAX_COLUMNS))


def _detect_delimiter(text: str, options: ReadOptions) -> Delimiter | None:
    """The delimiter that splits a line into known headers; else the one that most rows hold."""
    sample = _sample(text)
    scores = {
        name: max((header_score(_split(line, sign)) for line in sample if sign in line), default=0)
        for name, sign in _SIGNS.items()
    }
    rows = [line for line in sample if re.search(r"\d", line)]
    one_header = next((line for line in sample if header_score((line.strip('"'),))), "")
    numbers = [line for line in rows if is_number(line.strip('"'))]
    best = max(scores, key=scores.__getitem__)
    # "Life, h" is one header with its unit, but "time,d" above "410,1" may be two columns.
    if "," in one_header and numbers and all("," in line and '"' not in line for line in numbers):
        return _comma_by_option(numbers, options)
    if scores[best] > 1 and not (one_header and numbers):
        return best
    for name in ("tab", "semicolon", "pipe"):
        if 2 * sum(_SIGNS[name] in line for line in rows) > len(rows):
            return name
    if numbers and one_header:
        return None
    if one_header and rows and all(_is_spaced_list(line) for line in rows[-3:-1] or rows[-1:]):
        return "space"
    if scores["comma"]:
        return "comma"
    if 2 * len(numbers) >= len(rows) > 0:
        return _delimiter_within_numbers(sample, numbers, options)
    if not one_header and 2 * sum(bool(re.search(r"\D,|,\D|,.*,", row)) for row in rows) > len(
        rows
    ):
        return "comma"
    spaced = [_spaced_cells(line) for line in rows]
    if 2 * sum(len(cells) > 1 and any(map(is_number, cells)) for cells in spaced) > len(rows):
        return None if one_header else "space"
    return "comma" if not one_header and any("," in line for line in rows) else None


def _is_spaced_list(line: str) -> bool:
    cells = line.split()
    return len(cells) > 2 and all(map(is_number, cells))


def _delimiter_within_numbers(
    sample: list[str], numbers: list[str], options: ReadOptions
) -> Delimiter | None:
    """Without a known header, 410,1 is a life with a decimal comma, or a life and a status."""
    above = sample[: sample.index(numbers[0])][-1:]
    if all(" " in line for line in numbers):
        raise _one_or_several(numbers[0], "space")
    if not all("," in line and '"' not in line for line in numbers):
        return None
    if above and above[0].count(",") == numbers[0].count(",") and not options.decimal:
        return "comma"
    return _comma_by_option(numbers, options)


def _one_or_several(line: str, delimiter: Delimiter) -> QuestionError:
    doubt = f"{shown(line)} can be several numbers, or one number in a tab-separated file."
    return QuestionError([question("delimiter", doubt, [delimiter, "tab"])])


def _comma_by_option(numbers: list[str], options: ReadOptions) -> Delimiter | None:
    if options.decimal == "comma" or any(re.search(r",0\d", line) for line in numbers):
        return None
    if options.decimal == "point":
        return None if all(re.fullmatch(r"\d{1,3}(,\d{3})+[.\d]*", n) for n in numbers) else "comma"
    if options.failure_code is not None:
        return "comma"
    if numbers[0].count(",") > 1:
        raise _one_or_several(numbers[0], "comma")
    doubt = (
        f"{shown(numbers[0])} can be one number with a decimal comma. With a decimal point, "
        "its comma separates thousands or columns."
    )
    raise QuestionError([question("decimal", doubt, ["comma", "point"])])

"""A script that turns a workbook on standard input into rows on standard output.

calamine allocates every cell between a sheet's corners, and aborts if it cannot. So it runs
here, in a process with bounded memory. The script imports nothing of ours, to start quickly.
Its output is a series of pickled tuples: ("sheet", name), ("rows", lines, rows),
("formatting", fields), ("hidden", name), ("other", name) for a sheet that was not asked for,
("unformatted",) where only the values could be read, and ("refused", reason).
"""

import contextlib
import datetime
import io
import json
import pickle
import re
import runpy
import sys
import zipfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path
from typing import Any

from python_calamine import (
    CalamineSheet,
    CalamineWorkbook,
    PasswordError,
    SheetTypeEnum,
    SheetVisibleEnum,
)

_MEMORY_BYTES = 2 * 2**30
_ROWS_IN_MESSAGE = 10_000
_XLSX_ERROR = re.compile(rb"""(<(?:\w+:)?c\s[^<>]*?\bt=["'])e(["'])""")
# The groups are the tags' prefix, the cell's attributes, and its saved result if it has one.
_XLSX_FORMULA = re.compile(
    rb"<((?:\w+:)?)c\b([^<>]*)>\s*<\1f\b[^<>]*?(?:/>|>[^<]*</\1f>)\s*"
    rb"(<\1v\s*/>|<\1v>[^<]*</\1v>)?\s*</\1c>"
)
_XLSX_RESULT = re.compile(rb"f(?:>|\s[^<>]*/>|/>)\s*<(?:\w+:)?v>(?!0?<)")
_ODS_UNCALCULATED = re.compile(
    rb"<table:table-cell(?![^<>]*office:(?:\w+-)?value=)(\s[^<>]*?table:formula=[^<>]*?)"
    rb"(?:/>|>\s*</table:table-cell>)"
)
_ODS_ERROR = re.compile(rb'<table:table-cell\s[^<>]*calcext:value-type="error"[^<>]*>')
_ODS_VALUE = re.compile(rb'\s(?:office|calcext):[\w-]*value[\w-]*="[^"]*"')
# BIFF8 records: the start of a worksheet; an error constant; a formula whose result is an error.
_XLS_SHEET = re.compile(rb"\x09\x08\x10\x00\x00\x06\x10\x00")
_XLS_ERROR = re.compile(
    rb"\x05\x02\x08\x00(....)...\x01|\x06\x00..(....)..\x02\x00.\x00\x00\x00\xff\xff", re.DOTALL
)


def _send(*message: Any) -> None:
    pickle.dump(message, sys.stdout.buffer)


def _uncalculated_as_text(cell: re.Match[bytes], never_calculated: bool) -> bytes:
    prefix, attributes, result = cell.groups()
    is_empty = result is None or not re.search(rb">[^<]", result)
    is_empty_text = result is not None and b't="str"' in attributes
    if not never_calculated and (not is_empty or is_empty_text):
        return cell[0]
    place = re.sub(rb"""\st=["']\w*["']""", b"", attributes)
    return b'<%sc%s t="str"><%sv>#UNCALCULATED!</%sv></%sc>' % (prefix, place, *[prefix] * 3)


def _ods_uncalculated_as_text(cell: re.Match[bytes]) -> bytes:
    attributes = _ODS_VALUE.sub(b"", cell[1])
    text = b'office:value-type="string"><text:p>#UNCALCULATED!</text:p>'
    return b"<table:table-cell%s %s</table:table-cell>" % (attributes, text)


def _has_formulas(part: bytes) -> bool:
    return any(sign in part for sign in (b"<f>", b"<f ", b":f>", b":f "))


def _ods_error_as_text(cell: re.Match[bytes]) -> bytes:
    start = b"<table:table-cell"
    return _ODS_VALUE.sub(b"", cell[0]).replace(start, start + b' office:value-type="string"')


def _with_errors_as_text(content: bytes) -> bytes:
    """calamine gives #DIV/0! as an empty cell, which could pass for a blank row or a count of 1.

    Packing the parts anew also holds each to the size that the archive declares for it.
    """
    result = io.BytesIO()
    with (
        zipfile.ZipFile(io.BytesIO(content)) as source,
        zipfile.ZipFile(result, "w", zipfile.ZIP_STORED) as target,
    ):
        names = dict.fromkeys(source.namelist())
        # Libraries that write formulas save 0 as every result, and ask for a calculation.
        settings = source.read("xl/workbook.xml") if "xl/workbook.xml" in names else b""
        wants_calculation = re.search(rb"""fullCalcOnLoad=["'](1|true)""", settings)
        for name in names:
            part = source.read(name)
            if name == "content.xml":
                if b'value-type="error"' in part:
                    part = _ODS_ERROR.sub(_ods_error_as_text, part)
                if b"table:formula=" in part:
                    part = _ODS_UNCALCULATED.sub(_ods_uncalculated_as_text, part)
            elif "worksheets/" in name and name.endswith(".xml"):
                if b't="e"' in part or b"t='e'" in part:
                    part = _XLSX_ERROR.sub(rb"\1str\2", part)
                if _has_formulas(part):
                    never = bool(wants_calculation) and not _XLSX_RESULT.search(part)
                    part = _XLSX_FORMULA.sub(
                        partial(_uncalculated_as_text, never_calculated=never), part
                    )
            target.writestr(name, part)
    return result.getvalue()


def _xls_errors(content: bytes) -> Iterator[dict[int, list[int]]]:
    """For each worksheet, the columns that hold an error, by row."""
    for records in _XLS_SHEET.split(content)[1:]:
        errors: dict[int, list[int]] = {}
        for record in _XLS_ERROR.finditer(records):
            place = record[1] or record[2]
            row, column = (int.from_bytes(half, "little") for half in (place[:2], place[2:]))
            errors.setdefault(row, []).append(column)
        yield errors


def _cell(value: Any) -> str | float:
    if isinstance(value, bool):
        return str(value).upper()
    if isinstance(value, int):
        return float(value)
    if isinstance(value, datetime.timedelta):
        minutes, seconds = divmod(round(value.total_seconds()), 60)
        return "{}:{:02}:{:02} h".format(*divmod(minutes, 60), seconds)
    return str(value)


def _rows(sheet: CalamineSheet, errors: dict[int, list[int]]) -> Iterator[tuple[int, list[Any]]]:
    """Rows start at the top of the sheet, but columns at the first that is used."""
    first_column = sheet.start[1] if sheet.start else 0
    for index, values in enumerate(sheet.iter_rows()):
        for column in errors.get(index, ()):
            if 0 <= column - first_column < len(values) and values[column - first_column] == "":
                values[column - first_column] = "#ERROR!"
        if values.count("") < len(values):
            row = [value if type(value) in (str, float) else _cell(value) for value in values]
            if any(type(cell) is float or cell.strip() for cell in row):  # type: ignore[union-attr]
                yield index + 1, row


def _formatting(content: bytes, zipped: bool) -> dict[str, dict[str, Any]]:
    readers = runpy.run_path(str(Path(__file__).with_name("formatting.py")))
    found: dict[str, dict[str, Any]] = {}
    try:
        if zipped:
            with zipfile.ZipFile(io.BytesIO(content)) as archive:
                found = readers["of_ods" if "content.xml" in archive.namelist() else "of_xlsx"](
                    archive
                )
        else:
            found = readers["of_xls"](content)
    except MemoryError:
        raise
    except Exception:
        # Whatever is wrong with the styles, the values have been found readable.
        _send("unformatted")
    return found


def _send_formatting(sheet: CalamineSheet, found: dict[str, Any]) -> None:
    """With the columns counted from the first that is used, as in the rows."""
    first = sheet.start[1] if sheet.start else 0
    merged = [
        (top + 1, left, bottom + 1, right)
        for (top, left), (bottom, right) in sheet.merged_cell_ranges or ()
        if bottom > top
    ]
    fields = {
        "marks": {
            mark: [
                (line, -1 if at < 0 else at - first) for line, at in places if not 0 <= at < first
            ]
            for mark, places in found.get("marks", {}).items()
        },
        "comments": {
            (line, at - first): text for (line, at), text in found.get("comments", {}).items()
        },
        "merged": [
            (top, left - first, bottom, right - first)
            for top, left, bottom, right in merged or found.get("merged", ())
        ],
    }
    _send("formatting", fields)


def _unpack(content: bytes, request: dict[str, Any]) -> str | None:
    zipped = content.startswith(b"PK")
    errors_by_sheet = iter(()) if zipped else _xls_errors(content)
    content = _with_errors_as_text(content) if zipped else content
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    if len(workbook.sheet_names) > request["sheets"]:
        return "sheets"
    formatting = _formatting(content, zipped)
    del content
    for found in workbook.sheets_metadata:
        if found.typ != SheetTypeEnum.WorkSheet:
            continue
        errors: dict[int, list[int]] = next(errors_by_sheet, {})
        if request["sheet"] is not None:
            if found.name.strip().casefold() != request["sheet"].casefold():
                _send("other", found.name)
                continue
        elif found.visible != SheetVisibleEnum.Visible:
            _send("hidden", found.name)
            continue
        _send("sheet", found.name)
        sheet = workbook.get_sheet_by_name(found.name)
        if sheet.end is None:
            continue
        request["cells"] -= (sheet.end[0] + 1) * sheet.width
        if request["cells"] < 0:
            return "cells"
        _send_formatting(sheet, formatting.pop(found.name, {}))
        if reason := _send_rows(_rows(sheet, errors), request):
            return reason
    return None


def _send_rows(rows: Iterator[tuple[int, list[Any]]], request: dict[str, Any]) -> str | None:
    lines: list[int] = []
    batch: list[tuple[Any, ...]] = []
    shared = dict[Any, Any]().setdefault
    for line, row in rows:
        request["rows"] -= 1
        if request["rows"] < 0:
            return "rows"
        lines.append(line)
        batch.append(tuple(map(shared, row, row)))
        if len(batch) == _ROWS_IN_MESSAGE:
            _send("rows", lines, batch)
            lines, batch, shared = [], [], dict[Any, Any]().setdefault
    _send("rows", lines, batch)
    return None


def main() -> None:
    if sys.platform != "win32":
        import resource

        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        # Refused where a stricter limit is already set, and on macOS.
        with contextlib.suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_AS, (_MEMORY_BYTES, _MEMORY_BYTES))
    try:
        reason = _unpack(sys.stdin.buffer.read(), json.loads(sys.argv[1]))
    except PasswordError:
        reason = "password"
    except MemoryError:
        reason = "cells"
    if reason:
        _send("refused", reason)


if __name__ == "__main__":
    main()

"""A script that turns a workbook on standard input into rows on standard output.

calamine allocates every cell between a sheet's corners, and aborts if it cannot. So it runs
here, in a process with bounded memory. The script imports nothing of ours, to start quickly.
Its output is a series of pickled tuples: ("sheet", name), ("rows", lines, rows),
("hidden", name), ("other", name) for a sheet that was not asked for, and ("refused", reason).
"""

import contextlib
import datetime
import io
import json
import pickle
import re
import sys
import zipfile
from collections.abc import Iterator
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
_XLSX_UNCALCULATED = re.compile(
    rb"<c\b([^<>]*)><f\b[^<>]*(?:/>|>[^<]*</f>)(?:<v\s*/>|<v></v>)?</c>"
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


def _uncalculated_as_text(cell: re.Match[bytes]) -> bytes:
    if b't="str"' in cell[1]:
        return cell[0]
    place = re.sub(rb'\st="\w*"', b"", cell[1])
    return b'<c%s t="str"><v>#UNCALCULATED!</v></c>' % place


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
        for name in dict.fromkeys(source.namelist()):
            part = source.read(name)
            if name == "content.xml" and b'value-type="error"' in part:
                part = _ODS_ERROR.sub(_ods_error_as_text, part)
            elif "worksheets/" in name and name.endswith(".xml"):
                if b't="e"' in part or b"t='e'" in part:
                    part = _XLSX_ERROR.sub(rb"\1str\2", part)
                if b"<f" in part:
                    part = _XLSX_UNCALCULATED.sub(_uncalculated_as_text, part)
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
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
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


def _unpack(content: bytes, request: dict[str, Any]) -> str | None:
    zipped = content.startswith(b"PK")
    errors_by_sheet = iter(()) if zipped else _xls_errors(content)
    source = io.BytesIO(_with_errors_as_text(content) if zipped else content)
    workbook = CalamineWorkbook.from_filelike(source)
    source.close()
    if len(workbook.sheet_names) > request["sheets"]:
        return "sheets"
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

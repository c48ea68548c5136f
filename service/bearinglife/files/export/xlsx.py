"""Writing workbooks in which text stays text and numbers keep every digit."""

import contextlib
import datetime
import io
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

from bearinglife.errors import TooLargeError
from bearinglife.files.cells import protect

_SHEET_NAME_LENGTH = 31
# Fixed, so that the same content gives the same bytes.
_CREATED = datetime.datetime(2000, 1, 1)
# Text that the file format, or XlsxWriter, would take for an escape or for markup.
_LOOKS_ENCODED = re.compile(r"(?<=_)(?=x[0-9A-Fa-f]{4})|(?<=^<)(?=r>)")


class _Exact(float):
    """XlsxWriter formats numbers with 16 digits, and some need 17."""

    def __format__(self, specification: str) -> str:
        return repr(float(self))


@contextlib.contextmanager
def new_workbook(output: io.BytesIO) -> Iterator[Any]:
    import xlsxwriter

    # Rows go straight to a temporary file, and not into memory.
    with xlsxwriter.Workbook(output, {"constant_memory": True}) as workbook:
        workbook.set_properties({"created": _CREATED})
        yield workbook


def add_sheet(workbook: Any, name: str, header: list[str]) -> Any:
    """A sheet with a bold header that stays in view."""
    title = re.sub(r"[\[\]:*?/\\]", " ", name)[:_SHEET_NAME_LENGTH].strip("' ")
    taken = {sheet.name.lower() for sheet in workbook.worksheets()}
    sheet = workbook.add_worksheet(title if title and title.lower() not in taken else None)
    sheet.freeze_panes(1, 0)
    bold = workbook.add_format({"bold": True})
    for column, text in enumerate(header):
        sheet.set_column(column, column, max(len(text) + 2, 12))
        _check(sheet.write_string(0, column, text, bold))
    return sheet


def write_workbook(tables: Mapping[str, tuple[list[str], Iterable[list[Any]]]]) -> bytes:
    output = io.BytesIO()
    with new_workbook(output) as workbook:
        run_format = workbook.add_format()
        for name, (header, rows) in tables.items():
            sheet = add_sheet(workbook, name, header)
            for line, row in enumerate(rows, start=1):
                for column, value in enumerate(row):
                    if value is not None:
                        _check(_write_cell(sheet, line, column, value, run_format))
    return output.getvalue()


def _write_cell(sheet: Any, row: int, column: int, value: Any, run_format: Any) -> Any:
    if isinstance(value, bool):
        return sheet.write_boolean(row, column, value)
    if not isinstance(value, str):
        return sheet.write_number(row, column, _Exact(value))
    pieces = _LOOKS_ENCODED.split(protect(value, from_formulas=False))
    if len(pieces) == 1:
        return sheet.write_string(row, column, pieces[0])
    # As separate runs of one cell, the pieces are safe from decoding.
    runs = (part for piece in pieces for part in (run_format, piece))
    return sheet.write_rich_string(row, column, *runs)


def _check(status: int) -> None:
    """XlsxWriter drops what does not fit, and tells only by its return value."""
    if status < 0:
        raise TooLargeError(
            "A sheet holds at most 1,048,576 rows, 16,384 columns and 32,767 characters a cell. "
            "Export less, or export as CSV or JSON."
        )

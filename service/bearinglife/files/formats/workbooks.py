"""xlsx, xls and ods files."""

import io
import json
import pickle
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from bearinglife.errors import InputError, TooLargeError
from bearinglife.files import limits
from bearinglife.files.cells import Formatting, Sheet, shown
from bearinglife.files.findings import Findings, QuestionError, question
from bearinglife.files.formats.decoding import FORMATS_READ
from bearinglife.files.schemas import FileFormat

_UNPACKER = Path(__file__).with_name("unpacker.py")
_SECONDS = 180
_MAX_PARTS = 10 * limits.MAX_SHEETS
_DAMAGED = "The workbook is damaged or incomplete. Open it in a spreadsheet and save it again."


def workbook_format(content: bytes) -> FileFormat | None:
    """By content, since names mislead: many programs save text as .xls."""
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        # An xlsx file with a password is wrapped in the container of the older format.
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise _refusal("password")
        return "xls"
    if not content.startswith((b"PK\x03\x04", b"PK\x05\x06")):
        return None
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            parts = archive.infolist()
    except (zipfile.BadZipFile, ValueError, NotImplementedError, OverflowError):
        raise InputError(_DAMAGED) from None
    if len(parts) > _MAX_PARTS or sum(part.file_size for part in parts) > limits.MAX_UNPACKED_BYTES:
        raise TooLargeError(
            f"Unpacked, the workbook passes the limit of {limits.MAX_UNPACKED_BYTES // 2**20} MB "
            f"or {_MAX_PARTS:,} parts. Split it, or save the table as CSV."
        )
    names = {part.filename.lower() for part in parts}
    if "encrypted-package" in names:
        raise _refusal("password")
    if "content.xml" in names:
        return "ods"
    if any(name.startswith("xl/") for name in names):
        return "xlsx"
    raise InputError(f"The file is a zip archive, but not a workbook. {FORMATS_READ}")


def read_workbook(content: bytes, only_sheet: str | None, findings: Findings) -> list[Sheet]:
    sheets: list[Sheet] = []
    others = []
    lines: list[int] = []
    for kind, *details in _unpack(content, only_sheet):
        if kind == "sheet":
            lines = []
            sheets.append(Sheet(details[0], [], lines))
        elif kind == "rows":
            lines += details[0]
            sheets[-1].rows += details[1]
        elif kind == "formatting":
            sheets[-1].formatting = Formatting(**details[0])
        elif kind == "unformatted":
            findings.drop("The formatting could not be read: check for struck or hidden rows.")
        elif kind == "hidden":
            findings.drop(f"The hidden sheet {shown(details[0])} was not read.")
        elif kind == "other":
            others.append(details[0])
        else:
            raise _refusal(details[0])
    if only_sheet is not None and not sheets:
        doubt = f"The workbook has no sheet named {shown(only_sheet)}."
        raise QuestionError([question("sheet", doubt, others)])
    return sheets


def _unpack(content: bytes, only_sheet: str | None) -> Iterator[tuple[Any, ...]]:
    request = {
        "sheet": only_sheet,
        "sheets": limits.MAX_SHEETS,
        "rows": limits.MAX_LOADED_ROWS,
        "cells": limits.MAX_CELLS,
    }
    try:
        finished = subprocess.run(
            [sys.executable, "-P", str(_UNPACKER), json.dumps(request)],
            input=content,
            capture_output=True,
            timeout=_SECONDS,
            check=False,
        )
    except subprocess.TimeoutExpired:
        raise TooLargeError(
            f"The workbook could not be read within {_SECONDS} seconds. Save the table as CSV."
        ) from None
    if finished.returncode != 0:
        too_large = (b"memory allocation", b"capacity overflow", b"MemoryError", b"limit")
        if any(sign in finished.stderr for sign in too_large):
            raise _refusal("cells")
        raise InputError(_DAMAGED)
    output = io.BytesIO(finished.stdout)
    while output.tell() < len(finished.stdout):
        yield pickle.load(output)


def _refusal(reason: str) -> InputError:
    if reason == "password":
        return InputError(
            "The workbook is protected by a password. Open it, and save a copy without one."
        )
    if reason == "rows":
        return limits.too_many_rows()
    if reason == "sheets":
        return TooLargeError(
            f"The workbook has more than the limit of {limits.MAX_SHEETS:,} sheets."
        )
    return TooLargeError(
        f"The workbook spans more than the limit of {limits.MAX_CELLS:,} cells, or needs too much "
        "memory. Delete stray cells far from the table, or save the table as CSV."
    )

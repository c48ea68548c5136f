"""What a workbook shows beside its values, which calamine does not give.

This is a part of the unpacker, and like it imports nothing of ours. Each function gives, by the
name of each sheet, its marks, comments and merged cells. A place is a line, counted from 1, and a
column, counted from 0; the column -1 stands for the whole row.
"""

import html
import io
import posixpath
import re
from collections.abc import Iterator
from typing import Any
from xml.etree.ElementTree import Element, fromstring
from zipfile import ZipFile

# A style on more cells than this is that of whole columns, unless it strikes them through.
_MOST_CELLS = 200_000
_PLAIN_COLOURS = {None, "000000", "theme 1", "indexed 8", "indexed 64", "indexed 32767"}
_PLAIN_FILLS = {None, "FFFFFF", "theme 0", "indexed 9", "indexed 64", "indexed 65"}


def _empty() -> dict[str, Any]:
    return {"marks": {}, "comments": {}, "merged": []}


def _mark(found: dict[str, Any], marks: list[str], line: int, column: int) -> None:
    for mark in marks:
        found["marks"].setdefault(mark, []).append((line, column))


def _format_marks(code: str) -> list[str]:
    """A number format such as `">"0` or `0 "S"` shows more than the number."""
    shown = re.findall(r'"([^"]*)"|\\(.)|([<>+])', re.sub(r"\[.*?\]|[_*].", "", code.split(";")[0]))
    text = "".join(map("".join, shown)).strip(" -/.:,")
    return [f"format {text}"] if text else []


def _colour(element: Element | None) -> str | None:
    given = {} if element is None else element.attrib
    if "rgb" in given:
        return given["rgb"][-6:].upper()
    kind = next((name for name in ("theme", "indexed") if name in given), None)
    shade = f" tint {float(given['tint']):.1f}" if "tint" in given else ""
    return kind and f"{kind} {given[kind]}{shade}"


def _xlsx_styles(root: Element) -> dict[bytes, list[str]]:
    """The marks of each style that has any, by its number."""
    fonts, fills = [], []
    for font in root.iterfind("{*}fonts/{*}font"):
        names = {"b": "bold", "i": "italic", "u": "underlined", "strike": "struck"}
        marks = [
            mark
            for tag, mark in names.items()
            if (on := font.find(f"{{*}}{tag}")) is not None
            and on.get("val") not in ("0", "false", "none")
        ]
        colour = _colour(font.find("{*}color"))
        fonts.append(marks if colour in _PLAIN_COLOURS else [*marks, f"colour {colour}"])
    for fill in root.iterfind("{*}fills/{*}fill"):
        colour = _colour(fill.find("{*}patternFill[@patternType='solid']/{*}fgColor"))
        fills.append([] if colour in _PLAIN_FILLS else [f"fill {colour}"])
    formats = {
        found.get("numFmtId"): _format_marks(found.get("formatCode", ""))
        for found in root.iterfind("{*}numFmts/{*}numFmt")
    }
    styles = [
        dict(enumerate(fonts)).get(int(style.get("fontId", 0)), [])
        + dict(enumerate(fills)).get(int(style.get("fillId", 0)), [])
        + formats.get(style.get("numFmtId"), [])
        for style in root.iterfind("{*}cellXfs/{*}xf")
    ]
    return {b"%d" % number: marks for number, marks in enumerate(styles) if marks and number}


def _related(archive: ZipFile, part: str) -> dict[str | None, str]:
    folder, name = posixpath.split(part)
    path = f"{folder}/_rels/{name}.rels"
    links = list(fromstring(archive.read(path))) if path in archive.namelist() else []
    return {
        link.get("Id"): posixpath.normpath(posixpath.join(folder, link.get("Target", ""))).lstrip(
            "/"
        )
        for link in links
    }


def _place(reference: str) -> tuple[int, int]:
    letters = reference.rstrip("0123456789")
    column = sum((ord(letter) - 64) * 26**at for at, letter in enumerate(reversed(letters)))
    return int(reference[len(letters) :]), column - 1


def _references(part: bytes, tag: bytes, attribute: bytes) -> Iterator[tuple[str, bytes]]:
    """For each such tag that has the attribute: its reference, and the attribute's value."""
    own = re.compile(rb"<(?:\w+:)?%s\b[^<>]*?\sr=[\"'](\w+)" % tag)
    for found in re.finditer(attribute, part):
        if reference := own.match(part, part.rfind(b"<", 0, found.start())):
            yield reference[1].decode(), found[1]


def of_xlsx(archive: ZipFile) -> dict[str, dict[str, Any]]:
    names = set(archive.namelist())
    if "xl/workbook.xml" not in names:
        return {}
    has_styles = "xl/styles.xml" in names
    styles = _xlsx_styles(fromstring(archive.read("xl/styles.xml"))) if has_styles else {}
    parts, sheets = _related(archive, "xl/workbook.xml"), {}
    for sheet in fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        path = parts[next(value for key, value in sheet.items() if key.endswith("}id"))]
        found = sheets[sheet.get("name", "")] = _empty()
        part = archive.read(path)
        related = [name for name in _related(archive, path).values() if name in names]
        is_long = len(part) > 30 * _MOST_CELLS
        wanted = [
            number
            for number, marks in styles.items()
            if not is_long or "struck" in marks or part.count(b' s="%s"' % number) <= _MOST_CELLS
        ]
        style_of_cell = rb" s=[\"'](%s)[\"']" % b"|".join(wanted)
        for reference, number in _references(part, b"c", style_of_cell) if wanted else ():
            _mark(found, styles[number], *_place(reference))
        tables = (archive.read(name) for name in related if "/tables/" in name)
        is_filtered = any(b"filterColumn " in text for text in (part, *tables))
        for line, _ in _references(part, b"row", rb"hidden=[\"'](1|true)"):
            _mark(found, ["filtered" if is_filtered else "hidden"], int(line), -1)
        for name in related:
            is_comments = re.search(r"(^|/)comments?\d*\.xml$", name)
            for comment in (
                fromstring(archive.read(name)).iterfind(".//{*}comment") if is_comments else ()
            ):
                found["comments"][_place(comment.get("ref", ""))] = "".join(comment.itertext())
    return sheets


def _attribute(tag: bytes, name: bytes) -> str:
    found = re.search(rb'%s="([^"]*)"' % name, tag)
    return html.unescape(found[1].decode()) if found else ""


def _ods_styles(xml: bytes) -> dict[str, list[str]]:
    styles: dict[str, list[str]] = {}
    for style in re.finditer(
        rb"<style:style\s([^<>]*?)(?:/>|>(.*?)</style:style>)", xml, re.DOTALL
    ):
        body = style[2] or b""
        colour, fill = (_attribute(body, n)[1:].upper() for n in (b"fo:color", b"background-color"))
        marks = {
            "bold": _attribute(body, b"fo:font-weight") == "bold",
            "italic": _attribute(body, b"fo:font-style") == "italic",
            "underlined": _attribute(body, b"text-underline-style") not in ("", "none"),
            "struck": _attribute(body, b"text-line-through-style") not in ("", "none"),
            f"colour {colour}": len(colour) == 6 and colour not in _PLAIN_COLOURS,
            f"fill {fill}": len(fill) == 6 and fill not in _PLAIN_FILLS,
        }
        inherited = styles.get(_attribute(style[1], b"parent-style-name"), [])
        own = [mark for mark, is_set in marks.items() if is_set]
        styles[_attribute(style[1], b"style:name")] = own or inherited
    return {name: marks for name, marks in styles.items() if marks}


def of_ods(archive: ZipFile) -> dict[str, dict[str, Any]]:
    xml = archive.read("content.xml")
    named = archive.read("styles.xml") if "styles.xml" in archive.namelist() else b""
    styles = _ods_styles(named + xml[: xml.find(b"<office:body")])
    signs = [b"<office:annotation", b"rows-spanned", *(f'"{name}"'.encode() for name in styles)]
    telling = re.compile(b"|".join(map(re.escape, signs)))
    sheets: dict[str, dict[str, Any]] = {}
    found, line, of_columns = _empty(), 1, list[str]()
    for tag in re.finditer(rb"<table:table(-row|-column)?(\s[^<>]*)?>", xml):
        attributes = tag[2] or b""
        repeats = int(_attribute(attributes, b"-repeated") or 1) if b"-rep" in attributes else 1
        if tag[1] is None:
            found, line, of_columns = _empty(), 1, []
            sheets[_attribute(attributes, b"table:name")] = found
        elif tag[1] == b"-column":
            of_columns += [_attribute(attributes, b"default-cell-style-name")] * min(repeats, 2000)
        else:
            lines = range(line, line + min(repeats, 1000))
            hidden = {"collapse": ["hidden"], "filter": ["filtered"]}
            for at in lines if b"visibility" in attributes else ():
                _mark(found, hidden.get(_attribute(attributes, b"table:visibility"), []), at, -1)
            row = (
                b""
                if tag[0].endswith(b"/>")
                else xml[tag.end() : xml.find(b"</table:table-row>", tag.end())]
            )
            if line < _MOST_CELLS / 10 or telling.search(row):
                _ods_cells(row, lines, styles, of_columns, found)
            line += repeats
    return sheets


def _ods_cells(
    row: bytes,
    lines: range,
    styles: dict[str, list[str]],
    of_columns: list[str],
    found: dict[str, Any],
) -> None:
    column = 0
    for cell in re.split(rb"<table:(?:covered-)?table-cell", row)[1:]:
        tag = cell[: cell.find(b">")]
        repeats = int(_attribute(tag, b"columns-repeated") or 1)
        for at in range(column, column + min(repeats, 100)) if b"value-type" in tag else ():
            style = _attribute(tag, b"table:style-name") or "".join(of_columns[at : at + 1])
            for line in lines:
                _mark(found, styles.get(style, []), line, at)
        if (span := int(_attribute(tag, b"rows-spanned") or 1)) > 1:
            found["merged"].append((lines[0], column, lines[0] + span - 1, column))
        if note := re.search(
            rb"<office:annotation.*?(<text:p.*?)</office:annotation>", cell, re.DOTALL
        ):
            text = re.sub(rb"<[^<>]*>", b" ", note[1]).decode()
            found["comments"][lines[0], column] = " ".join(html.unescape(text).split())
        column += repeats


def of_xls(content: bytes) -> dict[str, dict[str, Any]]:
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())

    def colour(index: int) -> str | None:
        parts = book.colour_map.get(index)
        return "{:02X}{:02X}{:02X}".format(*parts) if parts else None

    styles = []
    for style in book.xf_list:
        font, back = book.font_list[style.font_index], style.background
        ink = colour(font.colour_index)
        fill = colour(back.pattern_colour_index) if back.fill_pattern == 1 else None
        marks = {
            "bold": font.weight > 400,
            "italic": font.italic,
            "underlined": font.underline_type,
            "struck": font.struck_out,
            f"colour {ink}": ink not in _PLAIN_COLOURS,
            f"fill {fill}": fill not in _PLAIN_FILLS,
        }
        shown = book.format_map.get(style.format_key)
        code = (shown and shown.format_str) or ""
        styles.append([mark for mark, is_set in marks.items() if is_set] + _format_marks(code))
    sheets = {}
    for sheet in book.sheets():
        found = sheets[sheet.name] = _empty()
        for row in range(sheet.nrows):
            if row in sheet.rowinfo_map and sheet.rowinfo_map[row].hidden:
                _mark(found, ["hidden"], row + 1, -1)
            for column in range(sheet.row_len(row)):
                _mark(found, styles[sheet.cell_xf_index(row, column)], row + 1, column)
        notes = sheet.cell_note_map.items()
        found["comments"] = {(row + 1, column): note.text for (row, column), note in notes}
    return sheets

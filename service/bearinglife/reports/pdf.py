"""Typesetting a report on A4."""

import io
import threading
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import date
from functools import partial
from typing import Any

from reportlab import platypus
from reportlab.lib import colors
from reportlab.lib.enums import TA_RIGHT
from reportlab.lib.pagesizes import A4
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.lib.utils import ImageReader
from reportlab.pdfgen.canvas import Canvas

from bearinglife import __version__
from bearinglife.reports.document import Block, Bullets, Document, Facts, Grid, Picture
from bearinglife.reports.fonts import BOLD, REGULAR, markup, register_fonts

_MARGIN = 20 * mm
# ReportLab's frame keeps 6 points free on each side.
_WIDTH = A4[0] - 2 * _MARGIN - 12
# A generous width for one letter of a table.
_LETTER = 7.5
_INK, _MUTED, _ACCENT, _LINE = map(colors.HexColor, ("#1b2733", "#566371", "#17497a", "#c9d1da"))
_BODY = ParagraphStyle("body", fontName=REGULAR, fontSize=9, leading=12.5, textColor=_INK)
_TEXT = ParagraphStyle("text", _BODY, spaceAfter=5)
_LEAD = ParagraphStyle("lead", _TEXT, fontSize=10, leading=14.5)
_BULLET = ParagraphStyle("bullet", _TEXT, leftIndent=10, spaceAfter=3, bulletFontName=REGULAR)
_CELL = ParagraphStyle("cell", _BODY, fontSize=8, leading=10.5)
_SMALL = ParagraphStyle("small", _CELL, textColor=_MUTED)
_STRONG = ParagraphStyle("strong", _BODY, fontName=BOLD, fontSize=11, leading=14)
_TITLE = ParagraphStyle("title", _STRONG, fontSize=16, leading=20, spaceAfter=6)
_HEADING = ParagraphStyle("heading", _STRONG, spaceBefore=12, spaceAfter=5, textColor=_ACCENT)
_TIGHT: list[Any] = [
    ("VALIGN", (0, 0), (-1, -1), "TOP"),
    ("TOPPADDING", (0, 0), (-1, -1), 2),
    ("BOTTOMPADDING", (0, 0), (-1, -1), 2),
    ("LEFTPADDING", (0, 0), (0, -1), 0),
    ("FONTNAME", (0, 0), (-1, -1), REGULAR),
]
_RULED: list[Any] = [*_TIGHT, ("LINEBELOW", (0, 0), (-1, -1), 0.25, _LINE)]
# ReportLab's fonts keep the state of the document that is being written.
_TYPESETTING = threading.Lock()


@dataclass(frozen=True)
class Cover:
    """Who reports to whom. `number` is None on a report that is not issued."""

    lab: str | None
    address: str | None
    logo: bytes | None
    number: str | None
    day: date
    customer: str | None
    prepared_by: str
    approved_by: str | None


def typeset(document: Document, cover: Cover) -> bytes:
    with _TYPESETTING:
        register_fonts()
        output = io.BytesIO()
        template = platypus.SimpleDocTemplate(
            output,
            pagesize=A4,
            leftMargin=_MARGIN,
            rightMargin=_MARGIN,
            topMargin=15 * mm,
            bottomMargin=20 * mm,
            title=f"{document.kind}: {document.title}",
            author=cover.lab or cover.prepared_by,
            creator=f"bearinglife {__version__}",
            initialFontName=REGULAR,
        )
        name = f"Report {cover.number}" if cover.number else "Draft, not issued"
        footer = f"{name} · {document.basis} · bearinglife {__version__}"
        template.build(list(_story(document, cover)), canvasmaker=partial(_NumberedPages, footer))
    return output.getvalue()


class _NumberedPages(Canvas):
    """Holds the pages back until their number is known, for "page 2 of 3"."""

    def __init__(self, footer: str, *arguments: Any, **options: Any) -> None:
        super().__init__(*arguments, **options)
        self.footer = footer
        self.held: list[dict[str, Any]] = []

    def showPage(self) -> None:
        self.held.append(dict(vars(self)))
        self._startPage()  # type: ignore[attr-defined]

    def save(self) -> None:
        for number, state in enumerate(self.held, start=1):
            vars(self).update(state)
            line = _paragraph(f"Page {number} of {len(self.held)} · {self.footer}", _SMALL)
            _, height = line.wrap(_WIDTH, 15 * mm)
            line.drawOn(self, _MARGIN + 6, 16 * mm - height)
            super().showPage()
        super().save()


def _story(document: Document, cover: Cover) -> Iterator[platypus.Flowable]:
    if cover.lab or cover.logo:
        yield from _letterhead(cover)
    yield _paragraph(document.kind, _SMALL)
    yield _paragraph(document.title, _TITLE)
    about = [
        ("Report number", cover.number or "Draft, not issued"),
        ("Date", cover.day.isoformat()),
        ("Customer", cover.customer),
        ("Data", document.basis),
    ]
    yield from _flowables(Facts(about))
    yield _paragraph("Conclusion", _HEADING)
    yield from (_paragraph(text, _LEAD) for text in document.conclusion)
    for section in document.sections:
        body = [flowable for block in section.blocks for flowable in _flowables(block)]
        if body:
            # A heading must not be left alone at the foot of a page.
            first = section.blocks[0]
            room = _picture(first).drawHeight if isinstance(first, Picture) else 0
            yield platypus.CondPageBreak(room + 30 * mm)
            yield _paragraph(section.title, _HEADING)
            yield from body
    yield _signatures(cover)


def _letterhead(cover: Cover) -> Iterator[platypus.Flowable]:
    lab = [_paragraph(cover.lab or "", _STRONG), _paragraph(cover.address or "", _SMALL)]
    logo = _image(cover.logo, 0.3 * _WIDTH, 18 * mm) if cover.logo else ""
    style: list[Any] = [
        *_TIGHT,
        ("ALIGN", (1, 0), (1, 0), "RIGHT"),
        ("BOTTOMPADDING", (0, 0), (-1, -1), 6),
        ("LINEBELOW", (0, 0), (-1, -1), 1.2, _ACCENT),
    ]
    yield platypus.Table([[lab, logo]], [0.65 * _WIDTH, 0.35 * _WIDTH], style=style, splitInRow=1)
    yield platypus.Spacer(0, 10)


def _signatures(cover: Cover) -> platypus.Flowable:
    people = (("Prepared by", cover.prepared_by), ("Approved by", cover.approved_by or ""))
    columns = [
        [
            [_paragraph(role, _SMALL), _paragraph(name, _BODY)],
            "",
            _paragraph("Date and signature", _SMALL),
        ]
        for role, name in people
    ]
    rows = [[left, "", right] for left, right in zip(*columns, strict=True)]
    lines = [("LINEABOVE", (column, 2), (column, 2), 0.5, _INK) for column in (0, 2)]
    style: list[Any] = [*_TIGHT, ("LEFTPADDING", (0, 0), (-1, -1), 0), *lines]
    widths = [0.45 * _WIDTH, 0.1 * _WIDTH, 0.45 * _WIDTH]
    heights: list[Any] = [None, 12 * mm, None]
    table = platypus.Table(rows, widths, heights, style=style)
    return platypus.KeepTogether([_paragraph("Signatures", _HEADING), table])


def _flowables(block: Block) -> Iterator[platypus.Flowable]:
    if isinstance(block, Facts):
        if rows := [
            [_paragraph(label, _SMALL), _paragraph(value, _CELL)]
            for label, value in block.pairs
            if value
        ]:
            widths = [0.36 * _WIDTH, 0.64 * _WIDTH]
            yield platypus.Table(rows, widths, style=_RULED, splitInRow=1, spaceAfter=6)
    elif isinstance(block, Grid):
        yield _table(block)
    elif isinstance(block, Picture):
        image = _picture(block)
        yield platypus.KeepTogether(
            [image, _paragraph(block.caption, _SMALL), platypus.Spacer(0, 8)]
        )
    elif isinstance(block, Bullets):
        for item in block.items:
            yield platypus.Paragraph(markup(item, REGULAR), _BULLET, bulletText="•")
    elif block:
        yield _paragraph(block, _TEXT)


def _table(grid: Grid) -> platypus.Table:
    def cells(texts: Any, style: ParagraphStyle) -> list[platypus.Paragraph]:
        right = ParagraphStyle("number", style, alignment=TA_RIGHT)
        return [
            _paragraph(text, right if place in grid.numbers else style)
            for place, text in enumerate(texts)
        ]

    # A column is as wide as its longest cell, up to a limit, and as its heading's longest word.
    letters = [
        4
        + max(
            *map(len, heading.split("\n" if "\n" in heading else " ")),
            *(min(len(row[place]), 36) for row in grid.rows),
            1,
        )
        for place, heading in enumerate(grid.headings)
    ]
    return platypus.Table(
        [cells(grid.headings, _SMALL), *(cells(row, _CELL) for row in grid.rows)],
        [count * min(_WIDTH / sum(letters), _LETTER) for count in letters],
        hAlign="LEFT",
        style=[*_RULED, ("VALIGN", (0, 0), (-1, 0), "BOTTOM")],
        repeatRows=1,
        splitInRow=1,
        spaceAfter=6,
    )


def _picture(picture: Picture) -> platypus.Image:
    image = _image(picture.content, picture.share * _WIDTH, 100 * mm)
    image.hAlign = "LEFT"
    return image


def _image(content: bytes, most_width: float, most_height: float) -> platypus.Image:
    width, height = ImageReader(io.BytesIO(content)).getSize()
    scale = min(most_width / width, most_height / height)
    return platypus.Image(io.BytesIO(content), width * scale, height * scale)


def _paragraph(text: str, style: ParagraphStyle) -> platypus.Paragraph:
    return platypus.Paragraph(markup(text, style.fontName), style)

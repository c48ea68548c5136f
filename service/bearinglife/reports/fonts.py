"""Users' text as ReportLab's markup, each letter in an embedded font that has it."""

from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any
from unicodedata import category, normalize
from xml.sax.saxutils import escape

import matplotlib
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from bearinglife.plots.canvas import JAPANESE_FONT

REGULAR, BOLD, _JAPANESE = "DejaVuSans", "DejaVuSans-Bold", "IPAexGothic"


@cache
def register_fonts() -> dict[str, set[int]]:
    """Returns the code points that each font has."""
    folder = Path(matplotlib.get_data_path()) / "fonts" / "ttf"
    files = {name: folder / f"{name}.ttf" for name in (REGULAR, BOLD)} | {_JAPANESE: JAPANESE_FONT}
    covered = {}
    for name, file in files.items():
        font: Any = TTFont(name, str(file))
        pdfmetrics.registerFont(font)
        covered[name] = set(font.face.charToGlyph)
    return covered


def markup(text: str, font: str) -> str:
    lines = normalize("NFC", text).splitlines()
    return "<br/>".join(_line(line, font) for line in lines)


def _line(line: str, font: str) -> str:
    covered = register_fonts()

    def font_of(letter: str) -> str | None:
        return next((name for name in (font, _JAPANESE) if ord(letter) in covered[name]), None)

    printable = (" " if category(letter) == "Cc" else letter for letter in line)
    runs = []
    for name, letters in groupby(printable, font_of):
        if name is None:
            # By its number, so that a name is never cut short or changed unseen.
            runs.append("".join(f"[U+{ord(letter):04X}]" for letter in letters))
        else:
            runs.append(f'<font name="{name}">{escape("".join(letters))}</font>')
    return "".join(runs)

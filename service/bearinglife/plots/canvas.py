"""What all figures share: the style, axes of life, legends, and rendering to bytes."""

import io
import math
import re
import threading
import warnings
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib.metadata import distribution
from pathlib import Path
from typing import Any, TypeAlias

import matplotlib.style
from matplotlib import font_manager
from matplotlib.axis import Axis
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator, FuncFormatter, MaxNLocator, NullFormatter

from bearinglife.wording import UNIT_SYMBOLS, significant

Style: TypeAlias = dict[str, Any]

MEDIA_TYPES = {"svg": "image/svg+xml", "png": "image/png"}

# Found without importing its package, which would change Matplotlib's settings.
JAPANESE_FONT = Path(
    str(distribution("matplotlib-fontja").locate_file("matplotlib_fontja/fonts/ipaexg.ttf"))
)
# It has one weight, which then serves for titles too.
font_manager.fontManager.ttflist += [
    font_manager.FontEntry(
        fname=str(JAPANESE_FONT), name="IPAexGothic", weight=weight, size="scalable"
    )
    for weight in (400, 700)
]

INK, MUTED, ACCENT, BAND = "#1b2733", "#5b6875", "#17497a", "#d6e4f2"
# Okabe and Ito's colours, less the yellow. Shapes and dashes tell series apart in print.
_COLOURS = ("#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000000")
_MARKERS = ("o", "s", "D", "^", "v", "P", "X", "*")
_DASHES = ("-", "--", "-.", ":")
_STYLE = {
    "text.parse_math": False,
    "svg.fonttype": "none",
    # With a fixed salt, the same figure is the same file.
    "svg.hashsalt": "bearinglife",
    "font.size": 9,
    "font.family": ["sans-serif", "IPAexGothic"],
    "font.sans-serif": ["DejaVu Sans", "Segoe UI", "Helvetica", "Arial"],
    "text.color": INK,
    "axes.labelcolor": INK,
    "axes.edgecolor": "#9aa5b1",
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.titlelocation": "left",
    "axes.titlesize": 10,
    "axes.titleweight": "bold",
    "grid.color": "#e3e7ec",
    "xtick.color": MUTED,
    "ytick.color": MUTED,
    "figure.constrained_layout.h_pad": 0.07,
    "figure.constrained_layout.w_pad": 0.07,
    "legend.frameon": False,
    "legend.fontsize": 8.5,
    "lines.markersize": 5.5,
}
# Matplotlib's settings and font caches belong to the process.
_DRAWING = threading.Lock()
_NOT_IN_XML = re.compile("[\x00-\x09\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]")
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_LONGEST_NAME = 32


@dataclass(frozen=True)
class Plot:
    """A figure that is still to be drawn. Its size is in inches."""

    draw: Callable[[Figure], None]
    width: float = 6.4
    height: float = 4.8

    def render(self, file_format: str) -> bytes:
        """As `svg` or `png`. Any thread may call it."""
        output = io.BytesIO()
        with _DRAWING, matplotlib.style.context(["default", _STYLE]), warnings.catch_warnings():
            # An SVG leaves such letters to the viewer's fonts; a PNG shows a box.
            warnings.filterwarnings("ignore", "Glyph .* missing from")
            figure = Figure((self.width, self.height), layout="constrained")
            self.draw(figure)
            for text in figure.findobj(Text):
                text.set_text(_NOT_IN_XML.sub(" ", text.get_text()))
            metadata = {"Date": None, "Creator": None} if file_format == "svg" else {}
            figure.savefig(output, format=file_format, dpi=200, metadata=metadata)
        return output.getvalue()


def series(number: int, **changes: Any) -> Style:
    """The colour and marker of one of several models or campaigns."""
    colour, marker = _COLOURS[number % len(_COLOURS)], _MARKERS[number % len(_MARKERS)]
    return {"color": colour, "marker": marker, **changes}


def dashes(number: int) -> str:
    return _DASHES[number % len(_DASHES)]


def shortened(name: str, longest: int = _LONGEST_NAME) -> str:
    """Cut in the middle, since keys often differ only at their ends."""
    half = longest // 2
    return name if len(name) <= longest else f"{name[: half - 1]}…{name[-half:]}"


def with_unit(quantity: str, life_unit: str | None) -> str:
    return f"{quantity} ({UNIT_SYMBOLS[life_unit]})" if life_unit else quantity


def life_text(life: float, life_unit: str | None) -> str:
    return f"{significant(life, 3)} {UNIT_SYMBOLS.get(life_unit or '', '')}".rstrip()


def legend_height(entries: int) -> float:
    """What `legend_below` takes in two columns, in inches."""
    return 0.19 * math.ceil(entries / 2)


def legend_below(figure: Figure) -> None:
    handles, labels = figure.axes[0].get_legend_handles_labels()
    columns = 4 if figure.get_figwidth() > 8 else 2
    figure.legend(handles, labels, loc="outside lower center", ncols=columns)


def log_limits(values: Iterable[float | None], margin: float = 0.05) -> tuple[float, float]:
    """Limits around the positive values, at least a factor of 2 apart."""
    logs = [min(max(math.log10(value), -100), 100) for value in values if value] or [0.0]
    low, high = min(logs), max(logs)
    room = max(margin * (high - low), (0.3 - (high - low)) / 2, 0.02)
    return 10 ** (low - room), 10 ** (high + room)


def log_ticks(axis: Axis, limits: tuple[float, float], most: int = 8) -> None:
    """Plain numbers on a logarithmic axis, as many as have room."""
    low, high = limits
    decades = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)

    def inside(digits: Iterable[int], step: int = 1) -> list[float]:
        ticks = (float(f"{d}e{power}") for d in digits for power in decades if power % step == 0)
        return sorted(tick for tick in ticks if low <= tick <= high)

    span = math.log10(high / low)
    if span < 0.8:
        steps = MaxNLocator(most - 3, steps=[1, 2, 5, 10]).tick_values(low, high)
        major = [float(tick) for tick in steps if low <= tick <= high]
    elif 6 * span <= most:
        major = inside((1, 2, 3, 5, 7))
    elif 3 * span <= most:
        major = inside((1, 2, 5))
    else:
        major = inside((1,), math.ceil(span / most))
    as_powers = high > 2e6 or low < 1e-4
    axis.set_major_locator(FixedLocator(major))
    axis.set_major_formatter(FuncFormatter(lambda tick, _: _tick_text(tick, as_powers)))
    axis.set_minor_locator(FixedLocator(inside(range(1, 10)) if span <= most * 0.7 else []))
    axis.set_minor_formatter(NullFormatter())
    axis.grid(True, which="minor", color="#f1f3f6")


def _tick_text(tick: float, as_power: bool) -> str:
    if not as_power:
        return f"{tick:,.10g}"
    digits, power = f"{tick:.2e}".split("e")
    factor = "" if float(digits) == 1 else f"{float(digits):g}·"
    return f"{factor}10{str(int(power)).translate(_SUPERSCRIPTS)}"

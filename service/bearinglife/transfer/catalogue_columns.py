"""What each column of a catalogue table holds, and in which unit."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, replace

from bearinglife.bearings.schemas.bearing import CATALOGUE_CONDITIONS
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.errors import Problem
from bearinglife.files.findings import Findings
from bearinglife.files.layout.headers import recognise
from bearinglife.schemas.common import refusal
from bearinglife.schemas.fields import about
from bearinglife.schemas.units import FORCE, LENGTH, Quantity, Unit

ATTRIBUTE, IGNORED = "attribute", "ignore"
NAMING = ("key", "designation")
_FIELDS = (*NAMING, "bearing_type", "manufacturer", "notes", *CATALOGUE_CONDITIONS)
# Catalogues tell these apart by case alone.
_SYMBOLS = {
    "d": "bore_mm",
    "D": "outside_diameter_mm",
    "e": "load_factor_e",
    "X": "load_factor_x",
    "Y": "load_factor_y",
    "Z": "rolling_elements",
    "i": "rows",
}
_WORDS = {
    word: field
    for field, words in {
        "key": "key",
        "designation": "designation bearing bearingno bearingnumber lager",
        "bearing_type": "type",
        "manufacturer": "manufacturer maker brand hersteller",
        "notes": "notes note",
        "dynamic_load_rating_n": "c cr ca dynamic",
        "static_load_rating_n": "c0 c0r c0a co cor static",
        "fatigue_load_limit_n": "cu cur pu",
        "element_diameter_mm": "dw dwe",
        "roller_length_mm": "lwe",
        "load_factor_y1": "y1",
        "load_factor_y": "y2",
    }.items()
    for word in words.split()
}
_NAME_AND_UNIT = re.compile(
    r"(.*?)(?:\s*[(\[]([^()\[\]]*)[)\]]|[\s,/]+(?:in )?(k?N|lbf|mm))?", re.S
)


@dataclass(frozen=True)
class CatalogueColumn:
    """`field` is that of a bearing or a condition, or else ATTRIBUTE or IGNORED."""

    index: int
    header: str
    field: str
    unit_text: str = ""

    @property
    def quantity(self) -> Quantity | None:
        declared = Conditions.model_fields.get(self.field)
        return about(declared).quantity if declared else None

    @property
    def unit(self) -> Unit | None:
        """None if the field has no unit, or if the header leaves it open."""
        if (quantity := self.quantity) is None:
            return None
        if not self.unit_text and (quantity is not FORCE or self.header == self.field):
            return quantity.stored
        return quantity.unit(self.unit_text)


def columns_of(headers: Sequence[str], by_hand: Sequence[str]) -> list[CatalogueColumn]:
    columns = [_recognised(index, header) for index, header in enumerate(headers)]
    # Y1 and Y2 are the factors up to e and above it. Alone, makers use either for the latter.
    names = [_split(header)[0].lower() for header in headers]
    if "y1" not in names or not {"y", "y2"} & set(names):
        columns = [
            replace(column, field=ATTRIBUTE) if name in ("y1", "y2") else column
            for name, column in zip(names, columns, strict=True)
        ]
    for entry in by_hand:
        named, _, target = (part.strip() for part in entry.rpartition("="))
        field, unit = _split(target)
        if field not in (*_FIELDS, ATTRIBUTE, IGNORED):
            raise refusal([Problem(f"'{target[:80]}' is no field of a bearing", "columns")])
        columns = [
            replace(column, field=field, unit_text=unit or column.unit_text)
            if named in (column.header, f"#{column.index + 1}")
            else column
            for column in columns
        ]
    return columns


def ask_about(columns: Sequence[CatalogueColumn], findings: Findings) -> None:
    """Raise a question for each unit that is open, and each field that two columns claim."""
    headers = [column.header for column in columns]
    claimed: dict[str, CatalogueColumn] = {}

    def name_of(column: CatalogueColumn) -> str:
        return column.header if headers.count(column.header) == 1 else f"#{column.index + 1}"

    for column in columns:
        if column.field in (ATTRIBUTE, IGNORED):
            continue
        if (first := claimed.setdefault(column.field, column)) is not column:
            findings.ask(
                "columns",
                f"Which of '{first.header}' and '{column.header}' is not {column.field}?",
                [f"{name_of(either)}={ATTRIBUTE}" for either in (column, first)],
            )
        elif column.quantity and not column.unit:
            ways = [f"{column.field} ({unit.symbol})" for unit in column.quantity.units]
            findings.ask(
                "columns",
                f"The unit of '{column.header}' is not {'known' if column.unit_text else 'given'}.",
                [f"{name_of(column)}={way}" for way in (*ways, ATTRIBUTE)],
            )


def is_unit(text: str) -> bool:
    return any(quantity.unit(text) for quantity in (FORCE, LENGTH))


def _recognised(index: int, header: str) -> CatalogueColumn:
    name, unit = _split(header)
    field = _SYMBOLS.get(name) or _WORDS.get(re.sub(r"\W", "", name).lower())
    if field is None:
        meaning = recognise(header)
        field, unit = meaning.field, meaning.unit or ""
    column = CatalogueColumn(index, header, field if field in _FIELDS else ATTRIBUTE, unit)
    # For a tapered roller bearing, C in mm is the width of the outer ring.
    if column.quantity is FORCE and LENGTH.unit(unit):
        return replace(column, field=ATTRIBUTE)
    return column if header else replace(column, field=IGNORED)


def _split(header: str) -> tuple[str, str]:
    """The name and the unit, with subscripts as plain digits."""
    parts = _NAME_AND_UNIT.fullmatch(unicodedata.normalize("NFKC", header[:200]))
    return (parts[1], (parts[2] or parts[3] or "").strip()) if parts else (header, "")

"""What the titles, captions and notes of a table say about its campaigns."""

import contextlib
import re
from collections import Counter
from decimal import Decimal
from typing import Any

from bearinglife.files.cells import (
    NEVER_CALCULATED,
    UNCALCULATED,
    Cell,
    is_missing,
    plain,
    read_text,
    shown,
    texts_of,
)
from bearinglife.files.findings import Findings
from bearinglife.files.layout.captions import STATISTIC, Caption, captions_of
from bearinglife.files.layout.columns import Column, apply_mapping
from bearinglife.files.layout.drafts import Stated
from bearinglife.files.layout.headers import ATTRIBUTE, Meaning
from bearinglife.files.layout.table import Table
from bearinglife.files.layout.unit_counts import (
    UNITS,
    number_of_others,
    number_tested,
    units_at_a_life,
)
from bearinglife.files.schemas import DateOrder, DecimalMark, ReadOptions
from bearinglife.files.values.dates import date_evidence
from bearinglife.files.values.decimals import ask_for_decimal
from bearinglife.files.values.fields import CONDITION_FIELDS, DETAIL_FIELDS, KINDS, accepts
from bearinglife.files.values.life_units import LifeScale, factor_within, life_scale, normalised
from bearinglife.files.values.lives import typed_life
from bearinglife.files.values.numerals import NUMERAL, decimal_evidence, scaled, split_measure
from bearinglife.files.values.outcomes import status_of
from bearinglife.files.values.readers import cell_reader
from bearinglife.files.values.statuses import legend_in
from bearinglife.files.values.units import LifeUnits
from bearinglife.files.values.vocabulary import bearing_type_of, is_designation
from bearinglife.schemas.units import FORCE, SPEED

_UNFAILED = (
    r"suspen[dsu]|censor|run.?out|surviv|unfailed|(?:did )?not fail|still running|without failure"
    r"|stopped|removed|intact|durchläufer|zensiert|ohne (?:ausfall|schaden)|sospes|censur"
)
_COUNT_LABEL = re.compile(
    rf"\b({UNITS}|tested|anzahl|nombre|número|stichprobe\w*)\b|[個个]数|数量", re.I
)
_GROUP_LABEL = re.compile(r"group|grupp|grupo|\bsets?\b|\bsatz|\bheads?\b", re.IGNORECASE)
_N_TESTED = re.compile(
    rf"(?<![\w.,-])(\d{{1,3}}) (?:({UNITS})\b(?! ?(per|pro|je|par|por|each|in each|/))|tested\b)",
    re.IGNORECASE,
)
_N_UNFAILED = re.compile(
    r"(?<![\w.,-])(\d{1,6}) (?!(?:h|hrs?|hours|std|stunden|heures|horas|ore|min\w*|m?revs?"
    rf"|revolutions|cycles|million|mio|rpm)\b)(?:[^\W\d]+ ){{0,3}}?(?:{_UNFAILED})",
    re.IGNORECASE,
)
_STOPPED_AT = re.compile(
    rf"(?:(?:{_UNFAILED}|ended|terminated|abgebrochen|beendet|arrêté)\w*\W+"
    r"(?:at|after|bei|nach|à|après|a|tras|dopo)|ran (?:on )?(?:to|until)|liefen bis)"
    rf" ({NUMERAL.pattern}(?: ?[^\W\d]+)?)",
    re.IGNORECASE,
)
_GROUP_SIZE = re.compile(
    rf"(?:groups?|sets?|gruppen|groupes|grupos|gruppi) (?:of|zu|à|mit|von|de|di|da) (?:je )?(\d+)"
    rf"|(\d+) (?:(?:{UNITS}) )?(?:per|pro|je|par|por|in each|/) ?(?:group|grupp|grupo|set)",
    re.IGNORECASE,
)
_SCALE_SAID = re.compile(
    r"\b(?:li[fv]es?|lifetimes?|times?|values|results|lebensdauern?|laufzeiten|werte|angaben"
    r"|durées?|valeurs|vidas?|valores|valori)\b.{0,20}?\b(?:in|en|em) (.+?)\W*$",
    re.IGNORECASE,
)
_QUOTED = 20
_COVER = 10**9


class Surroundings:
    """`columns` stand for the labelled captions, so that options can map those like columns."""

    def __init__(
        self, table: Table, mapping: dict[str, Meaning], options: ReadOptions, findings: Findings
    ) -> None:
        self.table, self.options, self.findings = table, options, findings
        # The lines of a cover sheet are told from the table's own by their sign.
        cover = table.cover.surroundings if table.cover else []
        rows = [*table.surroundings, *((line - _COVER, row) for line, row in cover)]
        self.texts = [(line, " ".join(texts_of(row))[:1000]) for line, row in rows]
        self.legend = {code: s for _, text in self.texts for code, s in legend_in(text).items()}
        self.captions = captions_of(rows)
        self._labelled = [
            (_column_for(caption, table), caption)
            for caption in self.captions
            if caption.label and not is_missing(caption.value)
        ]
        own = {column.field for column, caption in self._labelled if caption.line > 0} - {ATTRIBUTE}
        self._labelled = [
            (c, cap) for c, cap in self._labelled if cap.line > 0 or c.field not in own
        ]
        self.columns = [column for column, _ in self._labelled]
        if any(column.field in ("radial_load_n", "axial_load_n") for column in self.columns):
            for column in self.columns:
                column.field = ATTRIBUTE if column.weak else column.field
        apply_mapping(self.columns, mapping)
        for column, caption in self._labelled:
            if caption.value == UNCALCULATED and column.field in (
                "tested",
                "group_size",
                "stopped_at",
            ):
                findings.refuse_first(NEVER_CALCULATED, column.label, caption.line, table.sheet)
            if caption.value == UNCALCULATED:
                column.field = None

    def place(self, line: int) -> str:
        cover = self.table.cover
        return cover.place(line + _COVER) if cover and line < 0 else self.table.place(line)

    def life_scale(self) -> LifeScale | None:
        """From `Unit: h`, or `Lives in thousands of cycles`."""
        said = [caption.text for column, caption in self._labelled if column.field == "life_unit"]
        said += [found[1] for _, text in self.texts if (found := _SCALE_SAID.search(text))]
        return next((scale for scale in map(life_scale, said) if scale and scale.unit), None)

    def factor(self) -> tuple[int, str] | None:
        """A factor that a title or note speaks of, and that text's place."""
        read = {caption.line for c, caption in self._labelled if c.field in CONDITION_FIELDS}
        for line, text in self.texts:
            if line not in read and not STATISTIC.match(text) and (factor := factor_within(text)):
                return factor, f"{shown(text, 80)} on {self.place(line)}"
        for place, text in self.table.remarks:
            if _SCALE_SAID.search(text) and (factor := factor_within(text)):
                return factor, f"{shown(text, 80)} on {place}"
        return None

    def group_size(self) -> int | None:
        sizes = self._whole_numbers("group_size")
        for _, text in self.texts:
            sizes += [(0, int(found[1] or found[2])) for found in _GROUP_SIZE.finditer(text)]
        return sizes[0][1] if len({size for _, size in sizes}) == 1 else None

    def stated(self, units: LifeUnits, decimal: DecimalMark | None) -> Stated | None:
        """The numbers of units, and the life at which the test ended, if any text gives them."""
        found = {name: self._whole_numbers(name) for name in ("tested", "failures", "suspensions")}
        stops = [(c.line, c.text) for column, c in self._labelled if column.field == "stopped_at"]
        for line, text in self.texts:
            unfailed = _N_UNFAILED.search(_STOPPED_AT.sub(lambda m: m[0].replace(m[1], ""), text))
            tested = _N_TESTED.search(text)
            if unfailed:
                found["suspensions"].append((line, int(unfailed[1])))
            if others := number_of_others(text):
                found["suspensions"].append((line, others))
            if of_all := number_tested(text):
                found["tested"].append((line, of_all))
            if repeated := units_at_a_life(text):
                found["suspensions"].append((line, repeated[0]))
                stops.append((line, repeated[1]))
            if tested and int(tested[1]) not in (others, unfailed and int(unfailed[1])):
                found["tested"].append((line, int(tested[1])))
            stops += [(line, stop[1]) for stop in _STOPPED_AT.finditer(text)]
        lines = [line for name in ("tested", "suspensions") for line, _ in found[name]]
        if not lines and not stops:
            return None
        tested_, failures, unfailed_ = (
            max((number for _, number in pairs), default=None) for pairs in found.values()
        )
        lives = (_life(text, units, decimal) for _, text in stops)
        place = self.place((lines or [stops[0][0]])[0])
        return Stated(place, tested_, failures, unfailed_, next(filter(None, lives), None))

    def _whole_numbers(self, field: str) -> list[tuple[int, int]]:
        return [
            (caption.line, int(number[1]))
            for column, caption in self._labelled
            if column.field == field and (number := re.fullmatch(r"(\d{1,9})( \D+)?", caption.text))
        ]

    def details(
        self, taken: set[str | None], decimal: DecimalMark | None
    ) -> tuple[dict[str, Any], dict[str, Column]]:
        """Values by target, and the caption of each. What is no field's value is an attribute."""
        details: dict[str, Any] = {}
        labels: dict[str, Column] = {}
        kinds = Counter(field for field, _ in {(c.field, cap.text) for c, cap in self._labelled})
        for column, caption in self._labelled:
            field = column.field or ""
            if not field or field == "life_unit" or field == "group_size":
                continue
            if field in (*CONDITION_FIELDS, *DETAIL_FIELDS) and field not in taken:
                try:
                    if kinds[field] > 1:
                        raise ValueError("another caption gives a different value")
                    details[field], labels[field] = self._value(column, caption, decimal), column
                    if field == "designation" and "bearing_type" not in taken:
                        _add_type_within(caption.text, details)
                    continue
                except ValueError as error:
                    self.findings.note(
                        f"The caption {shown(column.label)} on {self.place(caption.line)} is "
                        f"kept as an attribute, not as {field}: {error}."
                    )
            target = f"attributes[{column.label[:200]}]"
            text = f"{read_text(caption.value) or ''} {caption.unit or ''}".strip()
            known = details.get(target)
            details[target] = text if known in (None, text) else f"{known}; {text}"
        if labels:
            taken_from = "; ".join(f"{shown(c.label)} as {field}" for field, c in labels.items())
            self.findings.note(f"Captions read: {taken_from}.")
        return details, labels

    def _value(self, column: Column, caption: Caption, decimal: DecimalMark | None) -> Any:
        cell = caption.text if caption.unit else caption.value
        if KINDS.get(column.field or "") == "number":
            decimal = self._decimal_of(cell, column, caption, decimal)
        read = cell_reader(
            column, lambda: [cell], decimal or "point", lambda: self._order(cell), self.findings
        )
        return read(cell)

    def _order(self, cell: Cell) -> DateOrder:
        orders, doubtful = date_evidence([cell])
        if doubtful is not None and len(orders) > 1 and not self.options.date_order:
            raise ValueError("the order of day and month is not clear")
        return self.options.date_order or orders[0]

    def _decimal_of(
        self, cell: Cell, column: Column, caption: Caption, decimal: DecimalMark | None
    ) -> DecimalMark | None:
        proven, doubtful = decimal_evidence([cell])
        if proven or not doubtful:
            return proven
        unit = (split_measure(cell) or ("", column.unit or ""))[1]
        # Nobody gives a load to the millinewton, or a speed to a thousandth of an rpm.
        if not self.options.decimal and (unit == "N" or SPEED.unit(unit) is SPEED.stored):
            return "point" if "," in doubtful[0] else "comma"
        decimal = decimal or decimal_evidence(found.value for _, found in self._labelled)[0]
        if decimal is None:
            ask_for_decimal(doubtful[0], self.place(caption.line), self.findings)
        return decimal

    def _kept_lines(self) -> set[int]:
        """Those that hold a caption, or the labels above a row of values."""
        silent = {line for line, text in self.texts if text} - {c.line for c in self.captions}
        return silent | {caption.line for column, caption in self._labelled if column.field}

    def list_unread(self) -> None:
        """Quote the lines of which nothing was kept."""
        kept = self._kept_lines()
        unread = [(line, text) for line, text in self.texts if line not in kept]
        for line, text in unread[:_QUOTED]:
            if any(map(str.isalnum, text)):
                place = self.place(line)
                self.findings.drop(f"The text on {place} was not kept: {shown(text, 120)}.")


def _column_for(caption: Caption, table: Table) -> Column:
    label = caption.label or ""
    column = Column.headed(-1, label, label, table.sheet)
    column.field, column.weak = _field_of(column, caption), column.field == "load"
    return column


def _field_of(column: Column, caption: Caption) -> str | None:
    field, text = column.field, caption.text
    unit = (split_measure(text) or ("", column.unit or ""))[1]
    is_whole = bool(re.fullmatch(r"\d{1,3}", text)) and not column.unit
    if STATISTIC.match(column.label) and not (is_whole and _COUNT_LABEL.search(column.label)):
        return None
    if status_of(caption.value) and (field is None or len(column.label) < 4):
        return None
    if (field in ("some_bearing", "bearing_type") or column.name == "type") and bearing_type_of(
        text
    ):
        return "bearing_type"
    if field == "some_bearing" or (field in ("specimen", "bearing_type") and is_designation(text)):
        return "tested" if re.fullmatch(r"\d\d?", text) else "designation"
    if field == "unit" or column.name == "units":
        return "life_unit" if life_scale(text) else "tested" if is_whole else ATTRIBUTE
    if field in ("c", "load") and (FORCE.unit(unit) or not unit):
        return "dynamic_load_rating_n" if field == "c" else "equivalent_load_n"
    if field == "number" and SPEED.unit(unit):
        return "speed_rpm"
    if field == "steel" and not accepts("steel", text):
        return "material"
    if field in ("life", "end") and column.name.startswith("test"):
        return "stopped_at"
    if field in ("suspension_count", "suspensions"):
        return "suspensions"
    if is_whole and (field == "count" or column.name in ("n", "bearings", "numberofunits")):
        return "tested"
    if is_whole and field is None and _COUNT_LABEL.search(column.label):
        if re.search(_UNFAILED, column.label, re.IGNORECASE):
            return "suspensions"
        if "fail" in column.name or "ausge" in column.name:
            return "failures"
        return "group_size" if _GROUP_LABEL.search(column.label) else "tested"
    is_ours = field in (*CONDITION_FIELDS, *DETAIL_FIELDS, "tested", "failures", "stopped_at")
    return field if is_ours and column.name != "name" else ATTRIBUTE


def _add_type_within(designation: str, details: dict[str, Any]) -> None:
    """`6205, deep groove ball` gives the type too."""
    words = " ".join(word for word in designation.split() if not any(map(str.isdecimal, word)))
    if found := bearing_type_of(words):
        details.setdefault("bearing_type", found)


def _life(text: str, units: LifeUnits, decimal: DecimalMark | None) -> float | None:
    proven, doubtful = decimal_evidence([text])
    # A test is stopped at 1,500 h, and never at 1.500 h.
    grouped: DecimalMark = "comma" if doubtful and "." in doubtful[0] else "point"
    for written in (text, normalised(text).rsplit(" ", 1)[0]):
        with contextlib.suppress(ValueError):
            if life := typed_life(plain(written), proven or decimal or grouped):
                scale = life.scale or units.shared
                factor = scale.in_unit(units.unit) if units.unit else Decimal(1)
                own = Decimal(1) if life.scale else units.factor
                return (factor and scaled(life.number, factor * own)) or None
    return None

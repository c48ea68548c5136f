"""Giving each campaign the details, conditions and attributes that its rows hold."""

from collections.abc import Mapping
from typing import Any

from bearinglife.errors import Phrase
from bearinglife.files.cells import read_text, shown
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.drafts import Draft, Stated
from bearinglife.files.layout.gathering import Gatherer
from bearinglife.files.layout.headers import ATTRIBUTE
from bearinglife.files.values.conversion import is_essential
from bearinglife.files.values.fields import CONDITION_FIELDS, DETAIL_FIELDS, UNIT_ATTRIBUTES

_CAMPAIGN_FIELDS = {*DETAIL_FIELDS, *CONDITION_FIELDS, "predicted_l10"}
_SPLITTING_FIELDS = {
    *CONDITION_FIELDS,
    "material",
    "bearing_type",
    "name",
    "tested_on",
    "lubricant",
}
# Measured temperatures or clearances differ by less than this share; set levels by more.
_SCATTER = 0.15


class DetailGatherer:
    """What is the same on all rows of a campaign describes it; the rest describes its units."""

    def __init__(self, gatherer: Gatherer, has_units: bool) -> None:
        self.columns, self.values, self.table = gatherer.columns, gatherer.values, gatherer.table
        self.findings, self.has_units = gatherer.findings, has_units
        self.draft_of_row, self.campaigns = gatherer.draft_of_row, list(gatherer.rows_of.values())

    def add(self, life_unit: str | None) -> None:
        """`life_unit` is that of the headers or cells."""
        found = self.values.by_target
        for rows in self.campaigns if life_unit else ():
            self._set(rows[0], "life_unit", life_unit)
        for column in self.columns:
            if column.field == ATTRIBUTE:
                self._add_attribute(column, self.campaigns)
            elif column.field == UNIT_ATTRIBUTES and column.part is not None:
                self._add_to_units(column.part, dict(enumerate(found[column.target or ""])))
            elif column.field in _CAMPAIGN_FIELDS and column.target != "predicted_l10":
                self._add_column(column, found[column.target or ""])
        self._add_predictions()
        if "tested" in found and "l10" not in found:
            self._add_number_tested(found["tested"])

    def add_captions(self, details: Mapping[str, Any], sources: Mapping[str, Column]) -> None:
        """A column outranks a caption."""
        for rows in self.campaigns if details else ():
            draft = self.draft_of_row[rows[0]]
            for target, value in details.items():
                if target not in draft.details:
                    draft.details[target] = value
                    _note_source(draft, target, sources.get(target))
                elif draft.details[target] != value and target in sources:
                    self.findings.drop(
                        f"The caption {shown(sources[target].label)} was not used for {draft.key}, "
                        "which has a value of its own."
                    )

    def _add_predictions(self) -> None:
        found = self.values.by_target
        pairs = zip(found.get("model", ()), found.get("predicted_l10", ()), strict=False)
        for row, (model, l10) in enumerate(pairs):
            if model is not None and l10 is not None:
                self._set(row, f"predicted_l10[{model}]", l10)
            elif (model, l10) != (None, None) and row not in self.values.unused_rows:
                field = "model" if model is None else "predicted_l10"
                self.values.refuse(row, "a prediction needs a model and an L10", field)

    def _add_number_tested(self, numbers: list[int | None]) -> None:
        for rows in self.campaigns:
            if row_and_number := next(((r, numbers[r]) for r in rows if numbers[r]), None):
                row, number = row_and_number
                place = self.table.place(self.table.lines[row])
                self.draft_of_row[row].stated = Stated(place, tested=number)

    def _add_attribute(self, column: Column, campaigns: list[list[int]]) -> None:
        name, cells = column.header or column.label, self.table.cells(column.index)
        if self.table.headers.count(column.header) > 1:
            name = f"{name} {column.index + 1}"
        for rows in campaigns:
            texts = {read_text(cell) for cell in {cells[row] for row in rows}}
            if len(texts) > 1 and self.has_units:
                self._add_to_units(name, {row: read_text(cells[row]) for row in rows})
            elif text := "; ".join(sorted(filter(None, texts))):
                self.draft_of_row[rows[0]].details.setdefault(f"attributes[{name}]", text)

    def _add_to_units(self, name: str, texts: Mapping[int, str | None]) -> None:
        attributes = self.values.column(UNIT_ATTRIBUTES)
        for row, text in texts.items():
            if text is not None:
                attributes[row] = {**(attributes[row] or {}), name: text}

    def _add_column(self, column: Column, values: list[Any]) -> None:
        target = column.target or ""
        can_split = column.field in _SPLITTING_FIELDS
        advice = Phrase("; to make several campaigns, set {split_by} to {}", shown(column.label))
        of_units = []
        for rows in self.campaigns:
            given = [row for row in rows if values[row] is not None]
            if not given:
                continue
            first = values[given[0]]
            differing = [row for row in given if values[row] != first]
            if differing and self._describes_units(column, [values[row] for row in given]):
                of_units.append(rows)
            elif differing and can_split and "campaign" not in self.values.by_target:
                self._ask_to_split(column, differing[0])
                return
            else:
                for row in (given[0], *differing):
                    self._set(row, target, values[row], advice if can_split else "")
                source = None if self.table.is_export else column
                _note_source(self.draft_of_row[rows[0]], target, source)
        if of_units:
            self._add_attribute(column, of_units)
        if len(of_units) == len(self.campaigns):
            column.field = ATTRIBUTE

    def _describes_units(self, column: Column, values: list[Any]) -> bool:
        """Rigs or measured temperatures do; loads, or two levels of temperature, do not."""
        is_strict = is_essential(column.field) or column.part or column.field in ("notes", "name")
        if is_strict or not self.has_units or self.table.is_export:
            return False
        if column.field not in _SPLITTING_FIELDS or "campaign" in self.values.by_target:
            return True
        levels = set(map(str, values))
        if isinstance(values[0], float) and max(values) - min(values) < _SCATTER * max(values):
            return True
        return 2 * len(levels) > len(values)

    def _ask_to_split(self, column: Column, row: int) -> None:
        doubt = Phrase(
            "A campaign has one {}, but {} changes on line {}. Keep the column on each unit with "
            "'{}=attribute' in {columns}, or make a campaign for each value.",
            column.target,
            shown(column.label),
            self.table.lines[row],
            column.label,
        )
        self.findings.ask("split_by", doubt, [column.label])

    def _set(self, row: int, target: str, value: Any, advice: str = "") -> None:
        draft = self.draft_of_row[row]
        known = draft.details.setdefault(target, value)
        if known != value:
            fault = Phrase(
                "{} differs from {}, which the campaign {} already has{}",
                shown(str(value)),
                shown(str(known)),
                draft.key,
                advice,
            )
            self.values.refuse(row, fault, target)


def _note_source(draft: Draft, target: str, source: Column | None) -> None:
    if source is not None and target in CONDITION_FIELDS:
        draft.sources = {**(draft.sources or {}), target: source}

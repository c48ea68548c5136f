"""Settles the columns that name or describe units, once those of the lives are known."""

import re
from operator import itemgetter

from bearinglife.errors import InputError
from bearinglife.files.cells import plain, shown
from bearinglife.files.layout.candidates import Candidates
from bearinglife.files.layout.columns import Column, named_columns
from bearinglife.files.layout.gathering import heads_blocks
from bearinglife.files.layout.headers import ATTRIBUTE, FIELDS, LIFE_FIELDS
from bearinglife.files.values.dates import has_time
from bearinglife.files.values.fields import accepts
from bearinglife.files.values.life_units import life_scale, life_unit_named
from bearinglife.files.values.statuses import code_of
from bearinglife.files.values.vocabulary import bearing_type_of, is_designation
from bearinglife.schemas.units import SPEED

_CHOICES_OFFERED = 12
# What a lab varies on purpose, unlike the rig or the operator.
_VARIANT_HEADER = re.compile(
    "variante?|version|coating|beschichtung|(heat|surface)?treatment|warmebehandlung|supplier"
    "|manufacturer|hersteller|lieferant|fournisseur|brand|melt|heat|schmelze"
)
# A second column for one of these changes no life, so the first is taken without a question.
_HARMLESS = {"specimen", "note", "failure_mode", "tested_on", "designation", "lot", "rig"}
_HARMLESS |= {"lubricant", "customer", "temperature_c", "cleanliness", "series"}


def ask_if_count(column: Column, candidates: Candidates) -> None:
    doubt = f"The column {shown(column.label)} may give the number of units on each row."
    values = set(map(code_of, candidates.table.sample(column.index)))
    ways = ["count", "ignore"]
    if len(values) == 1 and values != {"1"}:
        # The same number on every row is more likely a condition of the test.
        is_speed = column.name == "n" and len(min(values)) > 2
        ways = ["speed_rpm (rpm)" if is_speed else "ignore", "count"]
    candidates.findings.ask("columns", doubt, column.choices(*ways))


class NameChooser(Candidates):
    """Settles each column's field in place, or asks."""

    def choose(self) -> None:
        for column in self.automatic("test"):
            column.field = self._meaning_of_test(column)
        for column in self.automatic("some_bearing", "bearing_type"):
            column.field = self._meaning_of_bearing(column)
        for column in self.automatic("steel"):
            if not all(accepts("steel", plain(v)) for v in self.table.sample(column.index)[:100]):
                column.field, column.weak = "material", True
        self._choose_by_values()
        self._without_headers()
        self._status_by_option()
        for column in self.columns:
            column.field = column.field if column.field in FIELDS else None
        self._one_column_a_field()
        self._row_details()
        self._doubt_vague_headers()

    def _meaning_of_test(self, column: Column) -> str | None:
        """`Test no.` names campaigns, or runs of a rig, or single units."""
        values, rows = self.table.values(column.index), len(self.table.rows)
        if self.having("campaign", "l10") or not values:
            return None
        if not self.having(*LIFE_FIELDS):
            return "campaign" if self.having("predicted_l10") else None
        if len(values) == rows:
            column.weak = True
            return None if self.numbers_rows(column) or rows == 1 else "specimen"
        is_numbered = all(re.fullmatch(r"\d\d?", code_of(value)) for value in values)
        if len(values) == 1 or is_numbered or column.label in self.options.split_by:
            column.name = "test"
            return None
        return "campaign"

    def _meaning_of_bearing(self, column: Column) -> str | None:
        """`Bearing` heads types, designations and specimens; `Bearing type` the first two."""
        values = self.table.sample(column.index)
        if not values or self.table.is_export:
            return "bearing_type" if column.field == "bearing_type" else None
        if any(map(bearing_type_of, values)):
            column.weak = column.field == "some_bearing"
            return "bearing_type"
        rows, distinct = len(self.table.rows), len(self.table.values(column.index))
        are_designations = all(map(is_designation, values))
        if column.field == "bearing_type" and not are_designations:
            self.findings.note(
                f"The column {shown(column.label)} gives no bearing type: "
                f"{shown(values[0])} is not a known one."
            )
            return None
        column.weak = True
        is_per_campaign = distinct <= self.campaign_count() and (
            distinct < rows or are_designations
        )
        if (
            not self.having(*LIFE_FIELDS)
            or is_per_campaign
            or (are_designations and distinct < rows)
        ):
            return "designation"
        return "specimen"

    def _choose_by_values(self) -> None:
        for column in self.automatic("c", "number", "subset", "unit", "load"):
            values = self.table.sample(column.index)
            kind, column.field = column.field, None
            if not values:
                continue
            if kind == "c":
                is_status = column.unit is None and self.holds_flags(column)
                column.field = "status" if is_status else "dynamic_load_rating_n"
                column.weak = True
            elif kind == "load":
                # In German, "Charge" is a lot.
                is_lot = column.name == "charge" and not column.unit
                column.field, column.weak = "lot" if is_lot else "equivalent_load_n", True
            elif kind in ("unit", "number") and any(
                life_unit_named(plain(v)) for v in values[:100]
            ):
                column.field = "life_unit"
            elif kind == "number":
                self._choose_number(column)
            elif kind == "subset":
                self._choose_subset(column)

    def _choose_number(self, column: Column) -> None:
        """`n` counts units in surpyval, is the speed in ISO 281, and often numbers the rows."""
        names = {other.name for other in self.columns}
        is_serial = column.name in ("no", "nr", "nummer", "numero", "lfdnr", "番号", "序号")
        if SPEED.unit(column.unit or ""):
            column.field = "speed_rpm"
        elif (
            (column.unit and column.name.startswith("weight"))
            or not self.having(*LIFE_FIELDS)
            or (column.name != "n" and self.numbers_rows(column))
        ):
            return
        elif is_serial or "°" in column.header or "º" in column.header:
            if not self.having("specimen") and not self.numbers_rows(column):
                column.field, column.weak = "specimen" if len(self.table.rows) > 2 else None, True
        elif self.having("count", "failure_count") or not self.holds_lives(column):
            return
        elif "c" in names and names & {"x", "xl"}:
            column.field = "count"
        else:
            codes = set(map(code_of, self.table.values(column.index)))
            if "1" in codes and len(codes) < len(self.table.rows) and column.name == "n":
                column.field = "count"
            else:
                ask_if_count(column, self)

    def _choose_subset(self, column: Column) -> None:
        """Weibull++ users put lots as well as failure modes under Subset ID."""
        values = self.table.values(column.index)
        if len(values) < len(self.table.distinct(column.index)):
            column.field, column.weak = "failure_mode", True
        elif len(values) > 1 and column.label not in self.options.split_by:
            self.findings.ask(
                "columns",
                f"The column {shown(column.label)} divides the rows into {len(values):,} subsets.",
                column.choices("campaign", "failure_mode", "group", "ignore"),
            )

    def _without_headers(self) -> None:
        """Lives need no known header where only one column can hold them."""
        if self.having(*LIFE_FIELDS, "l10", "predicted_l10"):
            return
        unknown = self.automatic(None)
        flags = [column for column in unknown if self.holds_flags(column)]
        numeric = [column for column in unknown if column not in flags and self.holds_lives(column)]
        if len(self.columns) == 1 and unknown:
            unknown[0].field = "life"
        elif self.table.header_line is None and len(self.columns) == 2 and flags and numeric:
            numeric[0].field, flags[0].field = "life", "status"

    def _status_by_option(self) -> None:
        """A failure code says that there is a status, such as the column E of lifelines."""
        if self.options.failure_code is None or not self.having("life") or self.having("status"):
            return
        code = code_of(self.options.failure_code)
        candidates = [
            column
            for column in self.automatic(None)
            if len(values := self.table.values(column.index)) == 2 and code in map(code_of, values)
        ]
        if len(candidates) == 1 and len(self.columns) == 2:
            candidates[0].field = "status"

    def _one_column_a_field(self) -> None:
        rivals: dict[str | None, list[Column]] = {}
        for column in self.columns:
            if column.field not in (None, ATTRIBUTE) and not column.joined:
                rivals.setdefault(column.target, []).append(column)
        for target, columns in rivals.items():
            if len(columns) == 1:
                continue
            columns.sort(key=self._claim, reverse=True)
            if columns[1].by_hand:
                raise InputError(f"Two columns are mapped to {target}. Map only one.")
            if self._claim(columns[0]) == self._claim(columns[1]) and target not in _HARMLESS:
                self.findings.ask(
                    "columns",
                    f"More than one column could be {target}.",
                    [f"{column.label}={target}" for column in columns[:_CHOICES_OFFERED]],
                )
            for column in columns[1:]:
                column.field = column.part = None

    def _claim(self, column: Column) -> tuple[bool, ...]:
        unit = life_unit_named(column.unit or "")
        return (
            column.by_hand,
            bool(self.table.sample(column.index)),
            unit is not None and unit == self.options.life_unit,
            column.header.casefold() == column.field,
            not column.weak,
            column.field == "life" and column.weak and unit is not None,
        )

    def _row_details(self) -> None:
        """Notes, names and dates that change within a campaign describe its units."""
        if not self.having(*LIFE_FIELDS) or self.table.is_export:
            return
        keys = [column.index for column in self.having("campaign")]
        campaigns = len(self.table.distinct(keys[0])) if keys else 1
        for column in self.automatic("notes", "name", "tested_on"):
            if column.field == "notes" and not self.having("note"):
                if len(set(map(itemgetter(column.index, *keys), self.table.rows))) > campaigns:
                    column.field = "note"
            elif (
                column.field != "notes"
                and column.name not in ("testedon", "campaignname")
                and len(self.table.values(column.index)) > campaigns
                and not any(named_columns([column], name) for name in self.options.split_by)
                and not (self.options.split_by and column.field == "name")
            ):
                is_free = column.field == "name" and not self.having("specimen")
                column.field = "specimen" if is_free else None

    def _doubt_vague_headers(self) -> None:
        timed = [c for c in self.automatic(None) if life_unit_named(c.unit or "")]
        for life in self.automatic("life"):
            rivals = [column for column in timed if self.holds_lives(column)]
            if life.weak and not life_scale(life.unit or "") and rivals:
                choices = [f"{column.label}=life" for column in (*rivals[:5], life)]
                self.findings.ask("columns", "More than one column could be life.", choices)
        for count in self.automatic("count"):
            codes = set(map(code_of, self.table.sample(count.index)))
            is_constant = len(codes) == 1 and codes != {"1"} and len(self.table.rows) > 2
            is_per_specimen = bool(self.having("specimen")) and "1" not in codes
            if count.name.startswith("freq") and (is_constant or is_per_specimen):
                ask_if_count(count, self)


def divides_rows(candidates: Candidates, column: Column) -> bool:
    """Whether a column names groups of rows, on each of them or only on the first."""
    table = candidates.table
    values = table.values(column.index)
    if len(values) < 2 or len(values) == len(table.rows):
        return False
    is_variant = column.field is None and _VARIANT_HEADER.fullmatch(column.name)
    if column.field in ("designation", "lot", "series") or column.name == "test" or is_variant:
        return 2 * len(values) <= len(table.rows)
    cells = table.cells(column.index)
    starts = [row for row, cell in enumerate(cells) if plain(cell)]
    # Scattered remarks are not the titles of blocks.
    sizes = [end - start for start, end in zip(starts, [*starts[1:], len(cells)], strict=True)]
    return column.field is None and heads_blocks(cells) and min(sizes) > 1 and column.index < 2


def possible_lives(candidates: Candidates) -> list[str]:
    """The mappings that would give a table its lives, the likeliest first."""
    unknown = candidates.automatic(None, ATTRIBUTE)
    numeric = [column for column in unknown if candidates.holds_lives(column)]
    likely = [c for c in numeric if not (candidates.numbers_rows(c) or candidates.holds_flags(c))]
    likely.sort(key=lambda column: life_scale(column.unit or "") is None)
    moments = [c for c in unknown if any(map(has_time, candidates.table.sample(c.index)[:5]))]
    starts = moments[0].choices("start_reading") if len(moments) > 1 else []
    return [*starts, *(f"{c.label}=life" for c in likely or numeric)][:_CHOICES_OFFERED]

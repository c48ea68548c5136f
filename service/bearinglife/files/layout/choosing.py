"""Settles what ambiguous headers mean, from the other columns and from the values."""

import re
from operator import itemgetter

from bearinglife.errors import InputError
from bearinglife.files.cells import plain, shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.doubts import ask_if_count
from bearinglife.files.layout.headers import LIFE_FIELDS
from bearinglife.files.layout.tables import Table
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.fields import accepts
from bearinglife.files.values.numerals import is_number
from bearinglife.files.values.statuses import are_flags, code_of
from bearinglife.files.values.vocabulary import (
    CONDITION_UNITS,
    LIFE_UNITS,
    bearing_type_of,
    compact,
    status_of,
)

_CHOICES_OFFERED = 12


class ColumnChooser:
    """Settles each column's field in place, or asks."""

    def __init__(
        self, table: Table, columns: list[Column], options: ReadOptions, findings: Findings
    ) -> None:
        self.table, self.columns, self.options, self.findings = table, columns, options, findings

    def choose(self) -> None:
        self._drop_false_friends()
        self._choose_lives()
        self._choose_by_values()
        self._without_headers()
        self._status_by_option()
        self._one_column_a_field()
        self._row_details()

    def _with(self, *fields: str | None) -> list[Column]:
        return [column for column in self.columns if column.field in fields]

    def _automatic(self, *fields: str | None) -> list[Column]:
        return [column for column in self._with(*fields) if not column.by_hand]

    def _rename(self, old: str, new: str | None) -> None:
        for column in self._automatic(old):
            column.field = new

    def _flags(self, column: Column) -> bool:
        return are_flags(self.table.values(column.index))

    def _numeric(self, column: Column) -> bool:
        values = self.table.values(column.index)[:1000]
        return 2 * sum(map(is_number, values)) > len(values)

    def _numbers_rows(self, column: Column) -> bool:
        codes = map(code_of, map(itemgetter(column.index), self.table.rows))
        first = 0 if code_of(self.table.rows[0][column.index]) == "0" else 1
        in_order = all(code == str(number) for number, code in enumerate(codes, start=first))
        return in_order and len(self.table.rows) > 2

    def _drop_false_friends(self) -> None:
        for column in self._automatic("status"):
            values = self.table.values(column.index)
            if column.name == "type" and values and all(map(bearing_type_of, values)):
                column.field = "bearing_type"
            elif (
                column.weak
                and not any(map(status_of, values))
                and not (values and column.name != "type" and self._flags(column))
            ):
                column.field = None
        for column in self._automatic("life", "start", "end"):
            if (column.weak or column.field != "life") and not self._numeric(column):
                column.field = None if self.table.values(column.index) else column.field
        for column in self._automatic("steel"):
            if not all(accepts("steel", plain(v)) for v in self.table.values(column.index)[:100]):
                column.field, column.weak = "material", True
        if self._with("model") and not self._with("shape", *LIFE_FIELDS, "predicted_l10"):
            self._rename("l10", "predicted_l10")
        if not any(column.model is None for column in self._with("predicted_l10")):
            self._rename("model", None)

    def _choose_lives(self) -> None:
        """`Failures` can head lives, flags, numbers of units, or a summary's number."""
        is_summary = bool(self._with("l10")) and (
            bool(self._with("shape")) or not self._with(*LIFE_FIELDS)
        )
        if is_summary:
            self._rename("suspensions", None)
            if not self._with("life"):
                self._rename("number", "tested")
                self._rename("count", "tested")
            return
        for field in ("l10", "shape", "estimate"):
            self._rename(field, None)
        self._rename("tested", "number")
        if self._with("start") and self._with("end") and not self._with("life", "failure_life"):
            if self._with("status", "failures", "suspensions") and self._may_be_counter():
                self._rename("start", None)
                self._rename("end", None)
        else:
            self._rename("start", None)
            self._rename("end", None if self._with("life", "failure_life") else "life")
        if not self._with("life", "start") and not self._counts_beside_unknown_lives():
            for old, new in (("failures", "failure_life"), ("suspensions", "suspension_life")):
                for column in self._automatic(old):
                    # A short life such as 2 is no flag.
                    codes = set(map(code_of, self.table.values(column.index)))
                    if not codes or not self._flags(column) or ("2" in codes and "1" not in codes):
                        column.field = new
        if self._with("life") or not self._with("suspension_life"):
            self._rename("failure_life", "life")
        if self._with("failures", "failure_count") and self._with(
            "suspensions", "suspension_count"
        ):
            self._rename("failures", "failure_count")
            self._rename("suspensions", "suspension_count")
        self._rename("failures", "status")
        self._rename("suspensions", "status")

    def _may_be_counter(self) -> bool:
        """Start and End without an open end may be readings of the rig's hour counter."""
        end = self._with("end")[0]
        return end.name.startswith("end") and all(map(is_number, self.table.distinct(end.index)))

    def _counts_beside_unknown_lives(self) -> bool:
        unknown = [
            c for c in self._automatic(None) if self._numeric(c) and not self._numbers_rows(c)
        ]
        return bool(unknown) and all(
            re.fullmatch(r"\d{1,2}", code_of(cell))
            for column in self._automatic("failures")
            for cell in self.table.values(column.index)
        )

    def _choose_by_values(self) -> None:
        for column in self._automatic("c", "number", "subset", "unit", "load"):
            values = self.table.values(column.index)
            kind, column.field = column.field, None
            if not values:
                continue
            if kind == "c":
                is_status = column.unit is None and self._flags(column)
                column.field = "status" if is_status else "dynamic_load_rating_n"
                column.weak = True
            elif kind == "load":
                column.field, column.weak = "equivalent_load_n", True
            elif kind in ("unit", "number") and any(compact(v) in LIFE_UNITS for v in values[:100]):
                column.field = "life_unit"
            elif kind == "number":
                self._choose_number(column)
            elif kind == "subset":
                self._choose_subset(column)

    def _choose_number(self, column: Column) -> None:
        """`n` counts units in surpyval, is the speed in ISO 281, and often numbers the rows."""
        codes = set(map(code_of, self.table.values(column.index)))
        names = {other.name for other in self.columns}
        if compact(column.unit or "") in CONDITION_UNITS["_rpm"]:
            column.field = "speed_rpm"
        elif self._with("count") or not self._with(*LIFE_FIELDS) or not self._numeric(column):
            return
        elif "c" in names and names & {"x", "xl"}:
            column.field = "count"
        elif column.name in ("no", "nr") or (column.name != "n" and self._numbers_rows(column)):
            return
        elif "1" in codes and len(codes) < len(self.table.rows) and column.name == "n":
            column.field = "count"
        else:
            ask_if_count(column, self.findings)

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
        if self._with(*LIFE_FIELDS, "l10", "predicted_l10"):
            return
        unknown = self._automatic(None)
        flags = [column for column in unknown if self._flags(column)]
        numeric = [column for column in unknown if column not in flags and self._numeric(column)]
        if len(self.columns) == 1 and unknown:
            unknown[0].field = "life"
        elif self.table.header_line is None and len(self.columns) == 2 and flags and numeric:
            numeric[0].field, flags[0].field = "life", "status"

    def _status_by_option(self) -> None:
        """A failure code says that there is a status, such as the column E of lifelines."""
        if self.options.failure_code is None or not self._with("life") or self._with("status"):
            return
        code = code_of(self.options.failure_code)
        candidates = [
            column
            for column in self._automatic(None)
            if len(values := self.table.values(column.index)) == 2 and code in map(code_of, values)
        ]
        if len(candidates) == 1 and len(self.columns) == 2:
            candidates[0].field = "status"

    def _one_column_a_field(self) -> None:
        rivals: dict[str | None, list[Column]] = {}
        for column in self.columns:
            rivals.setdefault(column.target, []).append(column)
        for target, columns in rivals.items():
            if target is None or len(columns) == 1:
                continue
            columns.sort(key=self._claim, reverse=True)
            if columns[1].by_hand:
                raise InputError(f"Two columns are mapped to {target}. Map only one.")
            is_tie = self._claim(columns[0]) == self._claim(columns[1])
            if is_tie and target not in ("specimen", "note"):
                self.findings.ask(
                    "columns",
                    f"More than one column could be {target}.",
                    [f"{column.label}={target}" for column in columns[:_CHOICES_OFFERED]],
                )
            for column in columns[1:]:
                column.field = column.model = None

    def _claim(self, column: Column) -> tuple[bool, ...]:
        unit = LIFE_UNITS.get(compact(column.unit or ""))
        return (
            column.by_hand,
            bool(self.table.values(column.index)),
            unit is not None and unit == self.options.life_unit,
            plain(self.table.headers[column.index]).casefold() == column.field,
            not column.weak,
        )

    def _row_details(self) -> None:
        """Notes, names and dates that change within a campaign describe its units."""
        if not self._with(*LIFE_FIELDS):
            return
        keys = [column.index for column in self._with("campaign")]
        for column in self._automatic("notes", "name", "tested_on"):
            pairs = set(map(itemgetter(column.index, *keys), self.table.rows))
            if column.field == "notes" and not self._with("note"):
                if len(pairs) > (len(self.table.distinct(keys[0])) if keys else 1):
                    column.field = "note"
            elif column.name in ("name", "date", "testdate", "datum"):
                campaigns = len(self.table.distinct(keys[0])) if keys else 1
                if len(self.table.values(column.index)) > campaigns and not self.options.split_by:
                    is_free = column.field == "name" and not self._with("specimen")
                    column.field = "specimen" if is_free else None


def possible_lives(table: Table, columns: list[Column]) -> list[Column]:
    return [
        column
        for column in columns
        if column.field is None
        and not column.by_hand
        and any(map(is_number, table.values(column.index)[:100]))
    ][:_CHOICES_OFFERED]


def ask_for_lives(table: Table, candidates: list[Column], findings: Findings) -> None:
    doubt = f"{table.title} has no column that is known to hold lives."
    findings.ask("columns", doubt, [f"{column.label}=life" for column in candidates])

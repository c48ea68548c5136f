"""Reads one table, whose columns are chosen, into drafts of campaigns."""

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from bearinglife.campaigns.schemas.campaign import LifeData
from bearinglife.errors import Phrase
from bearinglife.files.cells import UNCALCULATED, shown
from bearinglife.files.findings import QuestionError, question
from bearinglife.files.layout import specimens
from bearinglife.files.layout.candidates import Candidates
from bearinglife.files.layout.columns import Column, named_columns
from bearinglife.files.layout.details import DetailGatherer
from bearinglife.files.layout.doubts import Doubts
from bearinglife.files.layout.drafts import Draft, Stated
from bearinglife.files.layout.gathering import Gatherer
from bearinglife.files.layout.headers import ATTRIBUTE, LIFE_FIELDS
from bearinglife.files.layout.marks import Marks, mark_answers
from bearinglife.files.layout.missing_suspensions import MissingSuspensions
from bearinglife.files.layout.observations import layout_of, settle_statuses, subtract_readings
from bearinglife.files.layout.surroundings import Surroundings
from bearinglife.files.schemas import ColumnReport, DecimalMark, Layout, TableReport
from bearinglife.files.values.conversion import ValueReader, Values
from bearinglife.files.values.fields import CONDITION_FIELDS, DETAIL_FIELDS, UNIT_ATTRIBUTES
from bearinglife.files.values.life_units import LIFE_UNIT_NAMES, life_scale
from bearinglife.files.values.outcomes import FAILURE, SUSPENSION, UNFAILED
from bearinglife.files.values.units import LifeUnits

_ONLY_FOR_STORING = {
    *DETAIL_FIELDS,
    *CONDITION_FIELDS,
    *("model", "predicted_l10", ATTRIBUTE, UNIT_ATTRIBUTES),
}.difference(LifeData.model_fields)
_SKIPPED_LINES_LISTED = 1000
_MOST_ATTRIBUTES = 100
# Fields that are read only together with one of some others, or only without them.
_NEEDS = {
    "failure_count": ("life", "failure_life"),
    "suspension_count": ("life", "suspension_life"),
    "inspected_count": ("failure_count",),
    "at_risk_count": ("failure_count",),
    "status": ("life", "start", "start_reading"),
    "last_good": ("life",),
    "start": ("end",),
    "end": ("start",),
    "start_reading": ("end_reading",),
    "end_reading": ("start_reading",),
    "l10": ("shape",),
    "shape": ("tested",),
}
_EXCLUDES = {
    "life": {"start", "end", "failure_life", "suspension_life", "start_reading"},
    "start": {"failure_life", "suspension_life"},
    "failure_count": {"status", "count"},
    "suspension_count": {"status", "count", "inspected_count", "at_risk_count"},
}


@dataclass(frozen=True)
class FileFacts:
    """With `storing` off, only what a fit needs is read."""

    storing: bool
    comma_separated: bool
    # Whether any table's titles speak of a factor; then the option is for those tables alone.
    speaks_of_factor: bool


class TableReader(Candidates):
    around: Surroundings
    decimal: DecimalMark | None = None

    def read(self, drafts: dict[str, Draft], name: str, facts: FileFacts) -> TableReport | None:
        """`name` is that of the campaign, for a table without a campaign column."""
        table, options = self.table, self.options
        arguments = (table, self.columns, options, self.findings)
        marks = Marks(*arguments)
        marks.fill_merged_cells()
        blank_rows = specimens.drop_blank_rows(self)
        marked = marks.settle([text for _, text in self.around.texts])
        read = self._columns_to_read(facts.storing)
        if not self._is_complete(read):
            return None
        layout = layout_of({column.field for column in read})
        units = self._life_units(facts)
        reader = ValueReader(units, self.around.legend, facts.comma_separated)
        values = reader.read(read, [column for column in self.columns if column not in read])
        self.decimal = values.decimal
        stated = self.around.stated(units, values.decimal)
        if self.having("start_reading"):
            subtract_readings(values)
        if table.status and not self.having("status"):
            marked = dict.fromkeys(range(len(table.rows)), table.status)
        settle_statuses(values, marked or self._at_the_stop(values, stated))
        gatherer = Gatherer(read, values, options)
        splitters = [c for name in options.split_by for c in named_columns(self.columns, name)[:1]]
        gatherer.assign_rows(drafts, name, splitters, layout)
        campaigns = list(gatherer.rows_of.values())
        captions: dict[str, Any] = {}
        specimens.drop_zero_counts(values)
        if self.having(*LIFE_FIELDS) and not table.is_export:
            specimens.count_ranges(values, campaigns, self)
            stated = self._check_lives(gatherer, stated, blank_rows, captions)
        if facts.storing and layout != "predictions":
            read += self._attributes()
        details = DetailGatherer(gatherer, has_units=bool(self.having(*LIFE_FIELDS)))
        details.add(units.unit if units.unit in LIFE_UNIT_NAMES else None)
        # Specimens may be numbered anew in each campaign, so those must be settled first.
        if not table.is_export and not self.findings.is_asking("split_by"):
            specimens.keep_last_readings(values, campaigns, options)
        labels: dict[str, Column] = {}
        if facts.storing and layout != "predictions":
            found, labels = self.around.details({c.field for c in read}, values.decimal)
            captions |= found
        details.add_captions(captions, labels)
        self.around.list_unread()
        if stated and len(campaigns) == 1:
            gatherer.draft_of_row[0].stated = stated
        if layout not in ("predictions", "campaigns"):
            gatherer.add_data(has_summaries=bool(self.having("l10")))
        if layout == "lives" and not any(life is not None for life in values.by_target["life"]):
            layout = "summaries" if self.having("l10") else "campaigns"
        return self._report(layout, read)

    def _life_units(self, facts: FileFacts) -> LifeUnits:
        stated, spoken = self.around.life_scale(), self.around.factor()
        lives = self.having(*LIFE_FIELDS, "l10")
        scales = [scale for column in lives if (scale := life_scale(column.unit or ""))]
        own = scales[0] if scales else stated
        is_scaled = own and (own.factor != 1 or own.unit in ("mrev", "mcycles"))
        factor = self.options.life_factor
        if factor and (is_scaled or not spoken) and facts.speaks_of_factor:
            factor = None
        if spoken and lives and not is_scaled and self.options.life_factor is None:
            doubt = f"{spoken[1]} speaks of a factor. What are the lives to be multiplied by?"
            self.findings.ask("life_factor", doubt, [str(spoken[0]), "1"])
        arguments = (self.table, self.options, facts.storing, self.findings)
        return LifeUnits(*arguments, stated, Decimal(repr(factor or 1)).normalize())

    def _at_the_stop(self, values: Values, stated: Stated | None) -> dict[int, str]:
        """Without a status, lives that equal the end of the test are probably suspensions."""
        stop = stated and stated.stopped_at
        if not stop or "status" in values.by_target or values.outcomes or self.options.all_failed:
            return {}
        rows = [row for row, life in enumerate(values.by_target.get("life", ())) if life == stop]
        answer = mark_answers(self.options).get("at the end")
        if rows and answer is None:
            place = self.table.place(self.table.lines[rows[0]])
            doubt = f"The life on {place} is that at which the test ended, and has no status."
            self.findings.ask(
                "marked_rows", doubt, [f"at the end={s}" for s in (SUSPENSION, FAILURE)]
            )
        return dict.fromkeys(rows, FAILURE if answer in (FAILURE, "read") else SUSPENSION)

    def _check_lives(
        self,
        gatherer: Gatherer,
        stated: Stated | None,
        blank_rows: int,
        captions: dict[str, Any],
    ) -> Stated | None:
        """Adds the group size to `captions`, and blank rows to what is stated."""
        found = gatherer.values.by_target
        arguments = (self.table, self.columns, self.options, self.findings)
        doubts, missing = Doubts(*arguments), MissingSuspensions(*arguments)
        doubts.check_unknown_numbers()
        doubts.check_pooling(gatherer.columns, list(gatherer.rows_of.values()))
        if "life" not in found or found.keys() & {
            "suspension_count",
            "inspected_count",
            "at_risk_count",
        }:
            return stated
        if not found.keys() & {"status", "failure_count"}:
            missing.check_all_failed(found["life"])
            doubts.check_totals(found["life"])
        if not any(found["life"]) or any(status in found.get("status", ()) for status in UNFAILED):
            return stated
        is_single = len(gatherer.rows_of) == 1
        if blank_rows and is_single and not (stated and stated.tested):
            place = f"the rows after {self.table.place(self.table.lines[-1])}"
            stop = stated.stopped_at if stated else None
            stated = Stated(place, unfailed=blank_rows, stopped_at=stop)
        is_counted = is_single and stated is not None and bool(stated.tested or stated.unfailed)
        size = self.around.group_size()
        if size and not self.having("group_size"):
            captions["group_size"] = size
            self.findings.note(
                f"Each life is the first failure in a group of {size:,}, by a caption."
            )
        elif not self.having("group_size"):
            missing.check_sudden_death(self.around.texts)
        missing.check_notes(self.around, "status" in found, is_counted or bool(size))
        if not (is_counted or size or self.having("group_size") or self.options.group_size):
            missing.check_ranks()
        return stated

    def _columns_to_read(self, storing: bool) -> list[Column]:
        read = [
            column
            for column in self.columns
            if column.field and not column.joined
            if storing or column.field not in _ONLY_FOR_STORING
        ]
        for load in (c for c in read if c.field == "equivalent_load_n" and c.weak):
            if self.having("radial_load_n", "axial_load_n"):
                fields = ("equivalent_load_n", "radial_load_n", "axial_load_n", "ignore")
                doubt = f"The column {shown(load.label)} does not say which load it holds."
                raise QuestionError([question("columns", doubt, load.choices(*fields))])
            self.findings.note(f"The column {shown(load.label)} is taken as the equivalent load P.")
        return read

    def _attributes(self) -> list[Column]:
        """The unknown columns, but for those that hold nothing or only number the rows."""
        kept = [
            column
            for column in self.automatic(None)
            if 0 < len(column.header) < 190
            and not self.numbers_rows(column)
            and UNCALCULATED not in self.table.values(column.index)
            and 0 < max(map(len, map(str, self.table.values(column.index))), default=0) < 5000
        ][:_MOST_ATTRIBUTES]
        for column in kept:
            column.field, column.part, column.unit = ATTRIBUTE, None, None
        return kept

    def _is_complete(self, columns: list[Column]) -> bool:
        fields = {column.field for column in columns}
        faults = []
        for column in columns:
            is_unnamed = column.target == "predicted_l10"
            needed = ("model",) if is_unnamed else _NEEDS.get(column.field or "", ())
            if needed and fields.isdisjoint(needed):
                advice = ", or a header like predicted_l10[MODEL]" if "model" in needed else ""
                faults.append((column, f"this column needs a column {needed[0]}{advice}"))
            elif rivals := sorted(_EXCLUDES.get(column.field or "", set()) & fields):
                faults.append((column, f"this column cannot be read together with {rivals[0]}"))
        for column, fault in faults:
            message = Phrase("{}; {columns} maps or ignores columns", fault)
            self.findings.refuse(message, column.label, self.table.header_line, self.table.sheet)
        return not faults

    def _report(self, layout: Layout, read: list[Column]) -> TableReport:
        used = [column for column in self.columns if column in read or column.joined]

        return TableReport(
            sheet=self.table.sheet,
            layout=layout,
            header_line=self.table.header_line,
            columns=[
                ColumnReport(header=column.label, field=column.target or "", unit=column.unit)
                for column in used
            ],
            ignored_columns=[column.label for column in self.columns if column not in used],
            skipped_lines=self.table.skipped_lines[:_SKIPPED_LINES_LISTED],
            rows=len(self.table.rows),
        )

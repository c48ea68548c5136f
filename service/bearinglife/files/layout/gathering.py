"""Sorting a table's rows into campaigns."""

from typing import Any

from pydantic import ValidationError

from bearinglife.campaigns.schemas.campaign import Summary
from bearinglife.errors import Phrase
from bearinglife.files.cells import is_missing, plain, shown
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.drafts import Draft, key_for
from bearinglife.files.layout.headers import CONDITION_FIELDS, DETAIL_FIELDS, SUMMARY_FIELDS
from bearinglife.files.layout.observations import ObservationReader
from bearinglife.files.limits import check_campaign_count
from bearinglife.files.schemas import Layout, ReadOptions
from bearinglife.files.values.conversion import Values
from bearinglife.schemas.common import problems_of

_CAMPAIGN_FIELDS = {*DETAIL_FIELDS, *CONDITION_FIELDS, "predicted_l10"}
_SPLITTING_FIELDS = {*CONDITION_FIELDS, "material", "bearing_type", "name", "tested_on"}


class Gatherer:
    """Adds one table to the file's drafts."""

    def __init__(self, columns: list[Column], values: Values, options: ReadOptions) -> None:
        self.columns, self.values, self.options = columns, values, options
        self.table, self.findings, self._refuse = values.table, values.findings, values.refuse
        self.rows_of: dict[str, list[int]] = {}
        self._draft_of_row: list[Draft] = []

    def assign_rows(
        self, drafts: dict[str, Draft], default_name: str, splitters: list[Column], layout: Layout
    ) -> None:
        names = self._written_names() or [default_name] * len(self.table.rows)
        for column in splitters:
            for row, cell in enumerate(self.table.cells(column.index)):
                if is_missing(cell):
                    self._refuse(
                        row, "the rows are split by this column, but it is empty", column.label
                    )
                names[row] = f"{names[row]}-{plain(cell)}"
        is_unnamed = "campaign" not in self.values.by_target and not splitters
        if layout == "summaries" and is_unnamed and len(names) > 1:
            self.findings.note("There is no campaign column, so the summaries are numbered.")
            names = [f"{name}-{number}" for number, name in enumerate(names, start=1)]
        check_campaign_count(len(drafts.keys() | names))
        by_name: dict[str, Draft] = {}
        for row, name in enumerate(names):
            if name not in by_name:
                by_name[name] = self._draft(drafts, name, row)
                by_name[name].described |= layout != "predictions"
                self.rows_of.setdefault(by_name[name].key, [])
            self.rows_of[by_name[name].key].append(row)
        self._draft_of_row = list(map(by_name.__getitem__, names))

    def _written_names(self) -> list[str]:
        names = list(self.values.by_target.get("campaign", ()))
        if None not in names:
            return names
        given = [name for name in names if name is not None]
        # Names that stand only on their first row, as merged cells do, hold for the rows below.
        fills_down = names[0] is not None and len(set(given)) == len(given)
        if fills_down and not self.values.by_target.keys() & {"l10", "predicted_l10"}:
            self.findings.note("Rows without a campaign belong to the campaign above them.")
        else:
            fills_down = False
        for row, name in enumerate(names):
            if name is None:
                names[row] = names[row - 1] if row else "unnamed"
                if not fills_down:
                    self._refuse(row, "the campaign is missing", "campaign")
        return names

    def _draft(self, drafts: dict[str, Draft], name: str, row: int) -> Draft:
        key = key_for(name)
        if key not in drafts:
            drafts[key] = Draft(key, name, self.table.sheet, self.table.lines[row])
            if key != name and len(drafts) <= 10:
                self.findings.note(f"The campaign {shown(name)} has the key {key}.")
        elif drafts[key].written != name:
            both = f"{shown(name)} and {shown(drafts[key].written)}"
            self._refuse(row, f"{both} would both get the key {key}; rename one", "campaign")
        return drafts[key]

    def add_details(self, life_unit: str | None) -> None:
        """`life_unit` is that of the headers."""
        found = self.values.by_target
        if life_unit:
            for rows in self.rows_of.values():
                self._set(rows[0], "life_unit", life_unit)
        for column in self.columns:
            if column.field in _CAMPAIGN_FIELDS and column.target != "predicted_l10":
                self._add_column(column, found[column.target or ""])
        models = found.get("model", [])
        for row, (model, l10) in enumerate(
            zip(models, found.get("predicted_l10", []), strict=False)
        ):
            if model is not None and l10 is not None:
                self._set(row, f"predicted_l10[{model}]", l10)
            elif (model, l10) != (None, None) and row not in self.values.bad_rows:
                field = "model" if model is None else "predicted_l10"
                self._refuse(row, "a prediction needs a model and an L10", field)

    def add_captions(self, details: dict[str, Any]) -> None:
        for rows in self.rows_of.values() if details else ():
            for target, value in details.items():
                self._set(rows[0], target, value)

    def _add_column(self, column: Column, values: list[Any]) -> None:
        target = column.target or ""
        can_split = column.field in _SPLITTING_FIELDS
        advice = Phrase("; to make several campaigns, set {split_by} to {}", shown(column.label))
        for rows in self.rows_of.values():
            details = self._draft_of_row[rows[0]].details
            known = details.get(target)
            for row in rows:
                value = values[row]
                if value is None or value == known:
                    continue
                if known is None:
                    known = details[target] = value
                elif can_split and "campaign" not in self.values.by_target:
                    self.findings.ask(
                        "split_by",
                        Phrase(
                            "A campaign has one {}, but {} changes on line {}. "
                            "Leave the column out "
                            "with '{}=ignore' in {columns}, or make a campaign for each value.",
                            target,
                            shown(column.label),
                            self.table.lines[row],
                            column.label,
                        ),
                        [column.label],
                    )
                    return
                else:
                    self._set(row, target, value, advice if can_split else "")

    def _set(self, row: int, target: str, value: Any, advice: str = "") -> None:
        draft = self._draft_of_row[row]
        known = draft.details.setdefault(target, value)
        if known != value:
            self._refuse(
                row,
                f"{shown(str(value))} differs from {shown(str(known))}, which the campaign "
                f"{draft.key} already has{advice}",
                target,
            )

    def add_data(self) -> None:
        """Observations and summaries. A row with neither must be its campaign's only row."""
        used = bytearray(len(self.table.rows))
        own_last_good = any(column.name == "lastgood" for column in self.columns)
        reader = ObservationReader(self.values)
        sizes = {key: self._size(rows[0]) for key, rows in self.rows_of.items()}
        for row, observation in reader.read(own_last_good):
            self._draft_of_row[row].observations.append(observation)
            used[row] = True
        for row in self._add_summaries():
            used[row] = True
        counts_may_be_zero = self.values.by_target.keys() >= {"life", "failure_count"}
        for key, rows in self.rows_of.items():
            draft = self._draft_of_row[rows[0]]
            if self._size(rows[0]) > sizes[key]:
                self._claim(draft, sizes[key])
            for row in rows:
                if used[row] or row in self.values.bad_rows:
                    continue
                if counts_may_be_zero and self.values.by_target["life"][row] is not None:
                    continue
                if len(rows) > 1 or not self._describes_campaign(row):
                    field = "l10" if "l10" in self.values.by_target else "life"
                    self._refuse(row, "the row has neither a life nor a summary", field)

    def _size(self, row: int) -> int:
        draft = self._draft_of_row[row]
        return len(draft.observations) + (draft.summary is not None)

    def _claim(self, draft: Draft, size_before: int) -> None:
        """A second sheet for one campaign is as likely a sorted copy as a continuation."""
        if size_before:
            self.findings.ask(
                "sheet",
                f"The campaign {draft.key} has data on two sheets. Join them, or read only one.",
                [draft.sheet_of_data or "", self.table.sheet or ""],
            )
        draft.sheet_of_data = self.table.sheet

    def _describes_campaign(self, row: int) -> bool:
        given = {name for name, values in self.values.by_target.items() if values[row] is not None}
        units = {"specimen", "group", "failure_mode", "note"}
        cells = sum(not is_missing(cell) for cell in self.table.rows[row])
        return "campaign" in given and cells > 1 and not given & units

    def _add_summaries(self) -> list[int]:
        found = {name: self.values.by_target.get(name) for name in SUMMARY_FIELDS}
        columns = {name: values for name, values in found.items() if values}
        rows = []
        for row in range(len(self.table.rows)) if columns else ():
            given = {
                name: values[row] for name, values in columns.items() if values[row] is not None
            }
            if row in self.values.bad_rows or not given.keys() - {"estimate"}:
                continue
            draft = self._draft_of_row[row]
            try:
                summary = Summary.model_validate(self._completed(given))
            except ValidationError as error:
                for problem in problems_of(error):
                    self._refuse(row, problem.message, problem.field)
                continue
            if draft.summary is not None:
                self._refuse(row, f"the campaign {draft.key} already has a summary", "campaign")
            draft.summary = summary
            rows.append(row)
        return rows

    def _completed(self, summary: dict[str, Any]) -> dict[str, Any]:
        if "failures" not in self.values.by_target and "tested" in summary:
            summary["failures"] = summary["tested"]
            if self.options.all_failed:
                self.findings.note("In each summary, every tested unit is taken as failed.")
            else:
                self.findings.ask(
                    "all_failed",
                    "The summaries do not say how many units failed. Add a column 'failures', "
                    "unless all did.",
                    ["true"],
                )
        if "estimate" not in summary:
            summary["estimate"] = self.options.estimate or "ml"
            if not self.options.estimate:
                self.findings.ask(
                    "estimate",
                    "The summaries do not say whether L10 and shape are raw maximum-likelihood "
                    "or median-unbiased values.",
                    ["ml", "median_unbiased"],
                )
        return summary

"""Sorting a table's rows into campaigns."""

from typing import Any

from pydantic import ValidationError

from bearinglife.campaigns.schemas.campaign import Summary
from bearinglife.files.cells import Cell, is_missing, plain, shown
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.drafts import Draft, key_for
from bearinglife.files.layout.observations import ObservationReader
from bearinglife.files.limits import check_campaign_count
from bearinglife.files.schemas import Layout, ReadOptions
from bearinglife.files.values.conversion import Values
from bearinglife.files.values.fields import SUMMARY_FIELDS
from bearinglife.schemas.common import problems_of


def heads_blocks(cells: list[Cell]) -> bool:
    """Whether each name stands only on the first of its rows, as in merged cells."""
    given = [cell for cell in cells if not is_missing(cell)]
    return not is_missing(cells[0]) and len(set(given)) == len(given) < len(cells)


def filled_down(cells: list[Cell]) -> list[Cell]:
    filled = list(cells)
    for row in range(1, len(filled)):
        if is_missing(filled[row]):
            filled[row] = filled[row - 1]
    return filled


class Gatherer:
    """Adds one table to the file's drafts."""

    def __init__(self, columns: list[Column], values: Values, options: ReadOptions) -> None:
        self.columns, self.values, self.options = columns, values, options
        self.table, self.findings, self._refuse = values.table, values.findings, values.refuse
        self.rows_of: dict[str, list[int]] = {}
        self.draft_of_row: list[Draft] = []

    def assign_rows(
        self, drafts: dict[str, Draft], default_name: str, splitters: list[Column], layout: Layout
    ) -> None:
        names = self._written_names() or [default_name] * len(self.table.rows)
        for column in splitters:
            cells = self.table.cells(column.index)
            for row, cell in enumerate(filled_down(cells) if heads_blocks(cells) else cells):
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
        self.draft_of_row = list(map(by_name.__getitem__, names))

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

    def add_data(self, has_summaries: bool) -> None:
        """Observations and summaries. A row with neither must be its campaign's only row."""
        used = bytearray(len(self.table.rows))
        own_last_good = any(column.name == "lastgood" for column in self.columns)
        reader = ObservationReader(self.values, list(self.rows_of.values()))
        sizes = {key: self._size(rows[0]) for key, rows in self.rows_of.items()}
        for row, observation in reader.read(own_last_good):
            self.draft_of_row[row].observations.append(observation)
            used[row] = True
        for row in self._add_summaries() if has_summaries else ():
            used[row] = True
        counts = [
            self.values.by_target[name]
            for name in ("failure_count", "suspension_count", "at_risk_count")
            if name in self.values.by_target
        ]
        has_unused = 0 in used
        for key, rows in self.rows_of.items():
            draft = self.draft_of_row[rows[0]]
            if self._size(rows[0]) > sizes[key]:
                self._claim(draft, sizes[key])
            for row in rows if has_unused else ():
                if used[row] or row in self.values.unused_rows:
                    continue
                if counts and self.values.column("life")[row] is not None:
                    if all(count[row] is None for count in counts):
                        self._refuse(row, "the row has no failures and no suspensions", "status")
                    continue
                if len(rows) > 1 or not self._describes_campaign(row):
                    field = "l10" if "l10" in self.values.by_target else "life"
                    self._refuse(row, "the row has neither a life nor a summary", field)

    def _size(self, row: int) -> int:
        draft = self.draft_of_row[row]
        return len(draft.observations) + (draft.summary is not None)

    def _claim(self, draft: Draft, size_before: int) -> None:
        """A second sheet for one campaign is as likely a sorted copy as a continuation."""
        if size_before and draft.sheet_of_data != self.table.sheet and not self.table.status:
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
            if row in self.values.unused_rows or not given.keys() - {"estimate"}:
                continue
            draft = self.draft_of_row[row]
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

"""A table's columns while their fields are chosen, and what their values look like."""

from operator import itemgetter

from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column, named_columns
from bearinglife.files.layout.table import Table
from bearinglife.files.schemas import ReadOptions
from bearinglife.files.values.lives import looks_like_life
from bearinglife.files.values.statuses import are_flags, code_of


class Candidates:
    def __init__(
        self, table: Table, columns: list[Column], options: ReadOptions, findings: Findings
    ) -> None:
        self.table, self.columns, self.options, self.findings = table, columns, options, findings

    def having(self, *fields: str | None) -> list[Column]:
        return [column for column in self.columns if column.field in fields and not column.joined]

    def automatic(self, *fields: str | None) -> list[Column]:
        """Those that the user has not mapped."""
        return [column for column in self.having(*fields) if not column.by_hand]

    def unknown(self) -> list[Column]:
        """Those that have no field, and that no option names."""
        split = [c for name in self.options.split_by for c in named_columns(self.columns, name)]
        return [column for column in self.automatic(None) if column not in split]

    def rename(self, old: str, new: str | None) -> None:
        for column in self.automatic(old):
            column.field = new

    def holds_flags(self, column: Column) -> bool:
        return are_flags(self.table.sample(column.index)) and are_flags(
            self.table.values(column.index)
        )

    def holds_lives(self, column: Column) -> bool:
        values = self.table.sample(column.index)[:100]
        return 2 * sum(map(looks_like_life, values)) > len(values)

    def numbers_rows(self, column: Column) -> bool:
        """Whether the column counts 1, 2, 3 or 0, 1, 2 down the rows."""
        cells = list(map(itemgetter(column.index), self.table.rows))
        first = 0 if code_of(cells[0]) == "0" else 1
        in_order = all(
            cell == number or cell == str(number) or code_of(cell) == str(number)
            for number, cell in enumerate(cells, start=first)
        )
        return in_order and len(cells) > 2

    def campaign_count(self) -> int:
        keys = self.having("campaign")
        return len(self.table.values(keys[0].index)) if keys else 1

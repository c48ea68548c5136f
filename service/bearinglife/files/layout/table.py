"""A table's cells, with what stands around them."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import filterfalse
from operator import itemgetter

from bearinglife.files.cells import Cell, Formatting, Row, is_missing, shown
from bearinglife.files.layout.headers import is_export
from bearinglife.files.values.numerals import unusual_places

_ROWS_SHOWN = 12


@dataclass
class Table:
    """Rows of equal width. Without a header line, all headers are empty."""

    sheet: str | None
    headers: list[str]
    header_line: int | None
    rows: list[Row]
    lines: Sequence[int]
    skipped_lines: list[int]
    # The titles, captions and notes above, beside and below the table, each with its line.
    surroundings: list[tuple[int, Row]]
    formatting: Formatting = field(default_factory=Formatting)
    # For one of several blocks on a sheet: its name, and the sheet's column for each of its own.
    block: str | None = None
    sheet_columns: Sequence[int] | None = None
    # The status that a title such as "Suspensions" gives to every row.
    status: str | None = None
    # What stands before `#3` in an option, where the file has several sheets.
    address: str = ""
    # A sheet of captions that holds for all tables of the file.
    cover: "Table | None" = None
    # The lines of short sheets that hold no table, each with its place.
    remarks: Sequence[tuple[str, str]] = ()
    _distinct: dict[int, list[Cell]] = field(default_factory=dict)
    _values: dict[int, list[Cell]] = field(default_factory=dict)
    _unusual: dict[int, list[int]] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # As they stand in the file, before any row is left out or any cell is rewritten.
        self.first_rows = list(zip(self.lines, self.rows[:_ROWS_SHOWN], strict=False))

    @property
    def title(self) -> str:
        return f"The sheet {shown(self.sheet)}" if self.sheet else "The file"

    @cached_property
    def is_export(self) -> bool:
        return self.header_line == 1 and is_export(self.headers)

    def cells(self, index: int) -> list[Cell]:
        return list(map(itemgetter(index), self.rows))

    def distinct(self, index: int) -> list[Cell]:
        if index not in self._distinct:
            self._distinct[index] = list(dict.fromkeys(map(itemgetter(index), self.rows)))
        return self._distinct[index]

    def values(self, index: int) -> list[Cell]:
        """The distinct cells that are not empty."""
        if index not in self._values:
            self._values[index] = list(filterfalse(is_missing, self.distinct(index)))
        return self._values[index]

    def sample(self, index: int) -> list[Cell]:
        """Like `values`, but quick on a long table, since it looks at the first rows only."""
        first = dict.fromkeys(map(itemgetter(index), self.rows[:1000]))
        return list(filterfalse(is_missing, first)) or self.values(index)[:1000]

    def unusual_rows(self, index: int) -> list[int]:
        """The rows whose cell in this column is anything but a plain number."""
        if index not in self._unusual:
            self._unusual[index] = unusual_places(self.cells(index))
        return self._unusual[index]

    def place_of(self, index: int, cell: Cell) -> str:
        """Where a value first stands, for a message."""
        return self.place(self.lines[self.cells(index).index(cell)])

    def place(self, line: int) -> str:
        return f"line {line} of sheet {shown(self.sheet)}" if self.sheet else f"line {line}"

    def remove(self, rows: Collection[int]) -> None:
        if rows:
            kept = [row for row in range(len(self.rows)) if row not in rows]
            self.rows, self.lines = [self.rows[r] for r in kept], [self.lines[r] for r in kept]
            self._forget()

    def rewrite(self, index: int, cells: dict[int, Cell]) -> None:
        """Replace cells of one column, by row."""
        for row, cell in cells.items():
            self.rows[row] = (*self.rows[row][:index], cell, *self.rows[row][index + 1 :])
        if cells:
            self._forget()

    def _forget(self) -> None:
        self._distinct, self._values, self._unusual = {}, {}, {}

"""How to read a user's file, and the report on how it was read."""

from typing import Annotated, Any, Literal, TypeAlias

from pydantic import BeforeValidator, Field, ValidationInfo, field_validator

from bearinglife.campaigns.schemas.campaign import Mark
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.schemas.common import Count, Key, Label, Positive, Request, Result, Text, Worded
from bearinglife.wording import counted

FileFormat: TypeAlias = Literal["csv", "xlsx", "xls", "ods", "json"]
ExportFormat: TypeAlias = Literal["csv", "xlsx", "json"]
DecimalMark: TypeAlias = Literal["point", "comma"]
DateOrder: TypeAlias = Literal["dmy", "mdy", "ymd"]
Delimiter: TypeAlias = Literal["comma", "semicolon", "tab", "pipe", "space"]
Layout: TypeAlias = Literal[
    "lives", "intervals", "failure_and_suspension_columns", "summaries", "predictions", "campaigns"
]
NoteKind: TypeAlias = Literal["dropped", "assumed"]

_SIGN_NAMES = {
    ".": "point",
    ",": "comma",
    ";": "semicolon",
    "\t": "tab",
    "\\t": "tab",
    "|": "pipe",
    " ": "space",
}
_LAYOUT_WORDS = {
    "lives": "lives",
    "intervals": "lives as intervals",
    "failure_and_suspension_columns": "failures and suspensions in separate columns",
    "summaries": "summaries",
    "predictions": "predictions",
    "campaigns": "campaign details",
}
_LINES_IN_SENTENCE = 10


def _sign_by_name(value: Any) -> Any:
    return _SIGN_NAMES.get(value, value) if isinstance(value, str) else value


class ReadOptions(Request):
    """What a file does not say itself. All optional: the reader asks for what it needs."""

    failure_code: Mark | None = Field(
        None,
        title="Failure code",
        description="The status value that marks a failure, such as 1 or 0.",
    )
    decimal: Annotated[DecimalMark | None, BeforeValidator(_sign_by_name)] = Field(
        None, title="Decimal mark", description="Settles whether 1,234 is above 1 or above 1000."
    )
    date_order: DateOrder | None = Field(
        None, title="Date order", description="The order of day, month and year in 01/02/2024."
    )
    encoding: Label | None = Field(
        None, title="Encoding", description="The character set of a text file, such as cp1252."
    )
    delimiter: Annotated[Delimiter | None, BeforeValidator(_sign_by_name)] = Field(
        None, title="Delimiter", description="What separates the columns of a text file."
    )
    sheet: Label | None = Field(
        None, title="Sheet", description="Read only the sheet of this name."
    )
    columns: list[Text] = Field(
        default=[],
        max_length=1000,
        title="Column",
        description="Map a column or a caption by hand: 'Header=field', 'Header=field (unit)', "
        "'Header=attribute' or 'Header=ignore'. '#2' stands for the second column, and "
        "'Lot 7!#2' for that of one sheet.",
    )
    life_unit: LifeUnit | None = Field(
        None, title="Life unit", description="The unit of the lives, where the file has none."
    )
    bearing_type: BearingType | None = Field(
        None, title="Bearing type", description="The bearing type, where the file has none."
    )
    campaign: Label | None = Field(
        None,
        title="Campaign",
        description="The campaign's key, where the file has none. Default: the file or sheet name.",
    )
    split_by: list[Label] = Field(
        default=[],
        max_length=20,
        title="Split by",
        description="Make one campaign for each value of this column, such as the load.",
    )
    estimate: Literal["ml", "median_unbiased"] | None = Field(
        None,
        title="Kind of estimate",
        description="For summaries: whether L10 and shape are maximum-likelihood or "
        "median-unbiased values.",
    )
    all_failed: bool = Field(
        False,
        title="All failed",
        description="Every unit failed, in a file that gives no status or number of failures.",
    )
    group_size: Count | None = Field(
        None, title="Group size", description="Sudden death: the number of units in each group."
    )
    status_words: list[Text] = Field(
        default=[],
        max_length=100,
        title="Status word",
        description="What a status means: 'WORD=failure', 'WORD=suspension' or 'WORD=running'.",
    )
    marked_rows: list[Text] = Field(
        default=[],
        max_length=100,
        title="Marked rows",
        description="What a mark means, such as 'bold=suspension', 'struck=skip' or 'hidden=read'.",
    )
    blocks: Literal["separate", "joined"] | None = Field(
        None,
        title="Blocks of lives",
        description="Whether blocks of lives on one sheet are separate campaigns, or one.",
    )
    repeated_specimens: Literal["last", "separate"] | None = Field(
        None,
        title="Repeated specimens",
        description="Whether only a specimen's last reading counts, or each row is a unit.",
    )
    specimen_ranges: Literal["count", "single"] | None = Field(
        None,
        title="Ranges of specimens",
        description="Whether the specimen '5 to 20', or '16 pcs', stands for 16 units or for one.",
    )
    unlisted_units: Literal["suspend", "ignore"] | None = Field(
        None,
        title="Units without a row",
        description="Whether tested units that have no row are added as suspensions.",
    )
    suspended_at: Positive | None = Field(
        None, title="Suspended at", description="The life of the units that have no row."
    )
    life_factor: Positive | None = Field(
        None,
        title="Factor on the lives",
        description="What the lives are multiplied by, such as 1000 for lives in thousands.",
    )
    accept_implausible: bool = Field(
        False, title="Values are right", description="Store conditions that seem implausible."
    )

    @field_validator("*", mode="before")
    @classmethod
    def _empty_form_field_is_unset(cls, value: Any, info: ValidationInfo) -> Any:
        if isinstance(value, list):
            return [item for item in value if item != ""]
        default = cls.model_fields[info.field_name or ""].default
        if value == "":
            return default
        return [value] if isinstance(default, list) and isinstance(value, str) else value


class Question(Worded):
    """Something that the reader will not guess. Answer by setting `option` to a choice."""

    option: str = Field(
        description="A field of the read options. Lists take the answer as an item."
    )
    message: str
    doubt: str = Field("", description="The message without its advice on the option.")
    choices: list[str] = Field(default=[], description="Empty where the answer is free text.")


class SuppliedPrediction(Result):
    """A model's L10 for a campaign that the file names but does not describe."""

    campaign: Key
    model: Key
    l10: Positive
    life_unit: LifeUnit | None = None


class ColumnReport(Result):
    header: str
    field: str
    unit: str | None = Field(None, description="As the header gives it.")


class TableReport(Result):
    sheet: str | None = None
    layout: Layout
    header_line: int | None = Field(description="Null for a table without a header.")
    columns: list[ColumnReport]
    ignored_columns: list[str] = Field(default=[])
    skipped_lines: list[int] = Field(
        default=[], description="Titles, notes, totals and repeated headers; the first 1,000."
    )
    rows: int

    @property
    def _place(self) -> str:
        return f"Sheet {self.sheet}: " if self.sheet else ""

    def read(self) -> list[str]:
        header = f"header on line {self.header_line}" if self.header_line else "no header"
        mapping = "; ".join(
            column.field
            if column.header == column.field
            else f"'{column.header}' as {column.field}{f' in {column.unit}' if column.unit else ''}"
            for column in self.columns
        )
        sentences = [
            f"{counted(self.rows, 'row')} of {_LAYOUT_WORDS[self.layout]}, {header}.",
            f"Columns read: {mapping}.",
        ]
        if self.skipped_lines:
            lines = ", ".join(map(str, self.skipped_lines[:_LINES_IN_SENTENCE]))
            more = " and more" if len(self.skipped_lines) > _LINES_IN_SENTENCE else ""
            sentences.append(f"Lines skipped as titles, captions, notes or totals: {lines}{more}.")
        return [self._place + sentence for sentence in sentences]

    def dropped(self) -> list[str]:
        ignored = "; ".join(self.ignored_columns)
        return [f"{self._place}Columns ignored: {ignored}."] if ignored else []


class ReadNote(Worded):
    kind: NoteKind = Field(description="Whether something was left out, or was interpreted.")
    message: str


class ReadReport(Result):
    """How a file was read."""

    format: FileFormat
    encoding: str | None = None
    delimiter: Delimiter | None = None
    decimal: DecimalMark | None = Field(None, description="Null where no number showed it.")
    tables: list[TableReport] = Field(default=[])
    notes: list[str] = Field(default=[], description="What was assumed, converted or left out.")
    remarks: list[ReadNote] = Field(default=[], description="The notes, each with its kind.")

    def add_note(self, message: str, kind: NoteKind) -> None:
        self.notes.append(str(message))
        self.remarks.append(ReadNote(kind=kind, message=message))

    def dropped(self) -> list[str]:
        """What the file holds and the result does not."""
        return [*(line for table in self.tables for line in table.dropped()), *self._of("dropped")]

    def assumed(self) -> list[str]:
        """What was interpreted or converted."""
        return self._of("assumed")

    def read(self) -> list[str]:
        """The format, and each table's rows and columns."""
        details = [
            self.encoding,
            self.delimiter and f"{self.delimiter}-separated",
            self.decimal and f"decimal {self.decimal}",
        ]
        how = ", ".join(detail for detail in details if detail)
        kind = "text" if self.format == "csv" else self.format
        return [
            f"Read as {kind}{f' ({how})' if how else ''}.",
            *(sentence for table in self.tables for sentence in table.read()),
        ]

    def sentences(self) -> list[str]:
        return [*self.read(), *self.dropped(), *self.assumed()]

    def _of(self, kind: NoteKind) -> list[str]:
        return [note.phrase for note in self.remarks if note.kind == kind]

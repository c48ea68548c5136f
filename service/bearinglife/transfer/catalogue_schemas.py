"""Importing bearings from a catalogue table."""

from pydantic import Field

from bearinglife.bearings.schemas.bearing import ImportedBearing
from bearinglife.bearings.schemas.labels import Texts
from bearinglife.errors import Phrase
from bearinglife.files.schemas import DecimalMark, Delimiter
from bearinglife.lifemodels import BearingType
from bearinglife.schemas.common import Label, Request, Result, Text
from bearinglife.wording import counted


class CatalogueOptions(Request):
    """All optional: the import asks for what it needs."""

    bearing_type: BearingType | None = Field(None, description="Where the table gives none.")
    manufacturer: Label | None = Field(None, description="Where the table gives none.")
    columns: Texts = Field(
        default=[],
        max_length=1000,
        title="Column",
        description="Map a column by hand: 'Header=field', 'Header=field (unit)', "
        "'Header=attribute' or 'Header=ignore'. '#2' stands for the second column.",
    )
    decimal: DecimalMark | None = Field(None, title="Decimal mark")
    delimiter: Delimiter | None = None
    encoding: Label | None = Field(None, description="Of a text file, such as cp1252.")
    sheet: Label | None = Field(None, description="Read only the sheet of this name.")
    accept_implausible: bool = Field(False, description="Unlikely values are right as given.")
    filename: Label | None = Field(None, description="Named in the reason of the revisions.")
    dry_run: bool = Field(False, description="Report what would happen, and store nothing.")
    revise: bool = Field(False, description="Let changed data revise stored bearings.")
    reason: Text | None = Field(None, description="Kept with the revisions.")


class CatalogueReport(Result):
    dry_run: bool
    created: int
    revised: int
    unchanged: int
    differs: int
    bearings: list[ImportedBearing]
    notes: list[str] = Field(description="How the columns were read, and what was left out.")

    def sentence(self) -> Phrase:
        done = "Dry run; nothing was stored. It would be" if self.dry_run else "Imported"
        blocked = Phrase(" {:,} differ from what is stored, and need {revise}.", self.differs)
        outcome = (
            f"{done}: {counted(self.created, 'new bearing')}, {self.revised:,} revised, "
            f"{self.unchanged:,} unchanged."
        )
        return Phrase.joined([outcome, blocked if self.differs else ""])

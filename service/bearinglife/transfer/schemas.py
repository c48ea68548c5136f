"""Imports into the service, and exports from it."""

from typing import Any, Literal

from pydantic import Field

from bearinglife.campaigns.schemas.filters import FilterQuery
from bearinglife.errors import Phrase
from bearinglife.files.schemas import ExportFormat, ReadOptions, ReadReport
from bearinglife.schemas.common import Identifier, Key, Label, Moment, Result, Text
from bearinglife.wording import counted, in_words


class ImportOptions(ReadOptions):
    filename: Label | None = Field(None, description="Gives the key where the file has none.")
    dry_run: bool = Field(False, description="Report what would happen, and store nothing.")
    revise: bool = Field(False, description="Let changed data revise stored campaigns.")
    reason: Text | None = Field(None, description="Kept with the revisions.")
    ignore_mapping: bool = Field(
        False,
        title="Ignore remembered mappings",
        description="Neither use the mapping remembered for these headers, nor keep this one.",
    )


class Mapping(Result):
    """How a file with these headers was read when it was last imported."""

    id: int
    headers: list[list[str]]
    options: dict[str, Any]
    created_at: Moment
    author: str

    def sentence(self) -> str:
        parts = [
            "; ".join(value) if isinstance(value, list) else f"{in_words(name)} {value}"
            for name, value in self.options.items()
        ]
        return (
            f"Used the mapping remembered for these headers, which {self.author} confirmed on "
            f"{self.created_at:%Y-%m-%d}: {'; '.join(parts)}."
        )


class ImportedCampaign(Result):
    key: str
    outcome: Literal["created", "revised", "unchanged", "differs"] = Field(
        description="`differs`, in a dry run only: the import needs `revise`."
    )
    changes: list[str] = Field(description="The fields that differ from those stored.")
    tested: int
    failures: int


class ImportReport(Result):
    dry_run: bool
    created: int
    revised: int
    unchanged: int
    differs: int
    predictions: int = Field(description="New or changed supplied predictions.")
    campaigns: list[ImportedCampaign]
    reading: ReadReport
    mapping: Mapping | None = Field(None, description="The remembered options that were used.")
    job: int | None = Field(description="The job that fits and scores what was stored.")

    def sentence(self) -> Phrase:
        done = "Dry run; nothing was stored. It would be" if self.dry_run else "Imported"
        blocked = Phrase(" {:,} differ from what is stored, and need {revise}.", self.differs)
        outcome = (
            f"{done}: {counted(self.created, 'new campaign')}, {self.revised:,} revised, "
            f"{self.unchanged:,} unchanged; {counted(self.predictions, 'prediction')}."
        )
        return Phrase.joined([outcome, blocked if self.differs else ""])


class ExportQuery(FilterQuery):
    kind: Literal["campaigns", "fits", "scores", "rankings", "template"] = "campaigns"
    format: ExportFormat = Field("csv", description="The template is always xlsx.")
    campaign: Key | None = Field(None, description="Only this campaign.")
    ranking: Identifier | None = Field(None, description="For scores and rankings: only this one.")

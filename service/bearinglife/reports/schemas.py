"""Asking for a report, an issued report, and the lab's letterhead."""

from typing import Self

from pydantic import Field, model_validator

from bearinglife.errors import Phrase
from bearinglife.schemas.common import (
    Count,
    Identifier,
    Key,
    Label,
    Moment,
    PageQuery,
    Request,
    Result,
    Text,
)


class ReportOptions(Request):
    number: Label | None = Field(
        None, title="Report number", description="Default: the year and a serial number."
    )
    customer: Label | None = Field(None, title="Customer", description="Default: the campaign's.")
    conclusion: Text | None = Field(
        None, title="Your conclusion", description="Printed after the calculated one."
    )
    prepared_by: Label | None = Field(
        None, title="Prepared by", description="Default: whoever asks for the report."
    )
    approved_by: Label | None = Field(None, title="Approved by")
    scores: bool = Field(False, title="Include the life models' scores")
    revision: Count | None = Field(None, description="Of a campaign. Default: the newest.")
    fit: Identifier | None = Field(None, description="Of a campaign. Default: its default fit.")


class Subject(Request):
    campaign: Key | None = Field(None, description="The key of a campaign.")
    ranking: Identifier | None = Field(None, description="The id of a ranking.")
    analysis: Identifier | None = Field(None, description="The id of a comparison.")


class ReportRequest(ReportOptions, Subject):
    """Give one of campaign, ranking and analysis."""

    @model_validator(mode="after")
    def _one_subject(self) -> Self:
        if sum(getattr(self, name) is not None for name in Subject.model_fields) != 1:
            raise ValueError(Phrase("give one of {campaign}, {ranking} and {analysis}"))
        if (self.revision or self.fit) and not self.campaign:
            raise ValueError(Phrase("{revision} and {fit} belong to the report of a {campaign}"))
        if self.revision and self.fit:
            raise ValueError(Phrase("give either {revision} or {fit}, which has its own revision"))
        return self


class ReportQuery(PageQuery, Subject):
    pass


class IssuedReport(Result):
    id: int
    number: str
    title: str
    customer: str | None
    campaign: str | None
    revision: int | None
    ranking: int | None
    analysis: int | None
    sha256: str = Field(description="Of the PDF file, which never changes.")
    created_at: Moment
    author: str


class LetterheadChange(Request):
    name: Label = Field(title="Name of the lab")
    address: Text | None = Field(None, title="Address", max_length=500)


class Letterhead(Result):
    name: str | None
    address: str | None
    has_logo: bool

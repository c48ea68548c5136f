"""A campaign: one endurance test, with its observations or its published summary."""

from datetime import date
from typing import Annotated, Literal, Self, TypeAlias

from pydantic import (
    BaseModel,
    ConfigDict,
    Field,
    field_validator,
    model_validator,
)
from pydantic.dataclasses import dataclass
from pydantic.fields import FieldInfo

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.bearings.schemas.labels import Attributes as Attributes
from bearinglife.bearings.schemas.labels import Mark as Mark
from bearinglife.campaigns.schemas.requirement import Requirement
from bearinglife.lifemodels import BearingType, LifeUnit
from bearinglife.schemas.common import (
    MAX_ROWS,
    MAX_UNITS,
    Count,
    Key,
    Label,
    NonNegative,
    NotBoolean,
    Positive,
    Request,
    Text,
    too_many_failures,
)
from bearinglife.schemas.fields import declare, require_declared

Status: TypeAlias = Literal["failure", "suspension"]
Design: TypeAlias = Literal[
    "complete", "failure_truncated", "sudden_death", "time_truncated", "general", "interval"
]
# The sections of a form.
ABOUT = "Campaign"
ORIGIN = "Lot, rig and customer"
NOTES = "Design, tags and notes"


# A dataclass with slots, since an import may hold a million of them.
@dataclass(frozen=True, slots=True, config=ConfigDict(extra="forbid"))
class Observation:
    """`count` units that failed, or left the test unfailed, at `life`.

    With `last_good`, the failure happened somewhere in (`last_good`, `life`].
    """

    life: NonNegative = declare("Life", default=...)
    status: Status = declare("Status", default=...)
    count: Count = declare("Count", default=1)
    specimen: Mark | None = declare("Specimen")
    group: Mark | None = declare("Group")
    failure_mode: Mark | None = declare("Failure mode")
    last_good: NonNegative | None = declare("Last good")
    note: Text | None = declare("Note")
    entry_life: NonNegative | None = declare(
        "Entry life", description="Its age when watching began."
    )
    running: bool = declare(
        "Running", default=False, description="A suspension that is still on the rig."
    )
    attributes: Attributes | None = declare("Attributes", description="The lab's own fields.")

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.status == "failure" and self.life == 0:
            raise ValueError("the life of a failure must be above 0")
        if self.last_good is not None:
            if self.status == "suspension":
                raise ValueError("last_good belongs to a failure, not to a suspension")
            if self.last_good > self.life:
                raise ValueError("last_good cannot be later than life")
        if self.entry_life is not None:
            self._check_entry(self.entry_life)
        if self.running and self.status == "failure":
            raise ValueError("a unit that is running has not failed: give it as a suspension")
        return self

    def _check_entry(self, entry_life: float) -> None:
        if entry_life > self.life or (entry_life == self.life and self.status == "failure"):
            raise ValueError("entry_life must be earlier than life")
        if self.last_good is not None and entry_life > self.last_good:
            raise ValueError("entry_life cannot be later than last_good")


class Summary(Request):
    """A published result, taken as a test that was stopped at its last failure."""

    tested: Count
    failures: Count
    l10: Positive
    shape: Annotated[float, Field(ge=0.01, le=1000), NotBoolean]
    estimate: Literal["ml", "median_unbiased"] = Field(
        description="Whether l10 and shape are raw maximum-likelihood or median-unbiased values."
    )

    @model_validator(mode="after")
    def _failures_within_tested(self) -> Self:
        if self.failures > self.tested:
            raise too_many_failures(self.failures, self.tested)
        return self


class LifeData(Request):
    """What a fit needs to know about a test."""

    key: Key
    life_unit: LifeUnit | None = None
    observations: list[Observation] = Field(default=[], max_length=MAX_ROWS)
    summary: Summary | None = None
    design: Design | None = Field(None, description="Inferred from the data unless declared.")
    group_size: Count | None = Field(
        None, description="Sudden death: the size of the groups whose first failures are given."
    )
    censored_modes: list[Mark] = Field(
        default=[],
        max_length=100,
        title="Failure modes that count as suspensions",
        description="In the default fit, and so in every score, verdict and report.",
    )

    @model_validator(mode="after")
    def _one_kind_of_data(self) -> Self:
        if self.observations and self.summary:
            raise ValueError("give either observations or a summary, not both")
        if sum(observation.count for observation in self.observations) > MAX_UNITS:
            raise ValueError(f"observations: the counts add up to more than {MAX_UNITS:,} units")
        return self


class Details(BaseModel):
    """What describes a campaign. One line here adds a field, and needs no migration."""

    model_config = ConfigDict(defer_build=True)

    bearing_type: BearingType = declare(
        "Bearing type",
        headers="bearingfamily lagertyp lagerart bauart typederoulement "
        "tipoderodamiento tipodicuscinetto tipoderolamento 軸受形式 轴承类型",
        section=ABOUT,
        default=...,
    )
    name: Label | None = declare("Name", headers="campaignname testname", section=ABOUT)
    material: Label | None = declare(
        "Material",
        headers="werkstoff matériau matière materiale materiaal материал 材料 材質",
        section=ABOUT,
    )
    tags: list[Label] = declare("Tags", headers="tag", section=NOTES, default=[], max_length=100)
    tested_on: date | None = declare(
        "Tested on",
        headers="date testdate datetested datum startdate teststart prüfdatum "
        "startdatum datedessai fecha дата 試験日 日期",
        section=ABOUT,
    )
    designation: Mark | None = declare(
        "Designation",
        headers="bearingdesignation partno partnumber bezeichnung lagerbezeichnung "
        "kurzzeichen designación designazione 呼び番号 型番 型号",
        section=ABOUT,
    )
    bearing: Key | None = declare(
        "Stored bearing", description="Its data fill in the conditions that the campaign lacks."
    )
    lubricant: Label | None = declare(
        "Lubricant",
        headers="oil grease lube schmierstoff öl fett lubrifiant huile lubricante "
        "aceite lubrificante olio смазка 潤滑油 潤滑剤 润滑油",
        section=ORIGIN,
    )
    lot: Mark | None = declare(
        "Lot",
        headers="batch heat melt los losnummer schmelze lote lotto partij партия ロット 批次",
        section=ORIGIN,
    )
    rig: Mark | None = declare(
        "Rig",
        headers="testrig machine teststand prüfstand banc bancdessai banco стенд 試験機 试验机",
        section=ORIGIN,
    )
    customer: Label | None = declare(
        "Customer", headers="client kunde auftraggeber cliente", section=ORIGIN
    )
    series: Mark | None = declare(
        "Series",
        section=ORIGIN,
        description="A name that related campaigns share, such as the tests of one lot.",
    )
    attributes: Attributes = declare(
        "Attributes", section=ORIGIN, default={}, description="The lab's own fields."
    )
    requirement: Requirement | None = declare("Requirement")


class Campaign(Details, LifeData):
    """A test with all that the lab knows about it."""

    life_unit: LifeUnit
    notes: Text | None = None
    conditions: Conditions = Field(default_factory=Conditions)
    predicted_l10: dict[Key, Positive] = Field(
        default={},
        max_length=1000,
        description="By model key, in the campaign's unit. A new key creates a supplied model.",
    )

    @field_validator("tags")
    @classmethod
    def _without_repeats(cls, tags: list[str]) -> list[str]:
        return list(dict.fromkeys(tags))


OBSERVATION_FIELDS: dict[str, FieldInfo] = vars(Observation)["__pydantic_fields__"]
require_declared("Observation", OBSERVATION_FIELDS)
require_declared("Details", Details.model_fields)
require_declared("Conditions", Conditions.model_fields)
DECLARED_FIELDS = OBSERVATION_FIELDS | Details.model_fields | Conditions.model_fields

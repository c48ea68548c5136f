"""What happened on the rig since the last update."""

from typing import Self

from pydantic import Field, model_validator

from bearinglife.campaigns.schemas.campaign import Mark
from bearinglife.errors import Phrase
from bearinglife.schemas.common import Count, NonNegative, Positive, Request, Text

_MOST = 1000


class Unit(Request):
    """A running unit. Leave out `specimen` and `row` where the unnamed ones are all alike."""

    specimen: Mark | None = Field(
        None, description="With `row`, this names a unit that had no name."
    )
    row: Count | None = Field(None, description="Its place among the observations, from 1.")


class UnitLife(Unit):
    life: NonNegative


class Suspension(Unit):
    life: NonNegative | None = Field(None, description="Default: its life after this update.")
    count: Count = Field(1, description="How many of a counted row.")
    note: Text | None = None


class Failure(Suspension):
    failure_mode: Mark | None = None
    last_good: NonNegative | None = Field(None, description="If the time of failure is not known.")


class NewUnit(Request):
    specimen: Mark | None = None
    life: NonNegative = 0
    count: Count = 1
    group: Mark | None = None


class Progress(Request):
    """Units move first; then some fail or are taken off, new ones go on, and the test may end.

    Where the design is declared as sudden death, a failure also stops its `group`.
    """

    life: NonNegative | None = Field(None, description="Moves every running unit to this life.")
    add_life: Positive | None = Field(None, description="Moves every running unit on by this.")
    specimens: list[Mark] = Field(
        default=[], max_length=_MOST, description="Only these move by `life` or `add_life`."
    )
    lives: list[UnitLife] = Field(
        default=[], max_length=_MOST, description="Units that move to a life of their own."
    )
    failures: list[Failure] = Field(default=[], max_length=_MOST)
    suspensions: list[Suspension] = Field(
        default=[], max_length=_MOST, description="Units that were taken off unfailed."
    )
    new_units: list[NewUnit] = Field(default=[], max_length=_MOST)
    end: bool = Field(False, description="The units that still run become plain suspensions.")
    backdate: bool = Field(
        False, description="Allows a failure or suspension before the life that was last recorded."
    )
    reason: Text | None = Field(None, description="Kept with the revision. Default: what changed.")

    @model_validator(mode="after")
    def _something_happened(self) -> Self:
        moves = self.life is not None or self.add_life is not None
        if self.life is not None and self.add_life is not None:
            raise ValueError(Phrase("give either {life} or {add_life}, not both"))
        if self.specimens and not moves:
            raise ValueError(Phrase("{specimens} needs {life} or {add_life}"))
        events = self.lives or self.failures or self.suspensions or self.new_units
        if not (moves or events or self.end):
            raise ValueError(Phrase("nothing to record: give {life}, {add_life} or a failure"))
        return self

"""Campaigns while they are gathered from rows and sheets, and their last checks."""

import hashlib
import re
import unicodedata
from dataclasses import dataclass, field
from typing import Any, TypeVar

from pydantic import ValidationError

from bearinglife.campaigns.schemas.campaign import Campaign, LifeData, Observation, Summary
from bearinglife.errors import Option, Phrase
from bearinglife.files.cells import shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.columns import Column
from bearinglife.files.schemas import ReadOptions, SuppliedPrediction
from bearinglife.files.values.fields import CONDITION_FIELDS, DETAIL_FIELDS
from bearinglife.files.values.life_units import LIFE_UNIT_NAMES
from bearinglife.files.values.vocabulary import BEARING_TYPE_NAMES
from bearinglife.schemas.common import KEY_PATTERN, problems_of

_KEY_LENGTH = 100
_NAME_LENGTH = 200
Data = TypeVar("Data", bound=LifeData)


def key_for(name: str) -> str:
    """`6205, lot 7` becomes `6205-lot-7`. Where letters are lost, a digest keeps names apart."""
    if re.fullmatch(KEY_PATTERN, name):
        return name
    letters = unicodedata.normalize("NFKD", name.replace("ß", "ss"))
    letters = "".join(sign for sign in letters if not unicodedata.combining(sign))
    key = re.sub(r"-*[^A-Za-z0-9._-]+-*", "-", letters)
    key = re.sub("-+", "-", key).strip("._-")
    if key and len(key) <= _KEY_LENGTH and not re.search(r"[^\W\x00-\x7f]", letters):
        return key
    digest = hashlib.sha256(name.encode(errors="replace")).hexdigest()[:8]
    return f"{key[: _KEY_LENGTH - 9] or 'campaign'}-{digest}"


@dataclass
class Stated:
    """What captions, or a sheet of tests, say of the units that a campaign had."""

    place: str
    tested: int | None = None
    failures: int | None = None
    unfailed: int | None = None
    stopped_at: float | None = None


@dataclass(slots=True)
class Draft:
    """`details` are by column target. A campaign is `described` by more than predictions."""

    key: str
    written: str
    sheet: str | None
    line: int
    described: bool = False
    details: dict[str, Any] = field(default_factory=dict)
    observations: list[Observation] = field(default_factory=list)
    summary: Summary | None = None
    sheet_of_data: str | None = None
    stated: Stated | None = None
    # By condition, the column or caption that gave it.
    sources: dict[str, Column] | None = None

    def predictions(self) -> dict[str, float]:
        return self._parts("predicted_l10")

    def _parts(self, field: str) -> dict[str, Any]:
        return {
            target[len(field) + 1 : -1]: value
            for target, value in self.details.items()
            if target.startswith(f"{field}[")
        }

    def supplied_predictions(self, options: ReadOptions) -> list[SuppliedPrediction]:
        unit = self.details.get("life_unit") or options.life_unit
        return [
            SuppliedPrediction(campaign=self.key, model=model, l10=l10, life_unit=unit)
            for model, l10 in self.predictions().items()
        ]

    def values(self) -> dict[str, Any]:
        """In the form of the API's campaign."""
        return {
            "key": self.key,
            **({"name": self.written[:_NAME_LENGTH]} if self.written != self.key else {}),
            **{name: self.details[name] for name in DETAIL_FIELDS if name in self.details},
            "attributes": self.details.get("attributes", {}) | self._parts("attributes"),
            "observations": self.observations,
            "summary": self.summary,
            "conditions": {
                name: value for name, value in self.details.items() if name in CONDITION_FIELDS
            },
            "predicted_l10": self.predictions(),
        }


def finish(
    declaration: type[Data],
    values: dict[str, Any],
    options: ReadOptions,
    findings: Findings,
    place: tuple[int | None, str | None] = (None, None),
) -> Data | None:
    """Fill in the options, ask for what a stored campaign lacks, and validate."""
    key = shown(str(values.get("key", "")))
    values = {
        name: value
        for name, value in values.items()
        if name in declaration.model_fields or name not in Campaign.model_fields
    }
    for name in ("life_unit", "bearing_type", "group_size"):
        given = getattr(options, name)
        if given is None or name not in declaration.model_fields:
            continue
        if values.get(name) is None:
            values[name] = given
        elif values[name] != given and (declaration is Campaign or name != "group_size"):
            findings.note(
                Phrase("Where the file gives its own {}, {} was not used.", name, Option(name))
            )
    required = {"life_unit": LIFE_UNIT_NAMES, "bearing_type": BEARING_TYPE_NAMES}
    for name, choices in required.items() if declaration is Campaign else ():
        if values.get(name) is None:
            doubt = f"The file gives no known {name.replace('_', ' ')} for the campaign {key}."
            findings.ask(name, doubt, choices)
            # Any choice lets the other checks run; the question stops the import.
            values[name] = choices[0]
    try:
        return declaration.model_validate(values)
    except ValidationError as error:
        for problem in problems_of(error):
            findings.refuse(f"{problem.message} (campaign {key})", problem.field, *place)
        return None

"""The fields of the daily update, and the request that they stand for."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import chain
from typing import Any

from flask import request

from bearinglife.campaigns.schemas.campaign import Observation
from bearinglife.campaigns.schemas.revision import StoredCampaign
from bearinglife.errors import InputError, Problem
from bearinglife.schemas.common import parse, refusal
from bearinglife.verdicts.schemas.progress import Progress
from bearinglife.web.fields import Field
from bearinglife.web.forms import Form, Section
from bearinglife.wording import UNIT_SYMBOLS

_FAILURES = 6
_MOST_OWN_LIVES = 100
_MOST_CHOICES = 1000
# Many phones offer only a comma. Before three digits it might mark thousands, and is refused.
_DECIMAL_COMMA = re.compile(r"(?<=\d),(?=\d{1,2}$)")


class ProgressForm(Form):
    """It offers only what suits the units that are running, and whatever was typed."""

    def __init__(self, campaign: StoredCampaign, rows: Sequence[Observation]) -> None:
        self.unit = UNIT_SYMBOLS[campaign.life_unit]
        self.running = {number: row for number, row in enumerate(rows, start=1) if row.running}
        self.ages = sorted({row.life for row in self.running.values()})
        # The group of fields behind each item of the request's lists, such as `failures.0`.
        self._origins: dict[str, str] = {}
        self.failures = [self._leaving(f"failures.{n}", "failure") for n in range(_FAILURES)]
        self.parts = {
            "time": Section("", self._time()),
            "failure": Section("", self.failures[0]),
            "more": Section("More failures", list(chain(*self.failures[1:]))),
            "off": Section("Take units off unfailed", self._leaving("suspensions.0", "removal")),
            "new": Section("Put new bearings on", self._new_units()),
            "lives": Section("Running time of single units", self._own_lives()),
            "end": Section("End the test, or add a note", self._ending()),
        }
        backdate = Field("backdate", "It really left the rig before the last update", "checkbox")
        super().__init__(*self.parts.values(), Section("", [backdate]))

    @property
    def offers_backdating(self) -> bool:
        faults = self.problem.errors if self.problem else []
        asked = (part for fault in faults for part in fault.phrase.parts)
        named = {part.name for part in asked if not isinstance(part, str)}
        return "backdate" in named or bool(self.text("backdate"))

    def progress(self) -> Progress:
        for name, field in self.fields.items():
            if field.widget == "number":
                self.values[name] = _DECIMAL_COMMA.sub(".", self.text(name).strip())
        typed = self.read()
        values: dict[str, Any] = {
            name: typed[name] for name in typed.keys() & Progress.model_fields
        }
        only_row = {"row": min(self.running)} if len(self.running) == 1 else {}
        for group, entry in typed.items():
            kind, _, number = group.partition(".")
            if kind == "lives":
                self._add(values, kind, group, entry | {"row": number})
            elif kind in ("failures", "suspensions") and entry.get("count") != "0":
                if f"{group}.row" in self.fields and "row" not in entry:
                    raise refusal([Problem("choose which unit it was", f"{group}.row")])
                self._add(values, kind, group, only_row | entry)
        new = typed.get("new", {})
        for name in new.get("specimen", ()):
            self._add(values, "new_units", "new", {"specimen": name})
        if new.get("count", "0") != "0":
            self._add(values, "new_units", "new", {"count": new["count"]})
        return parse(Progress, values)

    def placed(self, error: InputError) -> InputError:
        """With each fault at the field that was typed into, since empty entries are not sent."""
        problems = [replace(found, field=self._typed_at(found.field)) for found in error.problems]
        return InputError(error.message, code=error.code, problems=problems)

    def _add(self, values: dict[str, Any], kind: str, group: str, entry: dict[str, Any]) -> None:
        entries = values.setdefault(kind, [])
        self._origins[f"{kind}.{len(entries)}"] = group
        entries.append(entry)

    def _typed_at(self, path: str | None) -> str | None:
        kind, *rest = (path or "").split(".")
        group = self._origins.get(f"{kind}.{rest[0] if rest else 0}")
        if group is None:
            return path
        exact = ".".join([group, *rest[1:]])
        of_group = (name for name in self.fields if name.startswith(f"{group}."))
        return exact if exact in self.fields else next(of_group)

    def _time(self) -> list[Field]:
        fields = [Field("add_life", f"Add to all ({self.unit})", "number")]
        # One life for units of different ages would wipe out the difference.
        if len(self.ages) == 1 or request.form.get("life"):
            fields.insert(0, Field("life", f"Set all to ({self.unit})", "number"))
        return fields

    def _leaving(self, group: str, event: str) -> list[Field]:
        rows = self.running.values()
        choices = {
            str(number): self._described(number, row)
            for number, row in list(self.running.items())[:_MOST_CHOICES]
        }
        offered = [
            (len(rows) > 1, Field("row", "Unit", "select", choices=choices)),
            (
                len(rows) == 1 or any(row.count > 1 for row in rows),
                Field("count", "How many", "number"),
            ),
            (True, Field("life", f"Life at {event} ({self.unit})", "number", placeholder="Now")),
            (event == "failure", Field("failure_mode", "Failure mode")),
            (not all(row.specimen for row in rows), Field("specimen", "Give it a name")),
        ]
        return [
            replace(field, name=f"{group}.{field.name}")
            for suits, field in offered
            if suits or request.form.get(f"{group}.{field.name}")
        ]

    def _new_units(self) -> list[Field]:
        return [
            Field("new.count", "Unnamed ones", "number"),
            Field("new.specimen", "Names of new bearings", "lines"),
        ]

    def _own_lives(self) -> list[Field]:
        if not 1 < len(self.running) <= _MOST_OWN_LIVES:
            return []
        return [
            Field(f"lives.{number}.life", self._described(number, row), "number")
            for number, row in self.running.items()
        ]

    def _ending(self) -> list[Field]:
        return [
            Field("end", "End the test: no unit runs on", "checkbox"),
            Field("reason", "Note", help="Kept with the revision."),
        ]

    def _described(self, number: int, row: Observation) -> str:
        name = row.specimen or f"{row.count:,} unnamed, row {number}"
        group = f", group {row.group}" if row.group else ""
        return f"{name}{group} (at {row.life:,.12g} {self.unit})"

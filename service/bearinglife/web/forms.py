"""A form: its fields, what was typed into them, and why that was refused."""

import hashlib
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from flask import Response, request
from werkzeug.datastructures import MultiDict

from bearinglife.bearings.plausibility import implausible
from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.campaigns.schemas.campaign import Details
from bearinglife.campaigns.schemas.filters import FILTERED_DETAILS
from bearinglife.errors import BearinglifeError, Phrase, Problem
from bearinglife.files.schemas import Question
from bearinglife.http.context import current_work, is_reading
from bearinglife.http.problems import Fault, ProblemDetails, problem_of
from bearinglife.lab import overview
from bearinglife.lab.words import named
from bearinglife.schemas.fields import about
from bearinglife.web.fields import Field, choice_of
from bearinglife.web.messages import offer_options
from bearinglife.web.rendering import page


@dataclass(frozen=True)
class Section:
    """A folded section opens by itself once it holds a value or a fault."""

    title: str
    fields: Sequence[Field]
    folded: bool = False
    note: str = ""


@dataclass(frozen=True)
class Doubt:
    """A question about values that are valid but unlikely. `answers` maps to labels."""

    question: str
    answers: Mapping[str, str]
    findings: Sequence[Problem] = ()

    @property
    def name(self) -> str:
        """It changes with the values, so that an answer cannot outlive them."""
        return f"doubt.{hashlib.sha256(repr(self).encode()).hexdigest()[:16]}"


class Form:
    """It starts from the query string, so that a link can fill it in."""

    def __init__(self, *sections: Section, stored: Mapping[str, Any] | None = None) -> None:
        self.sections = sections
        self.fields = {field.name: field for section in sections for field in section.fields}
        self.values = MultiDict[str, str](request.args if is_reading() else request.form)
        self.problem: ProblemDetails | None = None
        self.doubts: list[Doubt] = []
        self._stored_texts = self.texts_for(stored or {})
        if stored is not None and is_reading():
            self.values = MultiDict(self._stored_texts)

    def texts_for(self, stored: Mapping[str, Any]) -> dict[str, str]:
        """What one would type into the fields to get these values."""
        texts = {}
        for name, field in self.fields.items():
            group, _, last = name.rpartition(".")
            texts[name] = field.write(((stored.get(group) or {}) if group else stored).get(last))
        return {name: text for name, text in texts.items() if text}

    def read(self, *, keep_empty: bool = False, skip: Collection[str] = ()) -> dict[str, Any]:
        """Nested as the declaration is. With `keep_empty`, an empty field gives None."""
        found: dict[str, Any] = {}
        for name, field in self.fields.items():
            if name in skip:
                continue
            value = field.read(self.values.getlist(name), self.text(f"{name}.unit"))
            if value is not None or keep_empty:
                group, _, last = name.rpartition(".")
                (found.setdefault(group, {}) if group else found)[last] = value
        return found

    def read_changes(self, *lossy: str) -> dict[str, Any]:
        """Empty fields give None. The `lossy` ones are left out while their text is as shown.

        Their box cannot show every stored value, such as an attribute with a line break.
        """
        typed = {name: self.text(name).replace("\r\n", "\n") for name in lossy}
        same = [name for name in lossy if typed[name] == self._stored_texts.get(name)]
        return self.read(keep_empty=True, skip=same)

    def respond(
        self, act: Callable[["Form"], Response | None], template: str, **context: Any
    ) -> Response:
        """On a POST, what `act` answers. Else, or if it refuses or gives None, the form's page."""
        if not is_reading():
            try:
                if response := act(self):
                    return response
            except BearinglifeError as error:
                self.problem = problem_of(error)
        self.offer()
        return page(template, self._status, form=self, **context)

    def offer(self, address: str = "") -> None:
        """Let this page's messages link to the fields, here or on the page at `address`."""
        offer_options({name: field.label for name, field in self.fields.items()}, address)

    def ask(self, doubt: Doubt) -> str | None:
        """The answer, once it is given. Until then, show the form again: it has the question."""
        self.doubts.append(doubt)
        return answer if (answer := self.text(doubt.name)) in doubt.answers else None

    def is_plausible(self, conditions: Conditions, before: Conditions | None = None) -> bool:
        """Whether the conditions are likely, or confirmed. Those of `before` were confirmed."""
        known = implausible(before) if before else []
        findings = [
            Problem(found.message, f"conditions.{found.field}")
            for found in implausible(conditions)
            if found not in known
        ]
        question = "Is this right? Correct it below, or confirm it."
        doubt = Doubt(question, {"yes": "It is right as typed"}, findings)
        return not findings or self.ask(doubt) is not None

    def take_answers(self) -> None:
        """Move the answers to the reader's questions into the fields that they are about."""
        for name, answer in request.form.items():
            option = name.removeprefix("answer.").partition(".")[0]
            if name.startswith("answer.") and option in self.fields and answer:
                kept = self.text(option) if self.fields[option].widget == "lines" else ""
                self.values[option] = f"{kept}\n{answer}".strip()

    def text(self, name: str) -> str:
        return "\n".join(self.values.getlist(name))

    def is_open(self, section: Section) -> bool:
        doubted = {found.field for doubt in self.doubts for found in doubt.findings}
        names = (field.name for field in section.fields)
        return any(self.text(name) or self.faults_of(name) or name in doubted for name in names)

    def faults_of(self, name: str) -> list[Phrase]:
        faults = self.problem.errors if self.problem else []
        return [fault.phrase for fault in faults if self._field_of(fault) == name]

    def place_of(self, fault: Fault) -> str:
        """Where a fault is, in the form's own words."""
        if name := self._field_of(fault):
            return self.fields[name].label
        parts = [fault.sheet and f"Sheet {fault.sheet}", fault.line and f"Line {fault.line}"]
        return ", ".join(str(part) for part in (*parts, fault.field) if part)

    @property
    def questions(self) -> list[Question]:
        return self.problem.questions if self.problem else []

    @property
    def _status(self) -> int:
        # The reader asks before anything is written, and a question is no fault.
        return self.problem.status if self.problem and not self.problem.questions else 200

    def _field_of(self, fault: Fault) -> str | None:
        path = f"{fault.field}."
        matches = (name for name in self.fields if path.startswith(f"{name}."))
        return None if fault.line else next(matches, None)


def filter_fields(prefix: str = "", tag_name: str = "tag") -> list[Field]:
    """Bearing type, material and tag, then each other field that the lab has used."""
    used = overview.filter_choices(current_work())
    kinds = {kind: f"All {kind} bearings" for kind in ("ball", "roller")}
    types = kinds | {name: named(name) for name in used["bearing_type"]}
    fields = [
        Field(f"{prefix}bearing_type", "Bearing type", "select", choices=types, placeholder="All"),
        Field(f"{prefix}material", "Material", **choice_of(used["material"], placeholder="All")),
        Field(f"{prefix}{tag_name}", "Tag", **choice_of(used["tag"], placeholder="All")),
    ]
    labels = {name: about(Details.model_fields[name]).label for name in FILTERED_DETAILS}
    # A request's filter has `attributes` by name instead.
    labels |= {} if prefix else {"attribute": "Attribute"}
    return fields + [
        Field(prefix + name, label, **choice_of(used[name], placeholder="All"))
        for name, label in labels.items()
        if used[name] or request.values.get(prefix + name)
    ]


def date_fields(prefix: str = "") -> list[Field]:
    return [Field(f"{prefix}tested_{end}", f"Tested {end}", "date") for end in ("from", "until")]


def campaign_selection() -> Section:
    """The `filter` of a ranking or an analysis; read it with `read_with_filter`."""
    keys = Field("filter.campaigns", "Only these campaigns", "lines", "Their keys.")
    note = "Every condition that you give must hold. You can also tick campaigns in their list."
    attributes = Field("filter.attributes", "Attributes", "entries")
    fields = [*filter_fields("filter.", "tags"), *date_fields("filter."), attributes, keys]
    return Section("Campaigns", fields, note=note)


def read_with_filter(form: Form) -> dict[str, Any]:
    values = form.read()
    if "tags" in values.get("filter", ()):
        values["filter"]["tags"] = [values["filter"]["tags"]]
    return values

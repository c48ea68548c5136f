"""A form: its fields, what was typed into them, and why that was refused."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from flask import Response, request
from werkzeug.datastructures import MultiDict

from bearinglife.errors import BearinglifeError, Phrase
from bearinglife.files.schemas import Question
from bearinglife.http.context import current_work, is_reading
from bearinglife.http.problems import Fault, ProblemDetails, problem_of
from bearinglife.lab import overview
from bearinglife.web.fields import Field, choice_of
from bearinglife.web.messages import offer_options
from bearinglife.web.rendering import page
from bearinglife.web.words import named


@dataclass(frozen=True)
class Section:
    """A folded section opens by itself once it holds a value or a fault."""

    title: str
    fields: Sequence[Field]
    folded: bool = False
    note: str = ""


class Form:
    """It starts from the query string, so that a link can fill it in."""

    def __init__(self, *sections: Section, stored: Mapping[str, Any] | None = None) -> None:
        self.sections = sections
        self.fields = {field.name: field for section in sections for field in section.fields}
        self.values = MultiDict[str, str](request.args if is_reading() else request.form)
        self.problem: ProblemDetails | None = None
        if stored is not None and is_reading():
            self.values = MultiDict(self.texts_for(stored))

    def texts_for(self, stored: Mapping[str, Any]) -> dict[str, str]:
        """What one would type into the fields to get these values."""
        texts = {}
        for name, field in self.fields.items():
            group, _, last = name.rpartition(".")
            texts[name] = field.write(((stored.get(group) or {}) if group else stored).get(last))
        return {name: text for name, text in texts.items() if text}

    def read(self, *, keep_empty: bool = False) -> dict[str, Any]:
        """Nested as the declaration is. With `keep_empty`, an empty field gives None."""
        found: dict[str, Any] = {}
        for name, field in self.fields.items():
            value = field.read(self.values.getlist(name))
            if value is not None or keep_empty:
                group, _, last = name.rpartition(".")
                (found.setdefault(group, {}) if group else found)[last] = value
        return found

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
        return any(self.text(field.name) or self.faults_of(field.name) for field in section.fields)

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
    """A choice among the stored bearing types, materials and tags."""
    used = overview.filter_choices(current_work())
    types = {name: named(name) for name in used["bearing_type"]}
    return [
        Field(f"{prefix}bearing_type", "Bearing type", "select", choices=types, placeholder="All"),
        Field(f"{prefix}material", "Material", **choice_of(used["material"], placeholder="All")),
        Field(f"{prefix}{tag_name}", "Tag", **choice_of(used["tag"], placeholder="All")),
    ]


def campaign_selection() -> Section:
    """The `filter` of a ranking or an analysis; read it with `read_with_filter`."""
    keys = Field("filter.campaigns", "Only these campaigns", "lines", "Their keys.")
    note = "Every condition that you give must hold. You can also tick campaigns in their list."
    return Section("Campaigns", [*filter_fields("filter.", "tags"), keys], note=note)


def read_with_filter(form: Form) -> dict[str, Any]:
    values = form.read()
    if "tags" in values.get("filter", ()):
        values["filter"]["tags"] = [values["filter"]["tags"]]
    return values

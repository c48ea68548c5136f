"""The table in which observations are typed, pasted and corrected."""

import json
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import zip_longest
from typing import Any

from flask import request
from pydantic import TypeAdapter, ValidationError

from bearinglife.campaigns.failure_modes import listed_spelling, mode_names
from bearinglife.campaigns.schemas.campaign import OBSERVATION_FIELDS, Campaign, Observation
from bearinglife.campaigns.schemas.revision import StoredCampaign
from bearinglife.errors import InputError, Problem
from bearinglife.files import read_life_data
from bearinglife.files.schemas import ReadOptions
from bearinglife.http.context import current_work, is_reading
from bearinglife.schemas.common import parse, problems_of, refusal
from bearinglife.schemas.fields import about
from bearinglife.web.fields import Field, as_typed, fields_of
from bearinglife.web.forms import Doubt, Form, Section
from bearinglife.wording import counted

MOST_ROWS = 500

# Those that are typed most come first.
_COLUMNS = list(
    dict.fromkeys(["life", "status", "running", "count", "failure_mode", *OBSERVATION_FIELDS])
)
# A browser sends nothing for an empty checkbox, so a ticked one sends its line.
_TICKED = "running"
# A lab's own fields ride along unseen, as JSON, so that a correction keeps them.
_CARRIED = "attributes"
_OBSERVATION = TypeAdapter(Observation)
_SPARE_ROWS = 5
_MOST_OFFERED_ROWS = 8
# Whatever the reader may ask about, but for what the form itself says of the campaign.
_PASTE_OPTIONS = [name for name in ReadOptions.model_fields if name not in Campaign.model_fields]


def paste_section() -> Section:
    hint = "Copy the cells from a spreadsheet, with their header: life, and status if any ran on."
    pasted = Field("pasted", "Pasted rows", "paragraph", hint)
    return Section("Paste rows", [pasted, *fields_of(ReadOptions, " ".join(_PASTE_OPTIONS))])


class Grid:
    """Rows of text. Pasted rows are shown here first, so that nothing is saved unseen."""

    def __init__(self, stored: Sequence[Observation] = ()) -> None:
        self.modes = mode_names(current_work().connection)
        self._stored_modes = {row.failure_mode for row in stored}
        self.rows = [_cells(row) for row in stored] if is_reading() else _posted_rows()
        self.reading: list[str] = []

    @property
    def labels(self) -> dict[str, str]:
        return {name: about(OBSERVATION_FIELDS[name]).label for name in _COLUMNS}

    @property
    def shown(self) -> list[dict[str, str]]:
        return self.rows + [dict.fromkeys(_COLUMNS, "")] * _SPARE_ROWS

    def needs_another_look(self, form: Form, life_unit: str | None) -> bool:
        """Take in the pasted rows, if any. True unless the table is to be saved as it stands."""
        # Not stripped: a leading tab is an empty first cell.
        if (text := form.text("pasted")).strip():
            form.take_answers()
            answers = {name: form.fields[name].read([form.text(name)]) for name in _PASTE_OPTIONS}
            options = {name: answer for name, answer in answers.items() if answer is not None}
            self._paste(text, parse(ReadOptions, options), life_unit)
            # The answers were about this text, and must not decide how the next is read.
            for name in ("pasted", *options):
                form.values.pop(name, None)
        return bool(text.strip()) or "more_rows" in request.form

    def observations(self) -> list[Observation]:
        found, problems = [], []
        for line, row in enumerate(self.rows, start=1):
            if (mode := row["failure_mode"]) not in self._stored_modes:
                row["failure_mode"] = listed_spelling(mode, self.modes)
            try:
                found.append(_OBSERVATION.validate_python(_values(row)))
            except ValidationError as error:
                problems += [replace(problem, line=line) for problem in problems_of(error)]
        if problems:
            raise refusal(problems)
        return found

    def _paste(self, text: str, options: ReadOptions, life_unit: str | None) -> None:
        reading = read_life_data(text.encode(), "pasted", options)
        data = reading.life_data[0]
        if len(reading.life_data) > 1 or data.summary or data.group_size or data.design:
            raise _bad_paste("This is more than the lives of one campaign. Use the Import page")
        if data.life_unit and data.life_unit != life_unit:
            ours = f"is {life_unit}" if life_unit else "is not chosen yet"
            raise _bad_paste(f"These lives are in {data.life_unit}; the campaign's unit {ours}")
        if len(self.rows) + len(data.observations) > MOST_ROWS:
            raise _bad_paste(f"The table holds {MOST_ROWS} rows. For more, use the Import page")
        self.rows += map(_cells, data.observations)
        added = f"Added {counted(len(data.observations), 'row')}. Check them, then save."
        self.reading = [added, *reading.report.sentences()]


def with_units_accounted_for(
    form: Form, stored: StoredCampaign, rows: list[Observation], *, adding: bool
) -> list[Observation] | None:
    """New failures most often come out of a counted row. None until the user has said so."""
    tested = sum(row.count for row in rows) + adding * stored.tested
    failures = sum(row.count for row in rows if row.status == "failure") + adding * stored.failures
    extra = min(tested - stored.tested, failures - stored.failures)
    has_counts = stored.failures < stored.tested > stored.observation_rows
    if (
        extra <= 0
        or stored.summary
        or stored.group_size
        or not (has_counts or stored.running_units)
    ):
        return rows
    sources = [
        (line, row)
        for line, row in enumerate(rows, start=1)
        if row.status == "suspension" and row.count >= max(extra, 2) and not adding
    ]
    answers = {
        str(line): f"From line {line}: its count of {row.count:,} becomes {row.count - extra:,}"
        for line, row in sources[:_MOST_OFFERED_ROWS]
    }
    answers["further"] = f"They are further units: {tested:,} were tested"
    question = (
        f"With {counted(extra, 'new failure')}, the number tested would rise from "
        f"{stored.tested:,} to {tested:,}. Where do the failed units come from?"
    )
    if (answer := form.ask(Doubt(question, answers))) is None:
        return None
    if answer == "further":
        return rows
    place = int(answer) - 1
    left = rows[place].count - extra
    return rows[:place] + ([replace(rows[place], count=left)] if left else []) + rows[place + 1 :]


def _bad_paste(message: str) -> InputError:
    return refusal([Problem(message, "pasted")])


def _cells(row: Observation) -> dict[str, str]:
    values = {name: getattr(row, name) for name in _COLUMNS}
    if carried := values.get(_CARRIED):
        values[_CARRIED] = json.dumps(carried)
    return {name: "" if value is False else as_typed(value) for name, value in values.items()}


def _values(cells: dict[str, str]) -> dict[str, Any]:
    values: dict[str, Any] = {name: cell for name, cell in cells.items() if cell}
    if _CARRIED in values:
        # Text that is not JSON stays, for the declaration to refuse.
        with suppress(ValueError):
            values[_CARRIED] = json.loads(values[_CARRIED])
    return values


def _posted_rows() -> list[dict[str, str]]:
    """Without those that are marked for removal, or empty but for their preset status."""
    removed, ticked = (set(request.form.getlist(name)) for name in ("remove", f"row.{_TICKED}"))
    typed = [name for name in _COLUMNS if name != _TICKED]
    columns = (request.form.getlist(f"row.{name}") for name in typed)
    rows = [
        {name: cell.replace("\r\n", "\n") for name, cell in zip(typed, cells, strict=True)}
        | {_TICKED: "true" if str(line) in ticked else ""}
        for line, cells in enumerate(zip_longest(*columns, fillvalue=""), start=1)
        if str(line) not in removed
    ]
    rows = [row for row in rows if any((row | {"status": ""}).values())]
    if len(rows) > 2 * MOST_ROWS:
        raise InputError(f"The table has more than {2 * MOST_ROWS:,} rows. Use the Import page.")
    return rows

"""Campaigns and results as CSV, xlsx and JSON."""

import csv
import io
import json
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import islice
from operator import attrgetter
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import to_json, to_jsonable_python

from bearinglife.campaigns.schemas.campaign import Campaign, Observation
from bearinglife.files.cells import join_tags, protect
from bearinglife.files.export.xlsx import write_workbook
from bearinglife.files.schemas import ExportFormat
from bearinglife.files.values.fields import (
    CONDITION_FIELDS,
    DETAIL_FIELDS,
    KINDS,
    OBSERVATION_FIELDS,
    SUMMARY_FIELDS,
    UNIT_ATTRIBUTES,
)

MEDIA_TYPES: dict[str, str] = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
}
_CAMPAIGNS = TypeAdapter(list[Campaign])
_ALWAYS = ("life", "status", "count")
# Further attributes, and those whose names a header would change, share one column of JSON.
_ATTRIBUTE_COLUMNS = 200
_PLAIN_NAME = re.compile(r"\w[\w().,/°%-]*( [\w().,/°%-]+)*")


def header_of(field: str) -> str:
    """A plain "bearing" would be read as a specimen or a designation."""
    return "stored_bearing" if field == "bearing" else field


def write_campaigns(campaigns: Sequence[Campaign], format: ExportFormat) -> bytes:
    """A file that `read_campaigns` reads back unchanged, with no options.

    CSV and xlsx have one row for each observation, summary or campaign without data.
    """
    if format == "json":
        return _CAMPAIGNS.dump_json(list(campaigns), exclude_defaults=True) + b"\n"
    own_columns = _attribute_columns(campaign.attributes for campaign in campaigns)
    details = [_details(campaign, own_columns) for campaign in campaigns]
    used = {name: None for found in details for name in found}
    declared = (*DETAIL_FIELDS, *CONDITION_FIELDS, *SUMMARY_FIELDS)
    described = [
        *dict.fromkeys(("campaign", "bearing_type", *(name for name in declared if name in used))),
        *(name for name in used if "[" in name),
    ]
    units = _UnitColumns(campaigns, has_notes="notes" in used)
    rows = _campaign_rows(campaigns, details, described, units)
    header = [*map(header_of, described), *units.header]
    return _csv(header, rows) if format == "csv" else write_workbook({"Campaigns": (header, rows)})


def _attribute_columns(attributes: Iterable[Mapping[str, str]]) -> list[str]:
    names = dict.fromkeys(name for found in attributes for name in found)
    plain = (name for name in names if _PLAIN_NAME.fullmatch(name) and "_x" not in name)
    return list(islice(plain, _ATTRIBUTE_COLUMNS))


def _as_cell(field: str, value: Any) -> Any:
    if value is None or KINDS.get(field) not in ("list", "nested"):
        return value
    if KINDS[field] == "list":
        return join_tags(value)
    return json.dumps(to_jsonable_python(value, exclude_none=True), ensure_ascii=False)


def _details(campaign: Campaign, own_columns: list[str]) -> dict[str, Any]:
    values = campaign.model_dump(mode="json", exclude={"observations"}, exclude_none=True)
    predictions, attributes = values.pop("predicted_l10"), values["attributes"]
    columns = {f"attributes[{n}]": attributes.pop(n) for n in own_columns if n in attributes}
    values |= values.pop("conditions") | values.pop("summary", {})
    return {
        "campaign": values.pop("key"),
        **{name: _as_cell(name, value) for name, value in values.items() if value not in ([], {})},
        **columns,
        **{f"predicted_l10[{model}]": l10 for model, l10 in predictions.items()},
    }


class _UnitColumns:
    """The columns that the observations need."""

    def __init__(self, campaigns: Sequence[Campaign], has_notes: bool) -> None:
        units = [unit for campaign in campaigns for unit in campaign.observations]
        blank = Observation(0, "suspension")
        # The life column tells campaigns without data from predictions for stored ones, and the
        # note column tells a campaign's notes from those on its units.
        self.fields = [
            name
            for name in OBSERVATION_FIELDS
            if name in _ALWAYS
            or (name == "note" and has_notes)
            or (
                name != UNIT_ATTRIBUTES and {*map(attrgetter(name), units)} - {getattr(blank, name)}
            )
        ]
        attributes = [unit.attributes for unit in units if unit.attributes is not None]
        self.own_columns = _attribute_columns(attributes)
        self.has_json = any(self._others(found) is not None for found in attributes)
        self.header = [
            *self.fields,
            *(f"{UNIT_ATTRIBUTES}[{name}]" for name in self.own_columns),
            *([UNIT_ATTRIBUTES] if self.has_json else []),
        ]

    def cells(self, unit: Observation) -> list[Any]:
        cells = [getattr(unit, name) for name in self.fields]
        if self.own_columns:
            cells += map((unit.attributes or {}).get, self.own_columns)
        if self.has_json:
            cells.append(_as_cell(UNIT_ATTRIBUTES, self._others(unit.attributes)))
        return cells

    def _others(self, attributes: dict[str, str] | None) -> dict[str, str] | None:
        if not attributes:
            return attributes
        return {n: text for n, text in attributes.items() if n not in self.own_columns} or None


def _campaign_rows(
    campaigns: Sequence[Campaign],
    details: list[dict[str, Any]],
    described: list[str],
    units: _UnitColumns,
) -> Iterator[list[Any]]:
    for campaign, found in zip(campaigns, details, strict=True):
        start = [found.get(name) for name in described]
        # Details are repeated, so that rows can be sorted and filtered; notes are too long.
        repeated = [None if name == "notes" else found.get(name) for name in described]
        if not campaign.observations:
            yield start + [None] * len(units.header)
        for observation in campaign.observations:
            yield start + units.cells(observation)
            start = repeated


def write_tables(tables: Mapping[str, Sequence[Mapping[str, Any]]], format: ExportFormat) -> bytes:
    """One sheet a table in xlsx; CSV and JSON hold the first table.

    In CSV and xlsx, nested objects become dotted columns, and lists become JSON text.
    """
    first = next(iter(tables.values()), [])
    if format == "json":
        return to_json([dict(row) for row in first], inf_nan_mode="null") + b"\n"
    if format == "csv":
        return _csv(*_flat_table(first))
    return write_workbook({name: _flat_table(rows) for name, rows in tables.items()})


def _flat_table(rows: Sequence[Mapping[str, Any]]) -> tuple[list[str], Iterator[list[Any]]]:
    flat = [
        dict(_flattened("", to_jsonable_python(dict(row), inf_nan_mode="null"))) for row in rows
    ]
    names = {name: None for row in flat for name in row}
    # An object that is null on some rows needs no column beside those of its parts.
    parents = {name[:at] for name in names for at, sign in enumerate(name) if sign == "."}
    header = [
        name
        for name in names
        if name not in parents or any(row.get(name) is not None for row in flat)
    ]
    return header, ([row.get(name) for name in header] for row in flat)


def _flattened(prefix: str, values: dict[str, Any]) -> Iterator[tuple[str, Any]]:
    for name, value in values.items():
        if isinstance(value, dict):
            yield from _flattened(f"{prefix}{name}.", value)
        elif isinstance(value, list):
            yield prefix + name, json.dumps(value, ensure_ascii=False) if value else None
        else:
            yield prefix + name, value


def _csv(header: list[str], rows: Iterable[list[Any]]) -> bytes:
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerow(map(_csv_cell, header))
    writer.writerows(map(_csv_cell, row) for row in rows)
    text = output.getvalue()
    # Excel reads UTF-8 only after a byte-order mark, which other programs prefer to be without.
    return text.encode("utf-8" if text.isascii() else "utf-8-sig")


def _csv_cell(value: Any) -> Any:
    if isinstance(value, str):
        return protect(value, from_formulas=True)
    if isinstance(value, float):
        return repr(value).removesuffix(".0")
    return str(value).lower() if isinstance(value, bool) else value

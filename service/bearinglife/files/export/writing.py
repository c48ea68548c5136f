"""Campaigns and results as CSV, xlsx and JSON."""

import csv
import io
import json
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from pydantic import TypeAdapter
from pydantic_core import to_json, to_jsonable_python

from bearinglife.campaigns.schemas.campaign import Campaign
from bearinglife.files.cells import join_tags, protect
from bearinglife.files.export.xlsx import write_workbook
from bearinglife.files.layout.headers import (
    CONDITION_FIELDS,
    DETAIL_FIELDS,
    OBSERVATION_FIELDS,
    SUMMARY_FIELDS,
)
from bearinglife.files.schemas import ExportFormat

MEDIA_TYPES: dict[str, str] = {
    "csv": "text/csv; charset=utf-8",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "json": "application/json",
}
_CAMPAIGNS = TypeAdapter(list[Campaign])


def write_campaigns(campaigns: Sequence[Campaign], format: ExportFormat) -> bytes:
    """A file that `read_campaigns` reads back unchanged, with no options.

    CSV and xlsx have one row for each observation, summary or campaign without data.
    """
    if format == "json":
        return _CAMPAIGNS.dump_json(list(campaigns), exclude_defaults=True) + b"\n"
    details = [_details(campaign) for campaign in campaigns]
    used = {name: None for found in details for name in found}
    # The life column tells campaigns without data from predictions for stored ones, and the
    # note column tells a campaign's notes from those on its units.
    always = {"life", "status", "count", *(["note"] if "notes" in used else [])}
    observed = [
        name
        for name in OBSERVATION_FIELDS
        if name in always
        or any(getattr(unit, name) is not None for c in campaigns for unit in c.observations)
    ]
    ordered = [
        name for name in (*DETAIL_FIELDS, *CONDITION_FIELDS, *SUMMARY_FIELDS) if name in used
    ]
    described = [
        "campaign",
        *ordered,
        *(name for name in used if name.startswith("predicted_l10[")),
    ]
    rows = _campaign_rows(campaigns, details, described, observed)
    header = [*described, *observed]
    return _csv(header, rows) if format == "csv" else write_workbook({"Campaigns": (header, rows)})


def _details(campaign: Campaign) -> dict[str, Any]:
    values = campaign.model_dump(mode="json", exclude={"observations"}, exclude_none=True)
    if tags := values.pop("tags"):
        values["tags"] = join_tags(tags)
    predictions = values.pop("predicted_l10")
    return {
        "campaign": values.pop("key"),
        **values.pop("conditions"),
        **values.pop("summary", {}),
        **values,
        **{f"predicted_l10[{model}]": l10 for model, l10 in predictions.items()},
    }


def _campaign_rows(
    campaigns: Sequence[Campaign],
    details: list[dict[str, Any]],
    described: list[str],
    observed: list[str],
) -> Iterator[list[Any]]:
    for campaign, found in zip(campaigns, details, strict=True):
        start = [found.get(name) for name in described]
        # Details are repeated, so that rows can be sorted and filtered; notes are too long.
        repeated = [None if name == "notes" else found.get(name) for name in described]
        if not campaign.observations:
            yield start + [None] * len(observed)
        for observation in campaign.observations:
            yield start + [getattr(observation, name) for name in observed]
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

"""Reading and writing users' files."""

import csv
import io
from dataclasses import dataclass, field
from pathlib import PurePath
from typing import Any

from bearinglife.errors import InputError
from bearinglife.files.limits import MAX_FILE_BYTES, check_file_size
from bearinglife.schemas.campaign import Campaign, LifeData, Summary
from bearinglife.schemas.common import parse
from bearinglife.schemas.conditions import Conditions
from bearinglife.schemas.imports import Question, ReadOptions, ReadReport, SuppliedPrediction

__all__ = ["MAX_FILE_BYTES", "QuestionError", "Reading", "read_campaigns", "read_life_data"]


class QuestionError(InputError):
    code = "question"

    def __init__(self, questions: list[Question]) -> None:
        super().__init__(" ".join(question.message for question in questions))
        self.questions = questions


@dataclass(frozen=True)
class Reading:
    report: ReadReport
    campaigns: list[Campaign] = field(default_factory=list)
    predictions: list[SuppliedPrediction] = field(default_factory=list)
    life_data: list[LifeData] = field(default_factory=list)


def _read(content: bytes, filename: str, options: ReadOptions) -> list[dict[str, Any]]:
    check_file_size(len(content))
    given = options.model_dump(include={"life_unit", "bearing_type"}, exclude_none=True)
    found: dict[str, dict[str, Any]] = {}
    for cells in csv.DictReader(io.StringIO(content.decode("utf-8-sig"))):
        row = {name: value for name, value in cells.items() if value}
        key = row.get("campaign") or options.campaign or PurePath(filename).stem or "data"
        campaign = found.setdefault(key, {"key": key, "observations": [], **given})
        campaign |= _pick(row, ("life_unit", "bearing_type", "material"))
        campaign["conditions"] = _pick(row, Conditions.model_fields)
        campaign["predicted_l10"] = {
            name[14:-1]: value for name, value in row.items() if name.startswith("predicted_l10[")
        }
        if "life" in row:
            status = "failure" if row.get("status", "F")[0] in "Ff" else "suspension"
            observation = _pick(row, ("life", "count", "last_good", "failure_mode", "group"))
            campaign["observations"].append(observation | {"status": status})
        else:
            campaign["summary"] = _pick(row, Summary.model_fields)
    return list(found.values())


def _pick(row: dict[str, Any], names: Any) -> dict[str, Any]:
    return {name: row[name] for name in names if name in row}


def read_campaigns(content: bytes, filename: str, options: ReadOptions) -> Reading:
    campaigns = [parse(Campaign, values) for values in _read(content, filename, options)]
    return Reading(ReadReport(format="csv"), campaigns=campaigns)


def read_life_data(content: bytes, filename: str, options: ReadOptions) -> Reading:
    life_data = [
        parse(LifeData, _pick(values, LifeData.model_fields))
        for values in _read(content, filename, options)
    ]
    return Reading(ReadReport(format="csv"), life_data=life_data)

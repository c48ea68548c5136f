"""The one reader beneath `fit`, `import` and the API."""

import contextlib
import gc
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from pydantic_core import from_json

from bearinglife.campaigns.schemas.campaign import Campaign, LifeData
from bearinglife.errors import InputError
from bearinglife.files.cells import Sheet
from bearinglife.files.findings import Findings
from bearinglife.files.formats.decoding import FORMATS_READ, decode
from bearinglife.files.formats.delimited import read_delimited
from bearinglife.files.formats.workbooks import read_workbook, workbook_format
from bearinglife.files.layout.drafts import Data, Draft, finish
from bearinglife.files.layout.sheets import SheetReader
from bearinglife.files.limits import check_campaign_count, check_file_size, too_many_rows
from bearinglife.files.plausibility import check_conditions, check_json
from bearinglife.files.schemas import ReadOptions, ReadReport, SuppliedPrediction
from bearinglife.schemas.common import MAX_ROWS
from bearinglife.wording import counted

# After a comment or a Markdown fence it is still JSON, and is refused as such.
_JSON_START = re.compile(r'\s*+((//|```).*+\s*+)?(\{\s*["}]|\[\s*[{\]])')
_MARKUP_START = re.compile(r"\s*<(\?xml|!doctype|html|table)", re.IGNORECASE)
_EXTENSION = re.compile(r"\.(csv|tsv|tab|txt|dat|prn|xls[xmb]?|ods|json)$", re.IGNORECASE)


@dataclass(frozen=True)
class Reading:
    """`predictions` are for campaigns that the file names but does not describe."""

    report: ReadReport
    campaigns: list[Campaign] = field(default_factory=list)
    predictions: list[SuppliedPrediction] = field(default_factory=list)
    life_data: list[LifeData] = field(default_factory=list)


def read_campaigns(content: bytes, filename: str, options: ReadOptions) -> Reading:
    """Campaigns and predictions to store. `filename` only names a campaign, and may be empty.

    Raises a QuestionError where the file is ambiguous, a TooLargeError past a limit, and an
    InputError whose `problems` list the bad rows.
    """
    campaigns, predictions, report = _read(Campaign, content, filename, options)
    return Reading(report, campaigns=campaigns, predictions=predictions)


def read_life_data(content: bytes, filename: str, options: ReadOptions) -> Reading:
    """Like `read_campaigns`, but only what a fit needs: no unit, bearing type or conditions."""
    found, _, report = _read(LifeData, content, filename, options)
    life_data = [data for data in found if data.observations or data.summary]
    if not life_data:
        raise InputError("The file holds no lives and no summaries.")
    if empty := len(found) - len(life_data):
        report.add_note(f"Left out: {counted(empty, 'campaign')} without data.", "dropped")
    return Reading(report, life_data=life_data)


@contextlib.contextmanager
def _collector_paused() -> Iterator[None]:
    """Rows form no cycles, and searching them for some grows faster than their number."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


@_collector_paused()
def _read(
    declaration: type[Data], content: bytes, filename: str, options: ReadOptions
) -> tuple[list[Data], list[SuppliedPrediction], ReadReport]:
    findings = Findings()
    report, text = open_file(content, options, findings)
    predictions: list[SuppliedPrediction] = []
    found: list[Data | None] = []
    if report.format == "json":
        found = [finish(declaration, values, options, findings) for values in _json_campaigns(text)]
        check_json(found, content, options, findings)
    else:
        for draft in _drafts(content, text, filename, options, declaration, report, findings):
            if draft.described:
                place = (draft.line, draft.sheet)
                found.append(finish(declaration, draft.values(), options, findings, place))
                if draft.sources:
                    check_conditions(found[-1], draft.sources, options, findings)
            else:
                predictions += draft.supplied_predictions(options)
    findings.raise_any()
    if not found and not predictions and declaration is Campaign:
        raise InputError("The file holds no campaigns and no predictions.")
    if predictions:
        findings.note("Predictions without lives or a summary are for campaigns stored earlier.")
    for note, kind in findings.notes.items():
        report.add_note(note, kind)
    return [data for data in found if data is not None], predictions, report


def open_file(content: bytes, options: ReadOptions, findings: Findings) -> tuple[ReadReport, str]:
    """A report with the format and encoding, and the text, which is empty for a workbook."""
    check_file_size(len(content))
    report, text = ReadReport(format=workbook_format(content) or "csv"), ""
    if report.format == "csv":
        text, report.encoding = decode(content, options.encoding, findings)
    if _JSON_START.match(text):
        report.format = "json"
    return report, text


def load_sheets(
    content: bytes, text: str, options: ReadOptions, report: ReadReport, findings: Findings
) -> list[Sheet]:
    """`text` and `report` come from `open_file`. Adds the delimiter to the report."""
    if report.format not in ("csv", "json"):
        return read_workbook(content, options.sheet, findings)
    if report.format == "json" or _MARKUP_START.match(text):
        raise InputError(f"The file is a web page, XML or JSON, not a table. {FORMATS_READ}")
    if not text or text.isspace():
        raise InputError("The file is empty.")
    sheet, report.delimiter = read_delimited(text, options)
    return [sheet]


def _drafts(
    content: bytes,
    text: str,
    filename: str,
    options: ReadOptions,
    declaration: type[LifeData],
    report: ReadReport,
    findings: Findings,
) -> list[Draft]:
    """Completes `report`. The cells are freed on return, before the campaigns are built."""
    sheets = load_sheets(content, text, options, report, findings)
    stem = _EXTENSION.sub("", re.split(r"[/\\]", filename)[-1]).strip()
    storing = declaration is Campaign
    reader = SheetReader(stem, options, storing, report.delimiter == "comma", findings)
    reader.read(sheets)
    report.tables, report.decimal = reader.reports, reader.decimal
    return list(reader.drafts.values())


def _json_campaigns(text: str) -> list[dict[str, Any]]:
    """One campaign as the API takes it, or a list of them."""
    # Each campaign and observation is an object; counting them first keeps a refusal quick.
    if text.count("{") + text.count("[") > 6 * MAX_ROWS:
        raise too_many_rows()
    try:
        document = from_json(text, allow_inf_nan=False)
    except ValueError as error:
        raise InputError(f"The file is not valid JSON: {error}.") from None
    campaigns = document if isinstance(document, list) else [document]
    if not all(isinstance(campaign, dict) for campaign in campaigns):
        raise InputError("A JSON file must hold one campaign or a list of campaigns.")
    check_campaign_count(len(campaigns))
    lists = (campaign.get("observations") for campaign in campaigns)
    if sum(max(len(rows), 1) if isinstance(rows, list) else 1 for rows in lists) > MAX_ROWS:
        raise too_many_rows()
    keys = set()
    for campaign in campaigns:
        if isinstance(key := campaign.get("key"), str):
            if key in keys:
                raise InputError(f"The file holds the campaign {key[:100]} twice.")
            keys.add(key)
    return campaigns

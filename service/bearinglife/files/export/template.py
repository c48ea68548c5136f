"""An empty workbook for labs to fill in."""

import io

from bearinglife.bearings.schemas.conditions import Conditions
from bearinglife.files.export.writing import header_of
from bearinglife.files.export.xlsx import add_sheet, new_workbook
from bearinglife.files.values.fields import (
    CONDITION_FIELDS,
    DETAIL_FIELDS,
    KINDS,
    OBSERVATION_FIELDS,
    SUMMARY_FIELDS,
)
from bearinglife.files.values.life_units import LIFE_UNIT_NAMES
from bearinglife.files.values.vocabulary import BEARING_TYPE_NAMES, DESIGNS


def _typed_by_hand(*fields: str) -> list[str]:
    return [header_of(name) for name in dict.fromkeys(fields) if KINDS[name] != "nested"]


_SHEETS = {
    "Campaigns": [
        "campaign",
        *_typed_by_hand("bearing_type", "life_unit", *DETAIL_FIELDS, *CONDITION_FIELDS),
    ],
    "Lives": ["campaign", *_typed_by_hand(*OBSERVATION_FIELDS)],
    "Summaries": ["campaign", *SUMMARY_FIELDS],
    "Predictions": ["campaign", "model", "predicted_l10"],
}
_CHOICES = {
    "bearing_type": BEARING_TYPE_NAMES,
    "life_unit": LIFE_UNIT_NAMES,
    "design": list(dict.fromkeys(DESIGNS.values())),
    "status": ["failure", "suspension", "running"],
    "estimate": ["ml", "median_unbiased"],
}
_ROWS_WITH_CHOICES = 10_000
_HELP = [
    "How to fill in this workbook",
    "Campaigns has one row for each test. Only campaign, bearing_type and life_unit are required.",
    "The campaign is a key of letters, digits, dots, hyphens and underscores, such as 6205-lot-7.",
    "Lives has one row for each bearing: its campaign, its life, and failure or suspension.",
    "A count stands for several bearings with the same life and status; empty means one.",
    "With last_good, the failure happened after that life and no later than the one under life.",
    "Summaries is for tests of which only the published result is known.",
    "Predictions takes the calculated L10 of each model, in the unit of the campaign.",
    "Add columns of your own as you like: they are kept as attributes.",
    "Leave empty what you do not know. Sheets without rows are skipped.",
]


def template_workbook() -> bytes:
    output = io.BytesIO()
    with new_workbook(output) as workbook:
        for name, header in _SHEETS.items():
            sheet = add_sheet(workbook, name, header)
            for column, field in enumerate(header):
                if field in _CHOICES:
                    rule = {"validate": "list", "source": list(_CHOICES[field])}
                elif field in CONDITION_FIELDS:
                    rule = {
                        "validate": "any",
                        "input_message": Conditions.model_fields[field].title or field,
                    }
                else:
                    continue
                sheet.data_validation(1, column, _ROWS_WITH_CHOICES, column, rule)
        sheet = add_sheet(workbook, "Help", _HELP[:1])
        sheet.set_column(0, 0, 100)
        for row, sentence in enumerate(_HELP[1:], start=1):
            sheet.write_string(row, 0, sentence)
    return output.getvalue()

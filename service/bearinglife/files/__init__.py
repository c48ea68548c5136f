"""Reading and writing users' files: CSV, pasted text, xlsx, xls, ods and JSON."""

from bearinglife.files.export.template import template_workbook
from bearinglife.files.export.writing import MEDIA_TYPES, write_campaigns, write_tables
from bearinglife.files.findings import QuestionError
from bearinglife.files.limits import MAX_FILE_BYTES
from bearinglife.files.preview import column_choices, preview_tables
from bearinglife.files.reading import Reading, read_campaigns, read_life_data

__all__ = [
    "MAX_FILE_BYTES",
    "MEDIA_TYPES",
    "QuestionError",
    "Reading",
    "column_choices",
    "preview_tables",
    "read_campaigns",
    "read_life_data",
    "template_workbook",
    "write_campaigns",
    "write_tables",
]

"""One small test in its clean form, and ways to read other forms of it."""

import io
import zipfile

import pytest
import xlsxwriter

from bearinglife.errors import InputError
from bearinglife.files import QuestionError, read_campaigns, read_life_data
from bearinglife.files.schemas import ReadOptions

CLEAN = "life,status,count\n410.5,F,1\n1250,F,2\n2300.25,S,14\n"
CLEAN_ROWS = [(410.5, "failure", 1), (1250, "failure", 2), (2300.25, "suspension", 14)]
CLEAN_CELLS = [["life", "status", "count"], [410.5, "F", 1], [1250, "F", 2], [2300.25, "S", 14]]
STORABLE = {"life_unit": "hours", "bearing_type": "deep_groove_ball"}


def _as_bytes(content):
    return content.encode() if isinstance(content, str) else content


def for_fit(content, filename="lot.csv", **options):
    return read_life_data(_as_bytes(content), filename, ReadOptions(**options))


def for_import(content, filename="lot.csv", **options):
    return read_campaigns(_as_bytes(content), filename, ReadOptions(**options))


def campaign(content, **options):
    (found,) = for_import(content, **STORABLE | options).campaigns
    return found


def rows_of(data, fields=("life", "status", "count")):
    return [tuple(getattr(unit, name) for name in fields) for unit in data.observations]


def rows(content, fields=("life", "status", "count"), **options):
    (data,) = for_fit(content, **options).life_data
    return rows_of(data, fields)


def lives(content, **options):
    return [life for life, _, _ in rows(content, **options)]


def report(content, read=for_fit, **options):
    return " ".join(read(content, **options).report.sentences())


def questions(content, read=for_fit, **options):
    with pytest.raises(QuestionError) as raised:
        read(content, **options)
    return {question.option: question for question in raised.value.questions}


def refusal(content, read=for_fit, **options):
    with pytest.raises(InputError) as raised:
        read(content, **options)
    assert not isinstance(raised.value, QuestionError), raised.value.message
    return raised.value


def bad_lines(content, read=for_fit, **options):
    return [problem.line for problem in refusal(content, read, **options).problems]


def workbook(sheets, hidden=()):
    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as book:
        for name, cells in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(cells):
                sheet.write_row(line, 0, row)
            if name in hidden:
                sheet.hide()
    return output.getvalue()


def parts_of(content):
    with zipfile.ZipFile(io.BytesIO(content)) as source:
        return {name: source.read(name) for name in source.namelist()}


def archive(parts):
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as target:
        for name, part in parts.items():
            target.writestr(name, part)
    return output.getvalue()

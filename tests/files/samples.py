"""One small test in its clean form, and ways to read other forms of it."""

import io
import re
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


def answered(content, read=for_import, **options):
    """Takes the first answer on offer until the file is read. Also gives the options asked."""
    asked = []
    while len(asked) < 8:
        try:
            return read(content, **options), asked
        except QuestionError as error:
            question = error.questions[0]
        asked.append(question.option)
        is_list = isinstance(ReadOptions.model_fields[question.option].default, list)
        earlier = options.get(question.option, [])
        options[question.option] = (
            [*earlier, question.choices[0]] if is_list else question.choices[0]
        )
    raise AssertionError(f"The questions do not end: {asked}")


def units_of(data):
    """The lives in order, one for each unit: `412F`, `1500S`, `900R` (running), `100-200F`."""
    return " ".join(
        ("" if unit.last_good is None else f"{unit.last_good:.10g}-")
        + f"{unit.life:.10g}{'R' if unit.running else unit.status[0].upper()}"
        for unit in sorted(data.observations, key=lambda unit: (unit.life, unit.status))
        for _ in range(unit.count)
    )


def sheet_of(text):
    """Cells from lines with bars between them; what looks like a number becomes one."""
    lines = [line.split("|") for line in text.split("\n")]
    return [[float(c) if re.fullmatch(r"\d+(\.\d+)?", c) else c for c in line] for line in lines]


def as_text(text):
    """The same cells as a tab-separated file, which is read without a process of its own."""
    lines = [line.split("|") for line in text.split("\n")]
    width = max(map(len, lines))
    return "\n".join("\t".join(line + [""] * (width - len(line))) for line in lines)

"""Whether a table's numbers have a decimal point or a decimal comma."""

import re
from itertools import chain

from bearinglife.files.cells import Cell, plain, shown
from bearinglife.files.findings import Findings
from bearinglife.files.layout.table import Table
from bearinglife.files.schemas import DecimalMark
from bearinglife.files.values.numerals import NUMERAL, decimal_evidence, read_number

_MANY = 10


def decimal_mark(
    table: Table, read: list[int], others: list[int], comma_separated: bool, findings: Findings
) -> DecimalMark | None:
    """`read` are the columns of lives and counts; the numbers in `others` are weaker evidence."""
    proven, doubtful = decimal_evidence(chain.from_iterable(map(table.cells, read)))
    if proven:
        return proven
    hinted, _ = decimal_evidence(chain.from_iterable(map(table.sample, others)))
    for cell in doubtful:
        as_decimal: DecimalMark = "comma" if "," in cell else "point"
        as_thousands: DecimalMark = "point" if "," in cell else "comma"
        index = next(i for i in read if any(cell in plain(found) for found in table.values(i)))
        numerals = [m[0] for found in table.values(index) if (m := NUMERAL.search(plain(found)))]
        digits = {len(numeral) for numeral in numerals if numeral.isdecimal()}
        separated = sum(bool(re.search("[.,]", numeral)) for numeral in numerals)
        # Beside 412 and 980, 1.310 is more likely 1310, whatever other columns suggest.
        suggests_thousands = max(digits, default=0) == 3
        if suggests_thousands and separated >= _MANY and len(doubtful) == 1 and not hinted:
            findings.note(f"Numbers such as {shown(cell)} are read with a thousands separator.")
            return as_thousands
        # Where commas separate the columns, a point is a decimal point.
        likely = hinted or ("point" if comma_separated and as_decimal == "point" else None)
        if likely is None or (likely == as_decimal and suggests_thousands):
            place = next(found for found in table.values(index) if cell in plain(found))
            first = as_thousands if suggests_thousands else "point"
            ask_for_decimal(cell, table.place_of(index, place), findings, first)
    return hinted or ("point" if doubtful else None)


def ask_for_decimal(
    cell: Cell, place: str, findings: Findings, first: DecimalMark = "point"
) -> None:
    findings.ask(
        "decimal",
        f"{shown(cell)} on {place} is {read_number(cell, 'point'):g} with a decimal point, "
        f"and {read_number(cell, 'comma'):g} with a decimal comma.",
        [first, "comma" if first == "point" else "point"],
    )

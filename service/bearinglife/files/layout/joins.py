"""Joining a sheet of tests to the sheets of their results."""

from bearinglife.files.cells import plain
from bearinglife.files.layout.candidates import Candidates
from bearinglife.files.layout.columns import Column
from bearinglife.files.layout.headers import LIFE_ANCHORS
from bearinglife.files.values.fields import CONDITION_FIELDS, DETAIL_FIELDS

_KEYS = ("campaign", "test", "lot", "series", "specimen", "number", "name", None)
# On a sheet of tests, these describe the whole test and give no unit's life.
_NOT_OF_TESTS = (*LIFE_ANCHORS, "status", "suspension_count", "specimen", "failure_mode", "note")
_MOST_TABLES = 50


def join_tests_to_results(tables: list[Candidates]) -> None:
    """Makes campaigns of the columns by which two tables name the same tests."""
    described = [
        found
        for found in tables
        if found.having(*CONDITION_FIELDS, *DETAIL_FIELDS, "c", "load", "some_bearing")
    ]
    for tests in described[:_MOST_TABLES] if len(tables) > 1 else ():
        if tests.having("l10", "predicted_l10") or tests.table.is_export:
            continue
        results = [found for found in tables if found is not tests and found.having(*LIFE_ANCHORS)]
        for key in _keys(tests):
            names = _names(tests, key)
            if len(names) == len(tests.table.rows) and _join(tests, key, names, results):
                key.field = "campaign"
                for column in tests.automatic(*_NOT_OF_TESTS):
                    is_date = column.field == "start" and not tests.having("tested_on")
                    column.field = (
                        "tested_on" if is_date and not tests.holds_lives(column) else None
                    )
                for column in tests.automatic("count", "number"):
                    is_number_tested = column.name in (
                        "bearings",
                        "units",
                        "quantity",
                        "qty",
                        "anzahl",
                    )
                    column.field = "tested" if is_number_tested else column.field
                tests.rename("count", None)
                break


def _keys(table: Candidates) -> list[Column]:
    return table.having("campaign") or table.automatic("test") or table.automatic(*_KEYS)[:5]


def _names(table: Candidates, column: Column) -> set[str]:
    return set(map(plain, table.table.values(column.index)))


def _join(tests: Candidates, key: Column, names: set[str], results: list[Candidates]) -> bool:
    is_joined = False
    for found in results:
        for column in _keys(found):
            own = _names(found, column)
            is_named_alike = column.name == key.name or {column.field, key.field} <= {
                "campaign",
                "test",
            }
            is_first = key is tests.columns[0] and not any(map(str.isdecimal, own))
            is_many = len(own) < len(found.table.rows)
            # Two sheets of lives may well number their specimens alike.
            if is_many and own & names and (is_named_alike or (is_first and own <= names)):
                if tests.having("status") and tests.having("life"):
                    continue
                column.field, is_joined = "campaign", True
                break
        else:
            sheet = (found.table.block or found.table.sheet or "").strip()
            is_joined |= sheet in names and not found.having("campaign")
    return is_joined

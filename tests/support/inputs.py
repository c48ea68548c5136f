"""Where tests find their input files."""

import csv
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
CASES = ROOT / "tests" / "cases"
EXAMPLES = ROOT / "service" / "bearinglife" / "examples"


def public_data(name):
    """A published data set that we may not redistribute; the test skips where it is absent."""
    path = ROOT.parent / "shared" / "data" / f"{name}.csv"
    if not path.exists():
        pytest.skip(f"the published data set {name}.csv is not beside this checkout")
    return path


def csv_rows(path):
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))

"""An incomplete declaration stops the application from being made, and says what it lacks."""

import subprocess
import sys

import pytest

START = """
from bearinglife.runtime.settings import Settings
from bearinglife.server.application import create_app
create_app(Settings())
"""
FORMULA = """
from bearinglife.models.compute.formula import Formula
FORMULA = Formula("half", "Half", "It has no life.")
"""
ANALYSIS = '''
from bearinglife.analyses.base import Analysis
class Half(Analysis):
    """It has only a title."""
    title = "Half"
'''


def field(source):
    source.insert("campaigns/schemas/campaign.py", "    material: Label", "    half: int = 0\n")


def model(source):
    source.add("models/compute/formulas/half.py", FORMULA)


def method(source):
    entry = '    FitMethod("half", "Half", "bearinglife.fits.compute.half:prepare"),\n'
    source.insert("fits/methods.py", ")\nMETHODS = ", entry)


def analysis(source):
    source.add("analyses/half/__init__.py", "")
    source.add("analyses/half/job.py", ANALYSIS)


@pytest.mark.parametrize(
    ("declare", "message"),
    [
        (field, "The field Details.half lacks its label"),
        (model, "missing 1 required positional argument: 'life'"),
        (method, "The fit method half lacks bearinglife.fits.compute.half:prepare"),
        (analysis, "The analysis Half lacks request_type, result_type, prepare"),
    ],
)
def test_start_fails_with_what_is_lacking(source, declare, message):
    declare(source)
    ran = subprocess.run([sys.executable, "-c", START], capture_output=True, text=True, check=False)
    assert ran.returncode == 1
    assert message in ran.stderr.splitlines()[-1]

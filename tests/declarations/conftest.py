"""A copy of the source, to which a test adds declarations as a developer would."""

import shutil
from contextlib import contextmanager

import pytest

from tests.support.inputs import ROOT
from tests.support.service import open_folder


class Source:
    def __init__(self, root):
        self.root, self.package = root, root / "service" / "bearinglife"

    def add(self, path, text):
        (self.package / path).parent.mkdir(exist_ok=True)
        (self.package / path).write_text(text, encoding="utf-8")

    def insert(self, path, before, text):
        start, found, end = (self.package / path).read_text(encoding="utf-8").partition(before)
        assert found, f"{path} lacks {before!r}"
        self.add(path, start + text + found + end)


@contextmanager
def copied_source():
    """Commands and services that start inside run the copy."""
    with open_folder() as root, pytest.MonkeyPatch.context() as patch:
        for part in ("service", "migrations"):
            shutil.copytree(ROOT / part, root / part)
        patch.setenv("PYTHONPATH", str(root / "service"))
        yield Source(root)


@pytest.fixture
def source():
    with copied_source() as copy:
        yield copy


@pytest.fixture(scope="module")
def module_source():
    with copied_source() as copy:
        yield copy

"""The tables of every feature, for migrations and backups."""

import importlib
from pathlib import Path

from bearinglife.db.tables import metadata

__all__ = ["metadata"]

# Importing a feature's tables enters them in the metadata.
for _module in sorted(Path(__file__).parents[1].glob("*/tables.py")):
    importlib.import_module(f"bearinglife.{_module.parent.name}.tables")

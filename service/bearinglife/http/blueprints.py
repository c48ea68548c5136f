"""Finding the views of a package."""

import importlib
import pkgutil
from typing import Any


def blueprints_of(package: str) -> list[Any]:
    """The `routes` of each module that has them."""
    found = pkgutil.iter_modules(importlib.import_module(package).__path__)
    modules = (importlib.import_module(f"{package}.{module.name}") for module in found)
    return [module.routes for module in modules if hasattr(module, "routes")]

"""Every kind of analysis, by the name of its package."""

import importlib
import pkgutil
from typing import Any

from bearinglife import analyses
from bearinglife.analyses.base import Analysis


def _declared_in(kind: str) -> Analysis[Any, Any]:
    module = importlib.import_module(f"{analyses.__name__}.{kind}.job")
    for subclass in Analysis.__subclasses__():
        if subclass.__module__ == module.__name__:
            return subclass()
    raise TypeError(f"The module {module.__name__} lacks a subclass of Analysis.")


ANALYSES = {
    found.name: _declared_in(found.name)
    for found in pkgutil.iter_modules(analyses.__path__)
    if found.ispkg
}

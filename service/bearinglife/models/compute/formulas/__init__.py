"""The built-in life models. Each module here declares one, as `FORMULA`."""

import importlib
import pkgutil

from bearinglife.models.compute.formula import Formula


def _declared_in(module: str) -> Formula:
    formula = getattr(importlib.import_module(f"{__name__}.{module}"), "FORMULA", None)
    if not isinstance(formula, Formula):
        raise TypeError(f"The module {__name__}.{module} lacks `FORMULA = Formula(...)`.")
    return formula


_found = [_declared_in(module.name) for module in pkgutil.iter_modules(__path__)]
FORMULAS = {formula.key: formula for formula in _found}
if len(FORMULAS) < len(_found):
    raise TypeError(f"Two modules of {__name__} declare the same key.")

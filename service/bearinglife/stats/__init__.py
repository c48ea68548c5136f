"""The statistics of bearing tests: arrays in, frozen dataclasses out.

Each subject is a private package, whose `__all__` lists the names that are public here.
"""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from bearinglife.stats._accuracy import *
    from bearinglife.stats._bounds import *
    from bearinglife.stats._comparison import *
    from bearinglife.stats._conformity import *
    from bearinglife.stats._curves import *
    from bearinglife.stats._load_life import *
    from bearinglife.stats._lognormal import *
    from bearinglife.stats._numerics import *
    from bearinglife.stats._planning import *
    from bearinglife.stats._pooling import *
    from bearinglife.stats._ranking import *
    from bearinglife.stats._recalibration import *
    from bearinglife.stats._samples import *
    from bearinglife.stats._thresholds import *
    from bearinglife.stats._verdicts import *
    from bearinglife.stats._weibull import *
else:
    # Loaded in this order until a name is found, so that a plain fit starts without the later ones.
    _SUBJECTS = (
        *("numerics", "samples", "weibull", "conformity", "bounds", "planning", "lognormal"),
        *("thresholds", "curves", "verdicts", "comparison", "pooling", "load_life", "ranking"),
        *("accuracy", "recalibration"),
    )

    def __getattr__(name: str) -> Any:
        subjects = (importlib.import_module(f"{__name__}._{subject}") for subject in _SUBJECTS)
        if name == "__all__":
            return sorted(public for subject in subjects for public in subject.__all__)
        for subject in () if name.startswith("_") else subjects:
            if name in subject.__all__:
                globals()[name] = getattr(subject, name)
                return globals()[name]
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return __getattr__("__all__")

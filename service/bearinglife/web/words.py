"""The names of options and results, as pages show them."""

from bearinglife.lab.words import as_given, named, options, selection

__all__ = ["as_given", "named", "options", "selection"]

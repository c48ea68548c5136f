"""The Experimental Conformity Level."""

from bearinglife.stats._conformity.ecl import Conformity, conformity

__all__ = ["Conformity", "conformity"]

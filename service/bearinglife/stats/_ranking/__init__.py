"""Ranking life models by ECL."""

from bearinglife.stats._ranking.by_ecl import EclStanding, rank_by_ecl

__all__ = ["EclStanding", "rank_by_ecl"]

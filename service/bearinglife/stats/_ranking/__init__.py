"""Ranking life models."""

__all__: list[str] = []

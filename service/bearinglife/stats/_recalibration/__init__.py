"""Refitting a model's load-life exponent."""

__all__: list[str] = []

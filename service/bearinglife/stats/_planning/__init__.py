"""Planning a test."""

__all__: list[str] = []

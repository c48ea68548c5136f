"""Life against load."""

__all__: list[str] = []

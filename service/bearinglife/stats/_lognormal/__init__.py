"""The lognormal distribution."""

__all__: list[str] = []

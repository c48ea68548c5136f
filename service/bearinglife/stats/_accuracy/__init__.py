"""Which life model is right, and by how much it is off."""

__all__: list[str] = []

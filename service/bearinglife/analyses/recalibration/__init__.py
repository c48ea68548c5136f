"""Refitting a life model to the stored campaigns."""

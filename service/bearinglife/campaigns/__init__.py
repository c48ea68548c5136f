"""Endurance tests, with their observations and revisions."""

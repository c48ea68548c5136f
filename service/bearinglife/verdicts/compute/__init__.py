"""Judging a test, and applying its progress. No database."""

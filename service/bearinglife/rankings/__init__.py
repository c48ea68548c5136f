"""Comparing life models over many campaigns, and over time."""

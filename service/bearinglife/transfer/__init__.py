"""Importing files into the service, and exporting from it."""

"""Requests in, results out, with no database: shared by the workers and the command line."""

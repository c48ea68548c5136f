"""A verdict, and the progress of a running test."""

"""Requests and results about campaigns."""

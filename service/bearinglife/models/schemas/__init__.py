"""Requests and results about life models."""

"""Requests and results about bearings."""

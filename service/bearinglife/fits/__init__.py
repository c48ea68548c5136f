"""Fitting one campaign, and the stored fits."""

"""The types and base classes from which each feature declares its requests and results."""

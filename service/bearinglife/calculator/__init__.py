"""The life calculator, which stores no campaign."""

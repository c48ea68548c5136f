"""Tokens, sessions and the audit trail."""

"""Connections, paging and the parts that all tables share. It knows no feature."""

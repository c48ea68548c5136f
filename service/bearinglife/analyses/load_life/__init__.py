"""How does life fall with load?"""

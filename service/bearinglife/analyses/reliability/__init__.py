"""Lives at high reliability, and the life of a system."""

"""Settings, logging, and the processes of a running service."""

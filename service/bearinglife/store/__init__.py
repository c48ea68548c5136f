"""The database as a whole: every table, its migrations and its backups."""

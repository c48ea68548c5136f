"""The `bearinglife` command. Modules here import heavy libraries inside their commands."""

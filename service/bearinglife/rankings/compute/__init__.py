"""From scores to a ranking, with no database."""

"""From a campaign's conditions to a model's life, with no database."""

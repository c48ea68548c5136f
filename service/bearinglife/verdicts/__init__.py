"""Running tests: their daily progress, and the verdict on a requirement."""

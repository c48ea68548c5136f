"""Life models, and the lives that they calculate or that a lab supplies."""

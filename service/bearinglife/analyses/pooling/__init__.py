"""Several campaigns on one scale of life, fitted as one sample."""

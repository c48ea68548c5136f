"""What a test will show, before it is run."""

"""The test that would best tell the leading life models apart."""

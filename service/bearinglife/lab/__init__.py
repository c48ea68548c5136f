"""What reads or writes several features at once."""

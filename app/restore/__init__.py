"""The Restore task: frame, damage and tone."""

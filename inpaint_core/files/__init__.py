"""Photos, masks and project files."""

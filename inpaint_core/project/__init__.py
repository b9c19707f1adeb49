"""Edits, frame and tone as values; rendering them; the project file."""

"""Comparing methods on a folder, in a window of its own."""

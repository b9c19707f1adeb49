"""Views of the picture."""

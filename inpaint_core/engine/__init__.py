"""The one path of a fill, and the steps that it reports."""

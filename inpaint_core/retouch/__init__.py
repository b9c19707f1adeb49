"""Changes that are not fills: stain, clone, frame and the adjustments."""

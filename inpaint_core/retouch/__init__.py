"""Changes that are not fills: stain, clone, tone and frame."""

"""Several methods on one mask, side by side."""

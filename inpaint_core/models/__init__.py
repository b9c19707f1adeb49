"""Networks: running one, the bundled weights, and the optional downloads."""

"""Training the network that finds dust."""

"""Training the network that tells prints from what they lie on."""

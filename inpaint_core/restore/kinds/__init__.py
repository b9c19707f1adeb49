"""The kinds of damage. Each is one file, and one entry of `proposal.KINDS`."""

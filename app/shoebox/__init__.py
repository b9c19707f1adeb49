"""Many photos at once: the filmstrip, Restore All and Save All."""

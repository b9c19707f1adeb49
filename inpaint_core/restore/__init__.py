"""The automatic steps, for the window and the command line alike."""

"""The main window, as an assembly of the other parts."""

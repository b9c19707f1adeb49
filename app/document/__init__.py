"""The photos that are open, with their marks, edits, undo and recovery. No widgets."""

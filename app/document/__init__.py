"""The photo, its marks and its repairs, with undo. No widgets."""

"""The kit that draws damage, and sound things that look like it, on undamaged photos."""

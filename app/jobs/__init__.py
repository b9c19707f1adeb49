"""Work on other threads and processes."""

"""Training the bundled networks: `python -m training.NAME`. It needs the `train` extra; see docs/training.md."""

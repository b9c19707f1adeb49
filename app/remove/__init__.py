"""The Remove task: selecting an object, and steering its fill."""

"""The one exception type that callers need to catch."""


class InpaintError(Exception):
    """Base of every error that a user can cause. Its message names the cause and can be shown as it is."""

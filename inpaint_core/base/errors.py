"""The one exception type that callers need to catch."""


class InpaintError(Exception):
    """Base of every error that a user can cause. Its message names the cause and can be shown as it is."""


def explained(error: Exception) -> str:
    """A sentence for the user, whatever went wrong."""
    if isinstance(error, InpaintError):
        return str(error)
    if isinstance(error, MemoryError):
        return "There is not enough memory for this."
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    return f"Lacuna met an error that it did not expect ({type(error).__name__}: {error})."

"""The one exception type that callers need to catch."""

import errno
import re

# OpenCV and ONNX Runtime raise their own errors, and pass on each C++ library's words.
_OUT_OF_MEMORY = re.compile(r"Insufficient memory|Failed to allocate|bad[_ ]alloc|out of memory", re.IGNORECASE)


class InpaintError(Exception):
    """Base of every error that a user can cause. Its message names the cause and can be shown as it is."""


def explained(error: Exception) -> str:
    """A sentence for the user, whatever went wrong."""
    if isinstance(error, InpaintError):
        return str(error)
    if _is_out_of_memory(error):
        return "There is not enough memory for this."
    if isinstance(error, OSError) and error.filename:
        return f"{error.filename}: {error.strerror}."
    return f"Lacuna met an error that it did not expect ({type(error).__name__}: {error})."


def _is_out_of_memory(error: Exception) -> bool:
    if isinstance(error, OSError):
        return error.errno == errno.ENOMEM
    return isinstance(error, MemoryError) or bool(_OUT_OF_MEMORY.search(str(error)))

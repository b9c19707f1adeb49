"""The window and the command line."""

COMPILE_FLAG = "--compile-kernels"


def version() -> str:
    from importlib import metadata  # Slow to import, and seldom needed.

    try:
        return metadata.version("lacuna-inpaint")
    except metadata.PackageNotFoundError:
        return "(not installed)"

"""The window and the command line."""

from importlib import metadata

COMPILE_FLAG = "--compile-kernels"


def version() -> str:
    try:
        return metadata.version("lacuna-inpaint")
    except metadata.PackageNotFoundError:
        return "(not installed)"

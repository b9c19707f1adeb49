"""`lacuna [FILE]`: the window."""

import argparse
import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from app import COMPILE_FLAG, version


def has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("lacuna", description="Fill damaged or unwanted parts of a photo.")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a photo, a .lacuna project or a folder")
    parser.add_argument("--version", action="version", version=f"lacuna {version()}")
    parser.add_argument(COMPILE_FLAG, action="store_true", help=argparse.SUPPRESS)
    options = parser.parse_args(arguments)
    if options.compile_kernels:
        return _compile_kernels()
    if not has_display():
        return _refuse("there is no display to open a window on")
    gc.disable()  # Importing makes no garbage, and looking for it takes a tenth of the start.
    try:
        from app import startup
    except ImportError as error:
        return _refuse(f"a library that the window needs is missing ({error}). docs/install.md lists them")
    finally:
        gc.freeze()
        gc.enable()
    return startup.run(options.file)


def _refuse(cause: str) -> int:
    print(f"lacuna: {cause}. lacuna-cli works without a window.", file=sys.stderr)
    return 1


def _compile_kernels() -> int:
    """The job of the window's child process. Each line that it prints names what is ready for use."""
    from inpaint_core.engine.warmup import warm_up

    for name in warm_up():
        if sys.stdout:
            print(name, flush=True)
    return 0

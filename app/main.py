"""`lacuna [FILE]`: the window."""

import argparse
import ctypes
import gc
import os
import sys
from collections.abc import Sequence
from pathlib import Path

from app import COMPILE_FLAG, libraries, version

_ERROR_ICON = 0x10


def has_display() -> bool:
    return sys.platform != "linux" or any(map(os.environ.get, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")))


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser("lacuna", description="Fill damaged or unwanted parts of a photo.")
    parser.add_argument("file", nargs="?", type=Path, metavar="FILE", help="a photo, a .lacuna project or a folder")
    parser.add_argument("--version", action="version", version=f"lacuna {version()}")
    parser.add_argument(COMPILE_FLAG, nargs="*", help=argparse.SUPPRESS)
    options = parser.parse_args(arguments)
    if options.compile_kernels is not None:
        return _compile_kernels(options.compile_kernels)
    if not has_display():
        return _refuse("there is no display to open a window on.")
    if absent := _missing_libraries():
        return _refuse(f"the window needs {', '.join(absent)}. To mend that: {libraries.advice(absent)}")
    try:
        return _start(options.file)
    except ImportError as error:
        return _refuse(f"a library that the window needs is missing ({error}). docs/install.md lists them.")
    except Exception as error:
        return _refuse(f"the window could not start ({type(error).__name__}: {error}).")


def _missing_libraries() -> dict[str, str]:
    """Qt would abort, and blame libxcb-cursor whichever one it is."""
    if sys.platform != "linux":
        return {}
    platform = os.environ.get("QT_QPA_PLATFORM") or ("wayland" if os.environ.get("WAYLAND_DISPLAY") else "xcb")
    return libraries.missing(libraries.QT | libraries.X11 if platform == "xcb" else libraries.QT)


def _start(file: Path | None) -> int:
    gc.disable()  # Importing makes no garbage, and looking for it takes a tenth of the start.
    try:
        from app import startup
    finally:
        gc.freeze()
        gc.enable()
    return startup.run(file)


def _refuse(cause: str) -> int:
    message = f"lacuna: {cause}\nlacuna-cli works without a window."
    if sys.stderr:
        print(message, file=sys.stderr)
    elif windows := getattr(ctypes, "windll", None):  # Under pythonw there is no console, and Qt may be what failed.
        windows.user32.MessageBoxW(None, message, "Lacuna", _ERROR_ICON)
    return 1


def _compile_kernels(names: Sequence[str]) -> int:
    """The job of the window's child processes. Each line that it prints names a method that is ready for use."""
    from inpaint_core.engine import warmup

    for name in names or warmup.ALL:
        warmup.exercise(name)
        if sys.stdout:
            print(name, flush=True)
    if not names:
        warmup.note_compiled()
    return 0
